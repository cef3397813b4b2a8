// Checks what follows from lines and borders alone: enclosed faces, and crossings.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "overlace/internal/progress.hpp"
#include "verify/subjects.hpp"
#include "verify/tally.hpp"

namespace overlace::driver {
namespace {

Tally expected_voids(const Trial& trial) {
  const Geos& geos = trial.geos;
  const bool gaps = trial.result.kind == ResultKind::selection;
  std::vector<Geos::Geometry> all;
  for (const SubjectLayer& layer : trial.layers) {
    for (std::size_t i = 0; i < layer.size(); ++i) {
      if (!layer[i].failure.empty()) throw GeosFailure(layer[i].failure);
      if (!gaps) all.push_back(linework_of(geos, layer[i]));
      if (gaps && layer[i].parts[2]) all.push_back(geos.make(GEOSGeom_clone_r, layer[i].parts[2].get()));
    }
  }
  Tally tally;
  Geos::Geometry lines = geos.unite(std::move(all));
  if (gaps) {
    tally.add(geos, lines.get(), 2, trial.box, -1);
    lines = geos.make(GEOSBoundary_r, lines.get());
  }
  tally.add(geos, geos.faces(lines.get()).get(), 2, trial.box);
  return tally;
}

class CrossingsCheck {
 public:
  explicit CrossingsCheck(const Trial& trial)
      : trial_(trial), geos_(trial.geos), last_(trial.layers.size() - 1) {
    for (const SubjectLayer& layer : trial.layers) {
      std::vector<Geos::Geometry>& lines = lines_.emplace_back();
      for (std::size_t i = 0; i < layer.size(); ++i) lines.push_back(linework_of(geos_, layer[i]));
    }
    rows_of_.resize(trial.layers[0].size());
  }

  // The row's point must lie on each of its features.
  void check_row(std::size_t row) {
    Layer shape;
    trial_.result.trace(row, shape);
    const Point at = points_.emplace_back(shape.points()[0]);
    const Geos::Geometry point = geos_.paths_of(shape, 0, 0);
    for (std::size_t layer = 0; layer <= last_; ++layer) {
      for (const FeatureIndex feature : trial_.result.features(row, layer)) {
        if (layer == 0) rows_of_[feature].push_back(row);
        if (geos_.measure(GEOSDistance_r, point.get(), lines_[layer][feature].get()) <= trial_.slack)
          continue;
        trial_.findings.differences.push_back(
            {trial_.layers[layer][feature].name,
             fmt::format("GEOS finds that it does not pass {} {}", at.x, at.y)});
      }
    }
  }

  // Each point that GEOS finds between this feature of the first layer and another must have a row.
  void check_feature(FeatureIndex feature) const {
    const Geos::View lines = lines_[0][feature].get();
    for (const FeatureIndex other : trial_.layers[last_].near(lines)) {
      if (last_ == 0 && other <= feature) continue;
      const Geos::Geometry common = geos_.make(GEOSIntersection_r, lines, lines_[last_][other].get());
      for (const Geos::View point : geos_.members(common.get(), 0)) {
        const Point at = geos_.centre(point);
        const auto is_there = [&](std::size_t row) {
          return std::hypot(points_[row].x - at.x, points_[row].y - at.y) <= trial_.slack &&
                 std::ranges::binary_search(trial_.result.features(row, last_), other);
        };
        if (std::ranges::any_of(rows_of_[feature], is_there)) continue;
        trial_.findings.differences.push_back(
            {trial_.layers[0][feature].name + " with " + trial_.layers[last_][other].name,
             fmt::format("GEOS finds that they also meet at {} {}", at.x, at.y)});
      }
    }
  }

 private:
  const Trial& trial_;
  const Geos& geos_;
  std::size_t last_;
  std::vector<std::vector<Geos::Geometry>> lines_;
  std::vector<Point> points_;
  std::vector<std::vector<std::size_t>> rows_of_;
};

}  // namespace

void check_voids(const Trial& trial) {
  Tally ours;
  for (std::size_t row = 0; row < trial.result.rows; ++row) {
    std::size_t features = 0;
    for (std::size_t layer = 0; layer < trial.layers.size(); ++layer)
      features += trial.result.features(row, layer).size();
    if (features > 0) continue;
    Layer shape;
    trial.result.trace(row, shape);
    ours.add(trial.geos, trial.geos.paths_of(shape, 0, 2).get(), 2, trial.box);
  }
  const std::string what = describe_difference(ours, expected_voids(trial), 2, trial.box, trial.slack);
  if (!what.empty()) trial.findings.differences.push_back({"the rows without features", what});
}

void check_crossings(const Trial& trial, const Control& control) {
  CrossingsCheck check(trial);
  for (std::size_t row = 0; row < trial.result.rows; ++row) {
    report_progress(control, 0.5 * row / trial.result.rows);
    check.check_row(row);
  }
  for (FeatureIndex feature = 0; feature < trial.layers[0].size(); ++feature) {
    report_progress(control, 0.5 + 0.5 * feature / trial.layers[0].size());
    check.check_feature(feature);
  }
}

}  // namespace overlace::driver
