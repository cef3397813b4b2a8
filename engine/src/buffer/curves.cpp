#include "buffer/curves.hpp"

#include "dcel/rings.hpp"
#include "noding/noder.hpp"
#include "overlace/internal/predicates.hpp"

namespace overlace::detail {
namespace {

Soup gather_curves(Curves curves) {
  Soup soup;
  const std::size_t total = vertex_count(curves);
  check_id_range(total, "vertices");
  soup.points.reserve(total + total / 2);
  for (Ring& curve : curves) {
    soup.paths.info.push_back({0, 0, static_cast<u32>(soup.paths.size()), 0, PathKind::shell});
    soup.paths.starts.push_back(static_cast<u32>(soup.points.size()));
    soup.points.append(std::exchange(curve, {}));
  }
  soup.paths.starts.push_back(static_cast<u32>(soup.points.size()));
  return soup;
}

// How often all paths together wind around each face.
Array<int, FaceId> face_windings(const Dcel& dcel) {
  constexpr int unknown = std::numeric_limits<int>::min();
  Array<int, FaceId> windings(dcel.face_count(), unknown);
  windings[FaceId::outer] = 0;
  Array<FaceId> pending;
  pending.push_back(FaceId::outer);
  while (!pending.empty()) {
    const FaceId face = pending.back();
    pending.pop_back();
    for (const HalfEdgeId edge : dcel.borders[face]) {
      const FaceId across = dcel.faces[dcel.twin(edge)];
      if (windings[across] != unknown) continue;
      windings[across] = windings[face];
      for (const DirectedUse use : dcel.uses_on[edge]) windings[across] -= use.forward() ? 1 : -1;
      pending.push_back(across);
    }
  }
  return windings;
}

}  // namespace

MultiPolygon positive_region(Curves curves, const Control& control) {
  MultiPolygon region;
  if (curves.empty()) return region;
  if (const int direction = curves.size() == 1 ? simple_ring_direction(curves[0]) : 0) {
    if (direction > 0) start_at_smallest(region.emplace_back().shell = std::move(curves[0]));
    return region;
  }
  Workers workers(control);
  Soup soup = gather_curves(std::move(curves));
  const Grid grid = grid_for(soup, 0, workers);
  const Dcel dcel = build_dcel(node(std::move(soup), grid, {}, workers), workers);
  const Array<int, FaceId> windings = face_windings(dcel);
  Array<HalfEdgeId> border;
  for (u32 i = 0; i < dcel.half_edges.size(); ++i) {
    const HalfEdgeId edge{i};
    if (windings[dcel.faces[edge]] > 0 && windings[dcel.faces[dcel.twin(edge)]] <= 0) border.push_back(edge);
  }
  return trace_polygons(dcel, border, workers);
}

void start_at_smallest(Ring& ring) {
  ring.pop_back();
  std::rotate(ring.begin(), std::min_element(ring.begin(), ring.end(), before), ring.end());
  ring.push_back(ring[0]);
}

Curves curves_of(MultiPolygon polygons) {
  Curves curves;
  for (Polygon& polygon : polygons) {
    curves.push_back(std::move(polygon.shell));
    for (Ring& hole : polygon.holes) curves.push_back(std::move(hole));
  }
  return curves;
}

std::size_t vertex_count(std::span<const Ring> curves) {
  std::size_t count = 0;
  for (const Ring& curve : curves) count += curve.size();
  return count;
}

}  // namespace overlace::detail
