// One window needs no tree: the reader asks the file's own index, and tests each feature exactly.
#include <algorithm>

#include "layers/input/collector.hpp"
#include "overlace/internal/shape_matches.hpp"
#include "overlays/attributes.hpp"
#include "overlays/selection.hpp"
#include "queries/matches.hpp"

namespace overlace::driver {
namespace {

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
void keep_near_windows(Source& source, const Layer& windows, const Control& control) {
  std::vector<bool> near(source.shapes.size());
  for (const Match& match : match_window_boxes(source.shapes, windows, control)) near[match.feature] = true;
  keep_rows(source, near);
}

std::vector<Match> match_any_windows(Job& job, Source& source, const Layer& windows) {
  bool all_boxes = true;
  for (FeatureIndex i = 0; i < windows.size(); ++i) all_boxes = all_boxes && fills_its_box(windows, i);
  if (all_boxes) return match_window_boxes(source.shapes, windows, job.control());

  keep_near_windows(source, windows, job.control(0, 0.1));
  return gather_matches([&](const MatchReceiver& receive) {
    match_shapes(source.shapes, windows, receive, job.control(0.1, 1));
  });
}

// Without windows, all that was read.
void write_whole_features(Job& job, const Source* windows) {
  Source& source = job.sources[0];
  std::vector<const Source*> layers{&source};
  if (windows) layers.push_back(windows);
  const Attributes attributes(job, layers, false);
  std::vector<Match> matches(windows ? 0 : source.shapes.size());
  for (FeatureIndex feature = 0; feature < matches.size(); ++feature) matches[feature].feature = feature;
  if (windows) matches = match_any_windows(job, source, windows->shapes);

  const auto fill = [&](std::size_t begin, std::size_t end, Batch& batch) {
    for (const Match& match : std::span(matches).subspan(begin, end - begin)) {
      batch.shapes.add_feature(source.shapes, match.feature);
      const std::array<std::span<const FeatureIndex>, 2> cover{{{&match.feature, 1}, {&match.query, 1}}};
      attributes.add(cover, batch);
    }
  };
  job.write({attributes.fields(), unchanged_type(source), source.crs}, {matches.size(), fill});
}

// A side far beyond the shapes is brought in, or it would coarsen the overlay's rounding.
Source spat_as_layer(const Job& job, Box box) {
  if (job.arguments.has("-t_srs"))
    throw UsageError("after -t_srs the -spat window is no longer a box; cut first and reproject afterwards");
  if (box.min.x == box.max.x || box.min.y == box.max.y) throw UsageError("--cut needs a window with an area");
  double magnitude = 0;
  for (const Point p : job.sources[0].shapes.points())
    magnitude = std::max({magnitude, std::abs(p.x), std::abs(p.y)});
  const double reach = magnitude > 0 ? 2 * magnitude : HUGE_VAL;
  box = {{std::max(box.min.x, -reach), std::max(box.min.y, -reach)},
         {std::min(box.max.x, reach), std::min(box.max.y, reach)}};
  Source window{.name = "-spat", .ids = {0}};
  window.shapes.add_feature(
      MultiPolygon{{{box.min, {box.max.x, box.min.y}, box.max, {box.min.x, box.max.y}}}});
  return window;
}

void run_window(Job& job) {
  const std::optional<Box> spat = job.arguments.extent("-spat");
  const Source* windows = job.layer("--windows");
  if (!spat && !windows) throw UsageError("window needs -spat XMIN YMIN XMAX YMAX or --windows LAYER");
  if (!job.arguments.has("--cut")) return write_whole_features(job, windows);
  if (windows) {
    keep_near_windows(job.sources[0], windows->shapes, job.control(0, 0));
    job.sources.push_back(std::move(job.option_layers.begin()->second));
    job.option_layers.clear();
    return run_selection(job, Operation::intersection);
  }
  job.sources.push_back(spat_as_layer(job, *spat));
  job.report.inputs.push_back({.name = "-spat", .features = 1, .vertices = 4});
  run_selection(job, Operation::clip);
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
    .options = overlay_options(
        {{.name = "-spat", .type = OptionType::extent, .help = "The window, in the input's CRS"},
         {.name = "--windows", .type = OptionType::layer, .help = "A layer of windows, such as map sheets"},
         {.name = "--cut", .help = "Keep only the part of each feature that lies in the window"}},
        {"--source-ids"}),
    .run = run_window,
});

}  // namespace
}  // namespace overlace::driver
