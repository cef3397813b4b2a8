#include "overlay/subdivision.hpp"

#include <optional>

#include "labelling/lost_parts.hpp"
#include "overlace/internal/partition.hpp"
#include "selection/own_items.hpp"
#include "snapping/snapping.hpp"

namespace overlace::detail {
namespace {

// What rows need to know of whole input paths and features, whatever noding makes of them.
void note_inputs(std::span<const Layer> layers, Subdivision& map) {
  const Array<PathInfo>& infos = map.dcel.noded.paths.info;
  const bool measured = map.dcel.noded.paths.ordinates.present();
  if (std::ranges::all_of(infos, &PathInfo::is_ring) && !measured) return;
  map.precedence.resize(infos.size());
  map.has_retraced_places = has_retraced_places(map.dcel);
  for (const Layer& layer : layers) map.feature_paths.emplace_back(layer.size(), PathRange{});
  for (std::size_t l = 0; measured && l < layers.size(); ++l)
    map.ordinates.ranges.emplace_back(layers[l].has_z() || layers[l].has_m() ? map.layers[l].keys : 0,
                                      OrdinateRange{});
  map.for_paths([&](u32 path, u32 place) {
    const PathInfo& info = infos[path];
    const Layer& layer = layers[info.layer];
    map.precedence[path] = info.is_ring() ? 0 : precedence_of(layer.path(info.feature, place));
    map.feature_paths[info.layer][info.feature] = {path - place, path + 1};
    if (place == 0 && (layer.has_z() || layer.has_m()))
      map.ordinates.ranges[info.layer][info.key].add(layer, info.feature);
  });
}

KeyBox boxes_of_keys(std::span<const Layer> layers, const OverlayOptions& options,
                     std::span<const LayerSize> sizes) {
  std::vector<std::vector<Box>> boxes(layers.size());
  for (std::size_t l = 0; l < layers.size(); ++l) {
    boxes[l].resize(sizes[l].keys);
    for (FeatureIndex feature = 0; feature < layers[l].size(); ++feature)
      boxes[l][sizes[l].grouped ? options.groups[l][feature] : feature].add(layers[l].bounds(feature));
  }
  return [boxes = std::move(boxes)](std::size_t layer, FeatureIndex key) { return boxes[layer][key]; };
}

// The repeats of vertical lines, each with its path in place of its offset. Only these repeats outlive a
// move, since noding the moved paths would take any vertices that came together for a drop.
Array<Repeat> repeats_of_vertical_lines(const Noded& noded) {
  Array<Repeat> kept;
  for (const Repeat& repeat : noded.repeats)
    if (const u32 path = noded.paths.path_at(repeat.offset); noded.is_vertical(path))
      kept.push_back({path, repeat.z, repeat.m});
  return kept;
}

}  // namespace

std::vector<LayerSize> checked_sizes(std::span<const Layer> layers, const OverlayOptions& options) {
  if (layers.size() > most_layers)
    throw std::length_error("one overlay takes at most " + std::to_string(most_layers) + " layers");
  for (const double distance : {options.grid, options.tolerance, options.snap, options.magnitude}) {
    if (!(distance >= 0) || std::isinf(distance))
      throw std::invalid_argument("grid, tolerance, snap and magnitude must be finite and not negative");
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
                      const PartitionExtent& extent, const KeyBox& box_of) {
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
  const bool snaps_layers = options.tolerance > 0 && layers.size() > 1;
  if (options.grid > 0 || options.snap > 0 || snaps_layers) {
    const Array<std::uint8_t> parts_before = survey_parts(map.dcel, map.covers, extent, PartFate::had_size);
    Array<Repeat> repeats = repeats_of_vertical_lines(map.dcel.noded);
    std::optional<CarriedLabels> labels;
    if (snaps_layers || options.snap > 0)
      labels.emplace(map.dcel, std::move(map.covers), options.snap > 0 ? 0 : 1);
    Noded paths = std::move(std::exchange(map.dcel, {}).noded);
    for (std::size_t layer = 1; snaps_layers && layer < layers.size(); ++layer)
      paths = noded(snap_to_earlier_layers(paths, layer, options.tolerance, workers));
    if (options.snap > 0)
      paths =
          noded(snap_together(paths, paths.paths.first_of(layers.size()), map.grid, options.snap, workers));
    if (options.grid > 0) paths = noded(snap_to_grid(std::move(paths), options.grid, workers));
    if (labels) labels->take_borders(paths);
    for (Repeat& repeat : repeats) repeat.offset = paths.paths.starts[repeat.offset];
    paths.repeats = std::move(repeats);
    build(std::move(paths));
    if (labels)
      map.has_folds = labels->relabel(map.dcel, box_of ? box_of : boxes_of_keys(layers, options, map.layers),
                                      map.covers, workers);
    map.flags.fates = part_fates(map.dcel.noded.paths, parts_before,
                                 survey_parts(map.dcel, map.covers, extent, PartFate::has_size));
    if (extent.is_everything()) flag_lost_parts(std::exchange(map.flags.fates, {}), map.flags);
  }
  find_remains(map.dcel, map.covers, extent, map.flags);
  map.remarks = remarks_from(map.flags);
  map.ordinates = OrdinateLookup(map.dcel.noded);
  note_inputs(layers, map);
  workers.report_progress(1);
  return map;
}

}  // namespace overlace::detail
