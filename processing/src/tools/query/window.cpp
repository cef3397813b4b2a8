// One window needs no tree: the reader asks the file's own index, and tests each feature exactly.
#include <algorithm>
#include <cmath>

#include "overlace/internal/shape_matches.hpp"
#include "overlaying/attributes.hpp"
#include "overlaying/selection_tools.hpp"
#include "tools/query/matches.hpp"

namespace overlace::processing {
namespace {

constexpr LayerOption windows_layer({.name = "--windows", .help = "A layer of windows, such as map sheets"});
constexpr FlagOption cut_at_window({.name = "--cut",
                                    .help = "Keep only the part of each feature that lies in the window"});

// Whether a feature is all of its bounding box: a rectangle, a point or nothing.
bool fills_its_box(const Layer& layer, FeatureIndex feature) {
  if (layer.path_count(feature) != 1) return layer.path_count(feature) == 0;
  const Path path = layer.path(feature, 0);
  const std::span<const Point> p = path.points;
  if (path.kind != PathKind::shell || p.size() != (p.front() == p.back() ? 5U : 4U)) return p.size() == 1;
  const Point one{p[0].x, p[2].y}, other{p[2].x, p[0].y};
  return (p[1] == one && p[3] == other) || (p[1] == other && p[3] == one);
}

std::vector<Match> match_window_boxes(const Layer& shapes, const Layer& windows, const Control& control) {
  std::vector<Box> boxes(windows.size());
  for (FeatureIndex i = 0; i < windows.size(); ++i) boxes[i] = windows.bounds(i);
  return gather_matches(
      [&](const MatchReceiver& receive) { match_windows(shapes, boxes, receive, control); });
}

// Drops what is far from every window, to spare the dearer steps.
void keep_near_windows(Table& input, const Layer& windows, const Control& control) {
  std::vector<bool> near(input.size());
  for (const Match& match : match_window_boxes(input.shapes, windows, control)) near[match.feature] = true;
  keep_rows(input, near);
}

std::vector<Match> match_any_windows(Table& input, const Layer& windows, const Context& context) {
  bool all_boxes = true;
  for (FeatureIndex i = 0; i < windows.size(); ++i) all_boxes = all_boxes && fills_its_box(windows, i);
  if (all_boxes) return match_window_boxes(input.shapes, windows, context.control);

  keep_near_windows(input, windows, context.share(0, 0.1));
  return gather_matches([&](const MatchReceiver& receive) {
    match_shapes(input.shapes, windows, receive, context.share(0.1, 1));
  });
}

// Without windows, all that was read.
Result whole_features(Table input, const SharedTable& windows, const Arguments& arguments,
                      const Context& context) {
  std::vector<Match> matches(windows ? 0 : input.size());
  for (FeatureIndex feature = 0; feature < matches.size(); ++feature) matches[feature].feature = feature;
  if (windows) matches = match_any_windows(input, windows->shapes, context);

  const SharedTable features = share(std::move(input));
  std::vector<const Table*> tables{features.get()};
  if (windows) tables.push_back(windows.get());
  const Attributes attributes(tables, {}, arguments, context);
  RowSource rows{matches.size()};
  rows.fill = [=, matches = std::move(matches)](std::size_t begin, std::size_t end, RowBuffer& out) {
    for (const Match& match : std::span(matches).subspan(begin, end - begin)) {
      out.shapes.add_feature(features->shapes, match.feature);
      out.ids.push_back(features->ids[match.feature]);
      const Covering cover[] = {{features.get(), {&match.feature, 1}}, {windows.get(), {&match.query, 1}}};
      attributes.add(cover, out);
    }
  };
  return single_batch(
      {attributes.fields(), unchanged_type(*features), features->crs, arguments[option::preserve_fid]},
      std::move(rows));
}

// A side far beyond the shapes is brought in, or it would coarsen the overlay's rounding.
Table spat_as_table(Box box, const Layer& shapes, const Arguments& arguments) {
  if (arguments.has(option::target_crs)) {
    throw UsageError(
        code::conflicting_options,
        "after {option} the {other} window is no longer a box; cut first and reproject afterwards",
        option::target_crs, option::spat);
  }
  if (box.min.x == box.max.x || box.min.y == box.max.y)
    throw UsageError(code::bad_option_value, "{option} needs a window with an area", cut_at_window);
  double magnitude = 0;
  for (const Point p : shapes.points()) magnitude = std::max({magnitude, std::abs(p.x), std::abs(p.y)});
  const double limit = magnitude > 0 ? 2 * magnitude : HUGE_VAL;
  box = {{std::max(box.min.x, -limit), std::max(box.min.y, -limit)},
         {std::min(box.max.x, limit), std::min(box.max.y, limit)}};
  Table window{.name = std::string(option::spat.name), .ids = {0}};
  window.shapes.add_feature(
      MultiPolygon{{{box.min, {box.max.x, box.min.y}, box.max, {box.min.x, box.max.y}}}});
  return window;
}

Result run_window(Inputs inputs, const Arguments& arguments, const Context& context) {
  const std::optional<Box> spat = arguments[option::spat];
  if (!spat && !arguments.has(windows_layer)) {
    throw UsageError(code::missing_option, "window needs {option} XMIN YMIN XMAX YMAX or {other} LAYER",
                     option::spat, windows_layer);
  }
  arguments.refuse_both(windows_layer, option::preserve_fid);
  std::optional<Table> windows;
  if (arguments.has(windows_layer)) windows = std::move(inputs.option_tables.at(windows_layer.name));
  if (!arguments[cut_at_window])
    return whole_features(std::move(inputs.tables[0]), windows ? share(std::move(*windows)) : nullptr,
                          arguments, context);

  if (windows) keep_near_windows(inputs.tables[0], windows->shapes, context.share(0, 0));
  const Operation operation = windows ? Operation::intersection : Operation::clip;
  inputs.tables.push_back(windows ? std::move(*windows)
                                  : spat_as_table(*spat, inputs.tables[0].shapes, arguments));
  return select_rows(operation, std::move(inputs), arguments, context);
}

const Registration window_tool({
    .name = "window",
    .group = Group::queries,
    .summary = "The features that meet a window",
    .help =
        "Keeps the features that really meet the window, not all whose bounding boxes do. Touching "
        "counts, and so does a polygon around the whole window. With a layer of windows, a feature has a row "
        "for each window that it meets, with that window's fields.",
    .example = "-spat 4.7 52.2 5.1 52.5 --cut roads.gpkg amsterdam_roads.gpkg",
    .inputs = {{.name = "INPUT", .help = "Input layer", .only_near_others = true}},
    .options = {option::spat.described_as("The window, in the input's CRS"), windows_layer, cut_at_window,
                option::source_ids, option::preserve_fid, option::keep_arcs},
    .run = run_window,
});

}  // namespace
}  // namespace overlace::processing
