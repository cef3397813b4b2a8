#include "coverage/outline.hpp"

#include "kernel/union_find.hpp"
#include "overlace/internal/boxes.hpp"

namespace overlace::detail {
namespace {

void add_frame(RegionOutline& outline) {
  Box box;
  for (const OutlineSide& side : outline.sides) box.add(side.segment.from);
  box = widened(box, 2 * outline.metric->widest_span() + LocalScale().length(box.min, box.max) / 16);
  const Point corners[] = {box.min, {box.max.x, box.min.y}, box.max, {box.min.x, box.max.y}};
  for (int i = 0; i < 4; ++i)
    outline.sides.push_back({{corners[i], corners[(i + 1) % 4]}, nobody, nobody, no<HalfEdgeId>});
  outline.cycle_ends.push_back(static_cast<u32>(outline.sides.size()));
}

}  // namespace

Lists<FaceId> regions_of(const Dcel& dcel, const Owners& owners, Owner owner,
                         const std::function<bool(FaceId, FaceId)>& joins) {
  UnionFind connected(dcel.face_count());
  for (u32 i = 0; i < dcel.half_edges.size(); ++i) {
    const FaceId left = dcel.faces[HalfEdgeId{i}], right = dcel.faces[dcel.twin(HalfEdgeId{i})];
    if (owners[left] == owner && owners[right] == owner && left < right && (!joins || joins(left, right)))
      connected.unite(number(left), number(right));
  }
  Array<u32> region_of(dcel.face_count(), no<>);
  u32 count = 0;
  for (u32 face = 0; face < region_of.size(); ++face) {
    if (owners[FaceId{face}] != owner) continue;
    region_of[face] = connected.find(face) == face ? count++ : region_of[connected.find(face)];
  }
  return {count, [&](const auto& add) {
            for (u32 face = 0; face < region_of.size(); ++face)
              if (region_of[face] != no<>) add(region_of[face], FaceId{face});
          }};
}

Array<HalfEdgeId> border_of(const Dcel& dcel, std::span<const FaceId> faces) {
  Array<HalfEdgeId> border;
  for (const FaceId face : faces) {
    for (const HalfEdgeId edge : dcel.borders[face])
      if (!std::ranges::binary_search(faces, dcel.faces[dcel.twin(edge)])) border.push_back(edge);
  }
  std::sort(border.begin(), border.end());
  return border;
}

RegionOutline outline_of(const Dcel& dcel, const Metric& metric, const Owners& owners,
                         std::span<const FaceId> faces) {
  const Grid& grid = metric.grid();
  const Array<HalfEdgeId> border = border_of(dcel, faces);
  const auto place_after = [&](HalfEdgeId edge) {
    for (edge = dcel.next(edge);; edge = dcel.next(dcel.twin(edge))) {
      const HalfEdgeId* place = std::lower_bound(border.begin(), border.end(), edge);
      if (place != border.end() && *place == edge) return static_cast<std::size_t>(place - border.begin());
    }
  };
  RegionOutline outline{&metric};
  std::vector<bool> done(border.size());
  for (std::size_t first = 0; first < border.size(); ++first) {
    if (done[first]) continue;
    for (std::size_t place = first; !done[place]; place = place_after(border[place])) {
      done[place] = true;
      const HalfEdgeId edge = border[place];
      const Owner beyond = owners[dcel.faces[dcel.twin(edge)]];
      for_segments_of(dcel, edge, [&](Point a, Point b) {
        outline.sides.push_back({{grid.scaled(a), grid.scaled(b)}, beyond, beyond, edge});
      });
    }
    outline.cycle_ends.push_back(static_cast<u32>(outline.sides.size()));
  }
  if (faces[0] == FaceId::outer && !border.empty()) add_frame(outline);
  return outline;
}

Int128 pixel_length(const Dcel& dcel, const Metric& metric, HalfEdgeId edge) {
  Int128 length = 0;
  for_segments_of(dcel, edge, [&](Point a, Point b) {
    length += std::llround(std::ceil(metric.length(metric.grid().scaled(a), metric.grid().scaled(b))));
  });
  return length;
}

Int128 twice_pixel_area(const Dcel& dcel, const Grid& grid, FaceId face) {
  Uint128 sum = 0;  // partial sums may wrap around; the total fits
  for (const HalfEdgeId edge : dcel.borders[face]) {
    for_segments_of(dcel, edge, [&](Point a, Point b) {
      sum += Uint128(cross({0, 0}, grid.pixel(a), {0, 0}, grid.pixel(b)));
    });
  }
  return Int128(sum);
}

}  // namespace overlace::detail
