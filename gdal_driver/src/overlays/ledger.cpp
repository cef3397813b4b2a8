#include "overlays/ledger.hpp"

#include <algorithm>

#include "overlace/internal/progress.hpp"
#include "overlay/subdivision.hpp"
#include "parts/spill.hpp"

namespace overlace::driver {
namespace {

// That these half-edges have on their left, as closed rings.
double area_within(const detail::Dcel& dcel, std::span<const HalfEdgeId> border) {
  double twice = 0;
  for (const HalfEdgeId edge : border) {
    const Point origin = dcel.position(dcel.origin(border[0]));
    const detail::Chain chain = dcel.half_edges[edge].chain;
    for (std::uint32_t offset = chain.first; offset != chain.last; offset += chain.step()) {
      const Point a = dcel.noded.at(offset), b = dcel.noded.at(offset + chain.step());
      twice += (a.x - origin.x) * (b.y - origin.y) - (b.x - origin.x) * (a.y - origin.y);
    }
  }
  return twice / 2;
}

// The sum over the chosen features of a layer that is not grouped. It costs no more than their own edges.
double area_as_labelled(const Overlay& overlay, std::size_t layer, const std::vector<bool>& chosen) {
  const detail::Subdivision& map = detail::Access::subdivision(overlay);
  const detail::Dcel& dcel = map.dcel;
  const detail::Cover& cover = map.covers[layer];
  const detail::Paths& paths = dcel.noded.paths;
  double area = 0;
  std::vector<HalfEdgeId> border;
  for (std::uint32_t path = paths.first_of(layer), end = paths.first_of(layer + 1); path < end;) {
    const FeatureIndex feature = paths.info[path].feature;
    const std::uint32_t first_pass = dcel.use_starts[path];
    while (path < end && paths.info[path].feature == feature) ++path;
    if (!chosen[feature]) continue;
    const auto holds = [&](HalfEdgeId edge) {
      return cover.sets.contains(cover.of_face[dcel.faces[edge]], feature);
    };
    border.clear();
    for (std::uint32_t pass = first_pass; pass < dcel.use_starts[path]; ++pass) {
      const HalfEdgeId edge = dcel.uses[pass].along, twin = dcel.twin(edge);
      if (holds(edge) != holds(twin)) border.push_back(holds(edge) ? edge : twin);
    }
    std::ranges::sort(border);
    area += area_within(dcel, {border.begin(), std::unique(border.begin(), border.end())});
  }
  return area;
}

}  // namespace

Ledger::Ledger(Job& job, std::size_t carried) : job_(job), read_(carried), in_result_(carried) {
  for (std::size_t layer = 0; layer < carried; ++layer) {
    const Layer& shapes = job.sources[layer].shapes;
    for (FeatureIndex feature = 0; feature < shapes.size(); ++feature)
      add_sizes(read_[layer], planar_sizes(shapes, feature));
    if (job.spill) read_[layer] = job.spill->layers[layer].sizes;
  }
}

void Ledger::measure_repairs(const Overlay& overlay, std::span<const Layer> layers,
                             const OverlayOptions& options) {
  // Otherwise the overlay no longer knows a feature's own shape, and the invalid ones need one of their own.
  const bool knows_shapes = options.groups.empty() && options.grid == 0 && options.tolerance == 0;
  for (std::size_t layer = 0; layer < read_.size(); ++layer) {
    std::vector<bool> repaired(layers[layer].size());
    Layer invalid;
    for (const Remark& remark : overlay.remarks()) {
      if (remark.layer != layer || remark.kind != Remark::Kind::repaired) continue;
      repaired[remark.feature] = true;
      read_[layer][2] -= planar_sizes(layers[layer], remark.feature)[2];
      if (!knows_shapes) invalid.add_feature(layers[layer], remark.feature);
    }
    if (knows_shapes) read_[layer][2] += area_as_labelled(overlay, layer, repaired);
    if (invalid.size() == 0) continue;
    const Overlay alone({&invalid, 1}, {.control = share_of(options.control, 1, 1)});
    read_[layer][2] += area_as_labelled(alone, 0, std::vector(invalid.size(), true));
  }
}

void Ledger::post(std::span<const Sizes> in_rows) {
  const std::lock_guard lock(posting_);
  for (std::size_t layer = 0; layer < in_rows.size(); ++layer) add_sizes(in_result_[layer], in_rows[layer]);
}

void Ledger::record(std::span<const Kinds> kinds) const {
  for (std::size_t layer = 0; layer < read_.size(); ++layer) {
    for (const int dimension : {2, 1, 0}) {
      if (!includes(kinds[layer], kind_of_dimension(dimension))) continue;
      job_.report.inputs[layer].balances.push_back(
          {dimension, read_[layer][dimension], in_result_[layer][dimension]});
    }
  }
}

}  // namespace overlace::driver
