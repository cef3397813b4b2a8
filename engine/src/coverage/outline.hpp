// Faces with owners, and the outlines of regions made of faces.
#pragma once
#include "coverage/metric.hpp"
#include "dcel/dcel.hpp"

namespace overlace::detail {

// A feature, or one of these.
using Owner = FeatureIndex;
inline constexpr Owner nobody = no<>, contested = no<> - 1;
using Owners = Array<Owner, FaceId>;

struct OutlineSide {
  Segment segment;  // with the region on its left
  Owner beyond;     // of the face on its right
  Owner owner;      // who claims the region from here; nobody on the frame around the outer face
  HalfEdgeId edge;  // that it is part of; none on the frame
};

// Closed cycles, which may touch but do not cross.
struct RegionOutline {
  const Metric* metric = nullptr;
  std::vector<OutlineSide> sides = {};
  std::vector<u32> cycle_ends = {};
};

// The connected sets of faces that have this owner. Faces ascend, so the outer face comes first. If
// `joins` is given, only the neighbours that it accepts are connected.
Lists<FaceId> regions_of(const Dcel& dcel, const Owners& owners, Owner owner,
                         const std::function<bool(FaceId, FaceId)>& joins = {});

// The half-edges that have one of these faces on their left and none on their right. Both ascend.
Array<HalfEdgeId> border_of(const Dcel& dcel, std::span<const FaceId> faces);

// Each side is claimed by the owner beyond it. The outer face is closed by a frame that is more than the
// width from everything.
RegionOutline outline_of(const Dcel& dcel, const Metric& metric, const Owners& owners,
                         std::span<const FaceId> faces);

// Calls visit(point) along a half-edge, both ends included.
template <class Visit>
void for_points_of(const Dcel& dcel, HalfEdgeId edge, const Visit& visit) {
  const Chain chain = dcel.half_edges[edge].chain;
  for (u32 offset = chain.first; offset != chain.last + chain.step(); offset += chain.step())
    visit(dcel.noded.at(offset));
}

template <class Visit>
void for_segments_of(const Dcel& dcel, HalfEdgeId edge, const Visit& visit) {
  const Chain chain = dcel.half_edges[edge].chain;
  for (u32 offset = chain.first; offset != chain.last; offset += chain.step())
    visit(dcel.noded.at(offset), dcel.noded.at(offset + chain.step()));
}

// In whole pixels, so that sums do not depend on their order.
Int128 pixel_length(const Dcel& dcel, const Metric& metric, HalfEdgeId edge);
Int128 twice_pixel_area(const Dcel& dcel, const Grid& grid, FaceId face);

}  // namespace overlace::detail
