#include "overlace/internal/overlay_facts.hpp"
#include "overlace/internal/sizes.hpp"
#include "overlay/subdivision.hpp"

namespace overlace::detail {
namespace {

// The area on the left of half-edges that form closed rings. It is the sum of the fans that join each to
// one point, so their order does not matter.
double area_within(const Dcel& dcel, std::span<const HalfEdgeId> border) {
  double area = 0;
  Array<Point> fan;
  for (const HalfEdgeId edge : border) {
    const Chain chain = dcel.half_edges[edge].chain;
    fan.assign(1, dcel.position(dcel.origin(border[0])));
    for (u32 offset = chain.first; offset != chain.last; offset += chain.step())
      fan.push_back(dcel.noded.at(offset));
    fan.push_back(dcel.noded.at(chain.last));
    area += signed_ring_area(fan);
  }
  return area;
}

}  // namespace

double resolution_for(double magnitude) { return Grid(magnitude).step(); }

double area_as_labelled(const Overlay& overlay, std::size_t layer, const std::vector<bool>& chosen) {
  const Subdivision& map = Access::subdivision(overlay);
  const Dcel& dcel = map.dcel;
  const Cover& cover = map.covers[layer];
  const Paths& paths = dcel.noded.paths;
  double area = 0;
  std::vector<HalfEdgeId> border;
  for (u32 path = paths.first_of(layer), end = paths.first_of(layer + 1); path < end;) {
    const FeatureIndex feature = paths.info[path].feature;
    const u32 first_use = dcel.use_starts[path];
    while (path < end && paths.info[path].feature == feature) ++path;
    if (!chosen[feature]) continue;
    const auto holds = [&](HalfEdgeId edge) {
      return cover.sets.contains(cover.of_face[dcel.faces[edge]], feature);
    };
    border.clear();
    for (u32 use = first_use; use < dcel.use_starts[path]; ++use) {
      const HalfEdgeId edge = dcel.uses[use].along, twin = dcel.twin(edge);
      if (holds(edge) != holds(twin)) border.push_back(holds(edge) ? edge : twin);
    }
    std::ranges::sort(border);
    area += area_within(dcel, {border.begin(), std::unique(border.begin(), border.end())});
  }
  return area;
}

}  // namespace overlace::detail
