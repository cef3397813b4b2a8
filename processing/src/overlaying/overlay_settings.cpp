#include "overlaying/overlay_settings.hpp"

#include <algorithm>
#include <cmath>

#include "measuring/map_units.hpp"

namespace overlace::processing {
namespace {

void check_verifiable(const Arguments& arguments, Kinds kinds) {
  if (arguments[option::min_area] || arguments[option::min_width]) {
    throw UsageError(code::conflicting_options,
                     "GEOS cannot merge small pieces; give {option} without {other} and {third}",
                     option::verify, option::min_area, option::min_width);
  }
  if (includes(kinds, Kinds::points | Kinds::lines) &&
      (moves_borders(arguments) || arguments[option::boundary] != Boundary::all)) {
    throw UsageError(
        code::conflicting_options,
        "GEOS decides otherwise what lies on a border; for points and lines, give {option} without "
        "{other}, {third}, {fourth} and {fifth}",
        option::verify, option::grid, option::tolerance, option::snap, option::boundary);
  }
}

}  // namespace

Selection selection_for(Operation operation, std::size_t inputs, const Arguments& arguments) {
  const Overlaps usual = inputs == 1 ? Overlaps::stack : Overlaps::pairs;
  return {.operation = operation,
          .overlaps = arguments.has(option::overlaps) ? arguments[option::overlaps] : usual,
          .boundary = arguments[option::boundary],
          .gaps = arguments[option::gaps],
          .keep_lower_dimensions = arguments[option::keep_lower_dimensions]};
}

bool merges_by_ground_size(const Arguments& arguments, const Crs& crs) {
  return varies_over_map(arguments[option::min_area], crs, arguments) ||
         varies_over_map(arguments[option::min_width], crs, arguments);
}

Selection with_merging(Selection selection, const Arguments& arguments, const Crs& crs, const Ruler& ruler,
                       detail::SliverMeasure& measure) {
  const auto limit = [&](const auto& option, bool& on_ground) {
    on_ground = ruler.is_on_ground() && varies_over_map(arguments[option], crs, arguments);
    return on_ground ? arguments[option].value : in_map_units(option, arguments[option], crs);
  };
  selection.min_area = limit(option::min_area, measure.for_area);
  selection.min_width = limit(option::min_width, measure.for_width);
  if (!measure.for_area && !measure.for_width) return selection;
  measure.size_of = [ruler](const Path& path) {
    Layer alone;
    alone.add_feature();
    alone.add_path(path);
    return ruler(alone, 0)[dimension_of(path.kind)];
  };
  selection.sliver_measure = &measure;
  return selection;
}

OverlayOptions rounding_for(const Arguments& arguments, const Crs& crs, const Box& extent) {
  OverlayOptions options{.grid = in_map_units(option::grid, arguments[option::grid], crs),
                         .tolerance = bound_in_map_units(option::tolerance, arguments, crs, extent),
                         .snap = bound_in_map_units(option::snap, arguments, crs, extent)};
  if (extent.empty()) return options;
  const double across = std::hypot(extent.max.x - extent.min.x, extent.max.y - extent.min.y);
  for (const auto& [given, distance] :
       {std::pair(option::tolerance, options.tolerance), {option::snap, options.snap}}) {
    if (across == 0 || distance <= across) continue;
    throw UsageError(code::bad_option_value,
                     "{option} {value} is larger than the whole map, which is {size:.6g} {units} across",
                     given, arguments.word(given), across, is_in_degrees(crs) ? "degrees" : "units");
  }
  // One magnitude serves all partitions, and all stages of moving.
  options.magnitude = std::max({-extent.min.x, -extent.min.y, extent.max.x, extent.max.y});
  if (moves_borders(arguments))
    options.magnitude =
        std::min((options.magnitude + options.grid) * (1 + 0x1p-40), std::numeric_limits<double>::max());
  return options;
}

void check_overlay_options(const Arguments& arguments, std::span<const Survey> inputs, Notes& notes) {
  Kinds kinds = Kinds::none;
  for (const Survey& input : inputs) kinds = kinds | input.kinds;
  const bool needs_polygons =
      arguments[option::min_area] || arguments[option::min_width] || arguments[option::gaps];
  if (needs_polygons && kinds != Kinds::none && !includes(kinds, Kinds::polygons)) {
    throw UsageError(code::wrong_geometry_kind, "{option}, {other} and {third} need polygons, not {kinds}",
                     option::gaps, option::min_area, option::min_width, list_kinds(kinds));
  }
  if (arguments[option::tolerance] && inputs.size() == 1) {
    notes.warn(
        code::idle_option,
        "{option} moves later inputs to earlier ones, so with one input it does nothing; within a layer, "
        "{other} joins near vertices and edges",
        option::tolerance, option::snap);
  }
  if (arguments[option::verify]) check_verifiable(arguments, kinds);
}

}  // namespace overlace::processing
