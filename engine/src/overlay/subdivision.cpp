#include "overlay/subdivision.hpp"

#include "overlay/remarks.hpp"
#include "overlay/snapping.hpp"

namespace overlace::detail {
namespace {

std::vector<LayerSize> checked_sizes(std::span<const Layer> layers, const OverlayOptions& options) {
  if (layers.size() > 1000) throw std::length_error("one overlay takes at most 1000 layers");
  for (const double distance : {options.grid, options.tolerance, options.magnitude}) {
    if (!(distance >= 0) || std::isinf(distance))
      throw std::invalid_argument("grid, tolerance and magnitude must be finite and not negative");
  }
  if (options.groups.size() > layers.size())
    throw std::invalid_argument("there are groups for a missing layer");
  std::vector<LayerSize> sizes;
  for (std::size_t l = 0; l < layers.size(); ++l) {
    LayerSize& size = sizes.emplace_back(LayerSize{layers[l].size(), layers[l].size()});
    if (l >= options.groups.size() || options.groups[l].empty()) continue;
    const std::vector<FeatureIndex>& groups = options.groups[l];
    if (groups.size() != size.features)
      throw std::invalid_argument("a grouped layer needs a group for each feature");
    size.grouped = true;
    size.keys = std::size_t{*std::max_element(groups.begin(), groups.end())} + 1;
    check_id_range(size.keys, "groups");
  }
  return sizes;
}

}  // namespace

Subdivision subdivide(std::span<const Layer> layers, const OverlayOptions& options, NodingOptions noding) {
  Workers workers(options.control);
  noding.max_crossings = options.max_crossings;
  Subdivision map;
  map.layers = checked_sizes(layers, options);
  const auto noded = [&](Soup soup) {
    map.grid = grid_for(soup, options.magnitude, workers);
    return node(std::move(soup), map.grid, noding, workers);
  };
  const auto build = [&](Noded paths) {
    map.dcel = build_dcel(std::move(paths), workers);
    workers.reach(0.85);
    map.covers = label_faces(map.dcel, map.layers, workers);
  };

  workers.reach(0);
  build(noded(gather(layers, options.groups, workers)));
  // Before anything moves, since moving makes spikes and contacts that are no fault of the input.
  find_repaired(map.dcel, map.covers, workers, map.remarks);
  if (options.grid > 0 || (options.tolerance > 0 && layers.size() > 1)) {
    Noded paths = std::move(std::exchange(map.dcel, {}).noded);
    for (std::size_t layer = 1; options.tolerance > 0 && layer < layers.size(); ++layer)
      paths = noded(snap_to_earlier_layers(paths, layer, options.tolerance, workers));
    if (options.grid > 0) paths = noded(snap_to_grid(std::move(paths), options.grid, workers));
    build(std::move(paths));
  }
  find_vanished(map.dcel, map.covers, map.remarks);
  std::stable_sort(map.remarks.begin(), map.remarks.end(), [](const Remark& a, const Remark& b) {
    return std::pair(a.layer, a.feature) < std::pair(b.layer, b.feature);
  });
  map.heights = Heights(map.dcel.noded, map.layers);
  workers.reach(1);
  return map;
}

}  // namespace overlace::detail
