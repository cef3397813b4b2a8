// Checks reprojection without reprojecting any shape. A point has no edges that could bend or cross a seam,
// so PROJ alone takes it to each input's own CRS, where GEOS locates it among the features as they are drawn.
// A row that lies there must have the features that are there, and a feature that the operation keeps there
// must be in some row. Points of the rows find ground that is wrongly in the result, and points of the inputs
// find ground that is missing from it.
//
// Each point stands for a disc as wide as borders may stray. Only a feature that covers the whole disc, or
// misses all of it, gives evidence, so a right result has no differences.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>

#include "overlace/internal/progress.hpp"
#include "verify/globe.hpp"
#include "verify/locator.hpp"
#include "verify/originals.hpp"
#include "verify/samples.hpp"

namespace overlace::driver {
namespace {

// A point that PROJ brings back further than this from where it was, in metres, is outside what a CRS can
// hold. Datum shifts that PROJ chooses differently in the two directions differ by less.
constexpr double longest_round_trip = 1000;

// How far a reprojected edge may stray: these two added up.
struct Stray {
  double metres = 0, units = 0;
};

std::optional<Stray> parse_stray(const std::string& text) {
  char* end = nullptr;
  const double number = CPLStrtod(text.c_str(), &end);
  const std::string unit = lower_case(end);
  if (unit.empty()) return Stray{.units = number};
  static const std::map<std::string, double> metres = {{"mm", 0.001},    {"cm", 0.01},   {"m", 1},
                                                       {"km", 1000},     {"ft", 0.3048}, {"yd", 0.9144},
                                                       {"mi", 1609.344}, {"nmi", 1852},  {"deg", 111'700}};
  const auto found = metres.find(unit);
  return found == metres.end() ? std::nullopt : std::optional(Stray{.metres = number * found->second});
}

// One input, and the ways between its CRS and the result's.
struct Witness {
  Witness(const Geos& geos, const Original& read, const Crs& target)
      : original(read),
        plane(read.crs, read.extent),
        to_target(read.crs, target),
        from_target(target, read.crs),
        locator(geos, read.shapes, read.play) {}

  const Original& original;
  MapPlane plane;
  PointTransform to_target, from_target;
  Locator locator;
  // The numbers by which rows know the features with an id: their positions or their groups.
  std::multimap<GIntBig, FeatureIndex> numbers;

  bool is_among(FeatureIndex feature, std::span<const FeatureIndex> of_row) const {
    if (!original.has_stable_ids) return !of_row.empty();
    const auto [begin, end] = numbers.equal_range(original.ids[feature]);
    return std::any_of(begin, end,
                       [&](const auto& it) { return std::ranges::binary_search(of_row, it.second); });
  }
};

class GroundCheck {
 public:
  GroundCheck(const Trial& trial, std::span<const Original> originals, const Layer& rows, Stray stray)
      : trial_(trial),
        result_(trial.result),
        rows_(rows),
        stray_(stray),
        plane_(result_.tables[0].crs, trial.box),
        row_locator_(trial.geos, rows),
        witnesses_(originals.size()) {
    for (std::size_t layer = 0; layer < originals.size(); ++layer) {
      if (!originals[layer].is_known) continue;
      const Table& source = result_.tables[layer];
      witnesses_[layer] = std::make_unique<Witness>(trial.geos, originals[layer], source.crs);
      const auto& groups = result_.options.groups;
      const bool grouped = layer < groups.size() && !groups[layer].empty();
      for (FeatureIndex i = 0; i < source.ids.size(); ++i)
        witnesses_[layer]->numbers.emplace(source.ids[i], grouped ? groups[layer][i] : i);
    }
  }

  void check_row(FeatureIndex row) {
    for (const Sample& sample : samples_of(trial_.geos, rows_, row, samples_each(rows_))) {
      const std::optional<Spot> spot = look_at(sample.point);
      if (!spot) continue;
      if (sample.path) judge_row(*spot, row);
      judge(*spot);
      if (!sample.path || *sample.path <= PathKind::line) continue;
      // A border that strays inwards leaves ground out, and that is found only outside the row.
      for (const Point beside : both_sides(sample, spot->row_radius))
        if (const std::optional<Spot> next = look_at(beside)) judge(*next);
    }
  }

  void check_feature(std::size_t layer, FeatureIndex feature) {
    const Witness& witness = *witnesses_[layer];
    const Original& original = witness.original;
    if (!original.is_required[feature]) return;
    for (const Sample& sample :
         samples_of(trial_.geos, original.shapes, feature, samples_each(original.shapes))) {
      const std::optional<Spot> spot = look_from(witness, sample.point);
      if (!spot) continue;
      if (!sample.path) {
        judge(*spot);
      } else if (*sample.path <= PathKind::line) {
        if (original.play[feature] == 0) judge_feature(*spot, layer, feature);
      } else {
        // A border itself gives no evidence, but the ground just beside it does.
        for (const Point beside : both_sides(sample, spot->radii[layer] + original.play[feature]))
          if (const std::optional<Spot> next = look_from(witness, beside)) judge(*next);
      }
    }
  }

 private:
  // What lies at a point of the result's plane.
  struct Spot {
    Point point;
    Locator::Found rows;
    // For each layer; nothing if it gives no evidence here.
    std::vector<std::optional<Locator::Found>> features;
    // Of the disc, in each layer's units.
    std::vector<double> radii;
    double row_radius = 0;
  };

  // The centres of two discs that clear the sample's edge.
  static std::array<Point, 2> both_sides(const Sample& sample, double radius) {
    const double x = 1.5 * radius * sample.across.x, y = 1.5 * radius * sample.across.y;
    return {{{sample.point.x - x, sample.point.y - y}, {sample.point.x + x, sample.point.y + y}}};
  }

  // Every shape is tried, and those of a small layer more densely.
  static std::size_t samples_each(const Layer& shapes) {
    return std::clamp<std::size_t>(4096 / shapes.size(), 1, 256);
  }

  std::optional<Spot> look_from(const Witness& witness, Point own) const {
    const std::optional<Point> point = witness.to_target(own);
    const std::optional<Point> back = point ? witness.from_target(*point) : std::nullopt;
    if (!back || !(witness.plane.distance(own, *back) < longest_round_trip)) return {};
    return look_at(*point);
  }

  std::optional<Spot> look_at(Point point) const {
    const std::optional<MapPlane::Scale> scale = plane_.scale_at(point);
    if (!scale) return {};
    // Twice the stray, since whoever adds vertices measures it only at some points of an edge.
    const double metres =
        2 * (stray_.metres + geodesic_chord_error + (stray_.units + trial_.slack) * scale->most);
    Spot spot{.point = point, .radii = std::vector<double>(witnesses_.size())};
    spot.features.resize(witnesses_.size());
    double widest = metres;
    for (std::size_t layer = 0; layer < witnesses_.size(); ++layer) {
      const Witness* witness = witnesses_[layer].get();
      const std::optional<Point> own = witness ? witness->from_target(point) : std::nullopt;
      const std::optional<Point> back = own ? witness->to_target(*own) : std::nullopt;
      if (!back) continue;
      const double round_trip = plane_.distance(point, *back);
      const std::optional<MapPlane::Scale> own_scale = witness->plane.scale_at(*own);
      if (!(round_trip < longest_round_trip) || !own_scale) continue;
      widest = std::max(widest, metres + 2 * round_trip);
      spot.radii[layer] = (metres + 2 * round_trip) / own_scale->least;
      Locator::Found& found = spot.features[layer].emplace();
      for (const Point alias : witness->plane.aliases(*own))
        witness->locator.locate(alias, spot.radii[layer], found);
      std::erase_if(found.surely, [&](FeatureIndex it) { return !witness->original.is_required[it]; });
    }
    spot.row_radius = widest / scale->least;
    for (const Point alias : plane_.aliases(point)) row_locator_.locate(alias, spot.row_radius, spot.rows);
    return spot;
  }

  void judge(const Spot& spot) {
    for (const FeatureIndex row : spot.rows.surely) judge_row(spot, row);
    for (std::size_t layer = 0; layer < witnesses_.size(); ++layer) {
      if (!spot.features[layer]) continue;
      for (const FeatureIndex feature : spot.features[layer]->surely) judge_feature(spot, layer, feature);
    }
  }

  // The row lies at the spot.
  void judge_row(const Spot& spot, FeatureIndex row) {
    const Operation operation = result_.selection.operation;
    bool is_after_lead = false;
    for (std::size_t layer = 0; layer < witnesses_.size(); ++layer) {
      const std::span<const FeatureIndex> claimed = result_.features(row, layer);
      const bool may_hide = operation == Operation::update && !is_after_lead;
      is_after_lead |= !claimed.empty();
      if (!spot.features[layer]) continue;
      const Locator::Found& found = *spot.features[layer];
      const std::string& name = result_.tables[layer].name;
      for (const FeatureIndex number : claimed) {
        const auto is_it = [&](FeatureIndex it) { return witnesses_[layer]->is_among(it, {&number, 1}); };
        if (std::ranges::none_of(found.perhaps, is_it))
          note(name_row(trial_, row), spot,
               "is in the result, but not in " + trial_.layers[layer][number].name);
      }
      // A gap is a row of no layer, whatever the operation.
      if (!claimed.empty() || result_.kind != ResultKind::selection || is_gap(row)) continue;
      if (operation == Operation::clip) {
        if (found.perhaps.empty()) note(name_row(trial_, row), spot, "is in the result, but not in " + name);
      } else if (!found.surely.empty() && !may_hide) {
        note(name_row(trial_, row), spot, "is also in " + name_feature(layer, found.surely[0]));
      }
    }
  }

  // The feature lies at the spot.
  void judge_feature(const Spot& spot, std::size_t layer, FeatureIndex feature) {
    if (result_.kind != ResultKind::selection || !is_kept(spot, layer)) return;
    const auto has_it = [&](FeatureIndex row) {
      return witnesses_[layer]->is_among(feature, result_.features(row, layer));
    };
    if (std::ranges::none_of(spot.rows.perhaps, has_it))
      note(name_feature(layer, feature), spot, "is missing from the result");
  }

  // Whether the operation certainly keeps what the layer has at the spot.
  bool is_kept(const Spot& spot, std::size_t layer) const {
    const auto covers = [&](std::size_t it) {
      return spot.features[it] && !spot.features[it]->surely.empty();
    };
    const auto misses = [&](std::size_t it) {
      return spot.features[it] && spot.features[it]->perhaps.empty();
    };
    const auto others_from = [&](std::size_t first, const auto& test) {
      for (std::size_t other = first; other < witnesses_.size(); ++other)
        if (other != layer && !test(other)) return false;
      return true;
    };
    switch (result_.selection.operation) {
      case Operation::union_:
        return true;
      case Operation::intersection:
        return others_from(0, covers);
      case Operation::clip:
        return layer == 0 && others_from(0, covers);
      case Operation::identity:
        return layer == 0 || covers(0);
      case Operation::difference:
        return layer == 0 && others_from(0, misses);
      case Operation::symmetric_difference:
        return others_from(0, misses);
      case Operation::update:
        return others_from(layer, misses);
    }
    return false;
  }

  bool is_gap(FeatureIndex row) const {
    for (std::size_t layer = 0; layer < witnesses_.size(); ++layer)
      if (!result_.features(row, layer).empty()) return false;
    return true;
  }

  std::string name_feature(std::size_t layer, FeatureIndex feature) const {
    return fmt::format("{} feature {}", result_.tables[layer].name, witnesses_[layer]->original.ids[feature]);
  }

  // One place is enough for each row or feature.
  void note(const std::string& subject, const Spot& spot, const std::string& what) {
    // The map's rim is a border that no input has, so a disc must be clear of it too.
    if (noted_.contains(subject) || plane_.passes_rim(spot.point, spot.row_radius)) return;
    noted_.insert(subject);
    trial_.findings.differences.push_back(
        {subject, fmt::format("the ground at {:.9g} {:.9g} {}", spot.point.x, spot.point.y, what)});
  }

  const Trial& trial_;
  const ResultUnderTest& result_;
  const Layer& rows_;
  Stray stray_;
  MapPlane plane_;
  Locator row_locator_;
  std::vector<std::unique_ptr<Witness>> witnesses_;
  std::set<std::string> noted_;
};

}  // namespace

void check_ground(const Trial& trial, std::span<const Original> originals, const Control& control) {
  if (std::ranges::none_of(originals, [](const Original& it) { return it.is_known && it.is_moved; })) return;
  const ResultUnderTest& result = trial.result;
  const auto give_up = [&](const std::string& reason) {
    trial.findings.undecided.push_back({"the result", "its reprojection is not checked, as " + reason});
  };
  const std::optional<Stray> stray = parse_stray(trial.origins.densify);
  if (!stray) return give_up("--densify " + trial.origins.densify + " sets no known limit to it");
  const auto is_on_globe = [](const Crs& crs) { return crs && crs->is_on_ellipsoid(); };
  if (!is_on_globe(result.tables[0].crs) ||
      std::ranges::any_of(originals, [&](const Original& it) { return it.is_known && !is_on_globe(it.crs); }))
    return give_up("a CRS is neither geographic nor projected");

  Layer rows;
  for (std::size_t row = 0; row < result.rows; ++row) result.trace(row, rows);
  GroundCheck check(trial, originals, rows, *stray);
  const auto steps = static_cast<double>(originals.size() + 1);
  for (FeatureIndex row = 0; row < rows.size(); ++row) {
    report_progress(control, static_cast<double>(row) / rows.size() / steps);
    check.check_row(row);
  }
  for (std::size_t layer = 0; layer < originals.size(); ++layer) {
    const std::size_t count = originals[layer].is_known ? originals[layer].ids.size() : 0;
    for (FeatureIndex feature = 0; feature < count; ++feature) {
      report_progress(control, (layer + 1 + static_cast<double>(feature) / count) / steps);
      check.check_feature(layer, feature);
    }
  }
}

}  // namespace overlace::driver
