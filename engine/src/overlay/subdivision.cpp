#include "overlay/subdivision.hpp"

#include "overlace/internal/partition.hpp"
#include "snapping/snapping.hpp"

namespace overlace::detail {
namespace {

std::vector<LayerSize> checked_sizes(std::span<const Layer> layers, const OverlayOptions& options) {
  if (layers.size() > most_layers)
    throw std::length_error("one overlay takes at most " + std::to_string(most_layers) + " layers");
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

// What rows need to know of whole input paths and features, whatever noding makes of them.
void note_inputs(std::span<const Layer> layers, Subdivision& map) {
  const Array<PathInfo>& infos = map.dcel.noded.paths.info;
  const bool measured = map.dcel.noded.paths.ordinates.present();
  if (std::ranges::all_of(infos, &PathInfo::is_ring) && !measured) return;
  map.precedence.resize(infos.size());
  for (std::size_t l = 0; measured && l < layers.size(); ++l)
    map.ordinates.ranges.emplace_back(layers[l].has_z() || layers[l].has_m() ? map.layers[l].keys : 0,
                                      OrdinateRange{});
  map.for_paths([&](u32 path, u32 place) {
    const PathInfo& info = infos[path];
    const Layer& layer = layers[info.layer];
    map.precedence[path] = info.is_ring() ? 0 : precedence_of(layer.path(info.feature, place));
    if (place == 0 && (layer.has_z() || layer.has_m()))
      map.ordinates.ranges[info.layer][info.key].add(layer, info.feature);
  });
}

}  // namespace

std::uint64_t precedence_of(const Path& path) {
  std::int64_t mixed = 0;
  const auto mix = [&](double value) {
    if (value == value)
      mixed = static_cast<std::int64_t>(hash(Pixel{mixed + 1, std::bit_cast<std::int64_t>(value)}) >> 2);
  };
  for (const Point point : path.points) mix(point.x), mix(point.y);
  std::ranges::for_each(path.z, mix);
  std::ranges::for_each(path.m, mix);
  return static_cast<std::uint64_t>(mixed);
}

Subdivision subdivide(std::span<const Layer> layers, const OverlayOptions& options, NodingOptions noding,
                      const PartitionExtent& extent) {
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
    workers.report_progress(0.85);
    map.covers = label_faces(map.dcel, map.layers, workers, extent);
  };

  workers.report_progress(0);
  build(noded(gather(layers, options.groups, workers)));
  // Before anything moves, since moving makes spikes and contacts that are no fault of the input.
  map.flags = find_faults(map.dcel, map.covers, extent, workers);
  if (options.grid > 0 || (options.tolerance > 0 && layers.size() > 1)) {
    Noded paths = std::move(std::exchange(map.dcel, {}).noded);
    for (std::size_t layer = 1; options.tolerance > 0 && layer < layers.size(); ++layer)
      paths = noded(snap_to_earlier_layers(paths, layer, options.tolerance, workers));
    if (options.grid > 0) paths = noded(snap_to_grid(std::move(paths), options.grid, workers));
    paths.repeats = {};  // they would be whatever vertices were moved together
    build(std::move(paths));
  }
  find_remains(map.dcel, map.covers, extent, map.flags);
  map.remarks = remarks_from(map.flags);
  map.ordinates = OrdinateLookup(map.dcel.noded);
  note_inputs(layers, map);
  workers.report_progress(1);
  return map;
}

}  // namespace overlace::detail
