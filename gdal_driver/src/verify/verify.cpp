#include "verify/verify.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "overlace/internal/progress.hpp"
#include "verify/originals.hpp"
#include "verify/subjects.hpp"

namespace overlace::driver {
namespace {

// When GEOS fails in floating point it snaps, by 1e-12 of the coordinates and more.
constexpr double geos_rounding = 0x1p-36;

void check_validity(const Trial& trial, const Control& control) {
  for (std::size_t row = 0; row < trial.result.rows; ++row) {
    report_progress(control, static_cast<double>(row) / trial.result.rows);
    Layer shape;
    trial.result.trace(row, shape);
    for (int dimension = 0; dimension <= 2; ++dimension) {
      const std::string reason = trial.geos.why_invalid(trial.geos.paths_of(shape, 0, dimension).get());
      if (!reason.empty()) trial.findings.differences.push_back({name_row(trial, row), "invalid: " + reason});
    }
  }
}

void check_origins(const Trial& trial, const Control& control) {
  // PROJ reports each point that a CRS cannot hold.
  const GdalErrors held;
  std::vector<Original> originals = read_originals(trial, share_of(control, 0, 0.3));
  for (std::size_t layer = 0; layer < originals.size(); ++layer)
    if (originals[layer].is_known && !originals[layer].is_moved)
      check_reading(trial, layer, originals[layer]);
  check_ground(trial, originals, share_of(control, 0.3, 1));
}

}  // namespace

std::string name_row(const Trial& trial, std::size_t row) {
  std::string names;
  for (std::size_t layer = 0; layer < trial.layers.size(); ++layer) {
    for (const FeatureIndex feature : trial.result.features(row, layer)) {
      names += (names.empty() ? "" : " with ") + trial.layers[layer][feature].name;
    }
  }
  return names.empty() ? fmt::format("row {}", row + 1) : names;
}

Verification verify(const ResultUnderTest& result, const Origins& origins, const Control& control) {
  Verification findings{.rows_checked = result.rows};
  const Geos geos;
  Trial trial{.result = result, .origins = origins, .geos = geos, .findings = findings};
  try {
    const double count = result.tables.size();
    for (std::size_t layer = 0; layer < result.tables.size(); ++layer) {
      trial.layers.emplace_back(geos, result, layer,
                                share_of(control, 0.1 * layer / count, 0.1 * (layer + 1) / count));
      for (const Point point : result.tables[layer].shapes.points()) trial.box.add(point);
    }
    const double magnitude =
        std::max({0.0, -trial.box.min.x, -trial.box.min.y, trial.box.max.x, trial.box.max.y});
    trial.slack =
        geos_rounding * magnitude + result.options.grid + result.options.tolerance + result.options.snap;

    check_validity(trial, share_of(control, 0.1, 0.2));
    check_origins(trial, share_of(control, 0.2, 0.4));
    if (result.kind == ResultKind::selection) check_selection(trial, share_of(control, 0.4, 1));
    if (result.kind == ResultKind::crossings) check_crossings(trial, share_of(control, 0.4, 1));
    if (result.kind == ResultKind::faces || result.selection.gaps) check_voids(trial);
  } catch (const GeosFailure& failure) {
    findings.undecided.push_back({"the result", std::string("GEOS failed: ") + failure.what()});
  }
  return findings;
}

}  // namespace overlace::driver
