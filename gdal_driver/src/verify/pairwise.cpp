// Checks a selection: each combination of features, at most one from a layer, is overlaid on its own.
#include <algorithm>
#include <map>

#include "overlace/internal/progress.hpp"
#include "verify/subjects.hpp"
#include "verify/tally.hpp"

namespace overlace::driver {
namespace {

// A feature for each layer.
using Combination = std::vector<FeatureIndex>;
constexpr FeatureIndex no_feature = -1;

struct Testimony {
  std::array<Tally, 3> ours, theirs;
};

class PairwiseCheck {
 public:
  explicit PairwiseCheck(const Trial& trial)
      : trial_(trial),
        geos_(trial.geos),
        operation_(trial.result.selection.operation),
        layers_(trial.layers.size()) {
    for (const SubjectLayer& layer : trial.layers) rows_by_lead_.emplace_back(layer.size());
    for (std::size_t row = 0; row < trial.result.rows; ++row) {
      for (std::size_t layer = 0; layer < layers_; ++layer) {
        for (const FeatureIndex feature : trial.result.features(row, layer))
          rows_by_lead_[layer].at(feature).push_back(row);
        if (!trial.result.features(row, layer).empty()) break;
      }
    }
  }

  // All combinations whose first feature this is.
  void check_led_by(std::size_t layer, FeatureIndex feature) {
    lead_ = layer;
    const Subject& lead = trial_.layers[layer][feature];
    frame_ = lead.box;
    combination_.assign(layers_, no_feature);
    combination_[layer] = feature;
    testimonies_.clear();
    try {
      if (!lead.failure.empty()) throw GeosFailure(lead.failure);
      for (const std::size_t row : rows_by_lead_[layer][feature]) tally_row(row);
      for (int dimension = 0; dimension <= 2 && can_lead(layer); ++dimension) {
        if (lead.parts[dimension]) extend(layer + 1, lead.parts[dimension].get(), dimension);
      }
      compare();
    } catch (const GeosFailure& failure) {
      trial_.findings.undecided.push_back({lead.name, std::string("GEOS failed: ") + failure.what()});
    }
  }

 private:
  bool can_lead(std::size_t layer) const {
    return layer == 0 || operation_ == Operation::union_ || operation_ == Operation::symmetric_difference ||
           operation_ == Operation::update;
  }

  void tally_row(std::size_t row) {
    Layer shape;
    trial_.result.trace(row, shape);
    for (int dimension = 0; dimension <= 2; ++dimension) {
      // A line may pass twice where GEOS has it once.
      const Geos::Geometry part =
          dimension == 2 ? geos_.paths_of(shape, 0, 2) : geos_.point_set_of(shape, 0, dimension);
      if (!geos_.is_empty(part.get())) tally_combinations(row, lead_ + 1, part.get(), dimension);
    }
  }

  // A flat row stands for every combination of its features.
  void tally_combinations(std::size_t row, std::size_t layer, Geos::View part, int dimension) {
    if (layer == layers_)
      return testimonies_[combination_].ours[dimension].add(geos_, part, dimension, frame_);
    const std::span<const FeatureIndex> features = trial_.result.features(row, layer);
    if (features.empty()) tally_combinations(row, layer + 1, part, dimension);
    for (const FeatureIndex feature : features) {
      combination_[layer] = feature;
      tally_combinations(row, layer + 1, part, dimension);
    }
    combination_[layer] = no_feature;
  }

  // `shape` is what the combination's features before `layer` have in common.
  void extend(std::size_t layer, Geos::View shape, int dimension) {
    if (layer == layers_) return tally_expected(shape, dimension);
    if (operation_ != Operation::intersection) extend(layer + 1, shape, dimension);
    if (operation_ != Operation::intersection && operation_ != Operation::union_ &&
        operation_ != Operation::identity)
      return;
    for (const FeatureIndex feature : trial_.layers[layer].near(shape)) {
      combination_[layer] = feature;
      for (int other = 0; other <= 2; ++other) {
        const Geos::View part = trial_.layers[layer][feature].parts[other].get();
        if (!part) continue;
        const int lower = std::min(dimension, other);
        const Geos::Geometry common = geos_.only(geos_.make(GEOSIntersection_r, shape, part).get(), lower);
        if (!geos_.is_empty(common.get())) extend(layer + 1, common.get(), lower);
      }
    }
    combination_[layer] = no_feature;
  }

  void tally_expected(Geos::View shape, int dimension) {
    Geos::Geometry rest = geos_.make(GEOSGeom_clone_r, shape);
    for (std::size_t layer = operation_ == Operation::update ? lead_ : 0; layer < layers_; ++layer) {
      if (combination_[layer] == no_feature) subtract(trial_.layers[layer], dimension, rest);
    }
    Tally& tally = testimonies_[combination_].theirs[dimension];
    // What is inside a mask is the whole less what is outside.
    if (operation_ == Operation::clip) tally.add(geos_, shape, dimension, frame_);
    tally.add(geos_, rest.get(), dimension, frame_, operation_ == Operation::clip ? -1 : 1);
  }

  void subtract(const SubjectLayer& layer, int dimension, Geos::Geometry& rest) const {
    const auto take = [&](Geos::View part) {
      if (!geos_.is_empty(rest.get())) rest = geos_.make(GEOSDifference_r, rest.get(), part);
    };
    const std::vector<FeatureIndex> near = layer.near(rest.get());
    for (int other = dimension; other <= 2; ++other) {
      std::vector<Geos::Geometry> many;
      for (const FeatureIndex feature : near) {
        const Geos::View part = layer[feature].parts[other].get();
        // One by one, many small parts would each cost as much as all of a large shape.
        if (part && near.size() > 32 && dimension == 2) {
          many.push_back(geos_.make(GEOSGeom_clone_r, part));
        } else if (part) {
          take(part);
        }
      }
      if (!many.empty()) take(geos_.unite(std::move(many)).get());
    }
  }

  // Otherwise the features have this dimension in common only where they touch.
  bool is_regular(const Combination& combination, int dimension) const {
    bool reached = false;
    for (std::size_t layer = 0; layer < layers_; ++layer) {
      if (combination[layer] == no_feature) continue;
      const auto& parts = trial_.layers[layer][combination[layer]].parts;
      if (std::count(parts.begin() + dimension, parts.end(), nullptr) == 3 - dimension) return dimension == 2;
      reached |= parts[dimension] != nullptr;
    }
    return reached;
  }

  void compare() const {
    for (const auto& [combination, testimony] : testimonies_) {
      for (int dimension = 0; dimension <= 2; ++dimension) {
        if (!is_regular(combination, dimension)) continue;
        const std::string what = describe_difference(testimony.ours[dimension], testimony.theirs[dimension],
                                                     dimension, frame_, trial_.slack);
        if (what.empty()) continue;
        std::string names;
        for (std::size_t layer = lead_; layer < layers_; ++layer) {
          if (combination[layer] == no_feature) continue;
          names += (names.empty() ? "" : " with ") + trial_.layers[layer][combination[layer]].name;
        }
        trial_.findings.differences.push_back({names, what});
      }
    }
  }

  const Trial& trial_;
  const Geos& geos_;
  Operation operation_;
  std::size_t layers_, lead_ = 0;
  std::vector<std::vector<std::vector<std::size_t>>> rows_by_lead_;
  Box frame_;
  Combination combination_;
  std::map<Combination, Testimony> testimonies_;
};

}  // namespace

void check_selection(const Trial& trial, const Control& control) {
  PairwiseCheck check(trial);
  for (std::size_t layer = 0; layer < trial.layers.size(); ++layer) {
    const std::size_t count = trial.layers[layer].size();
    for (FeatureIndex feature = 0; feature < count; ++feature) {
      report_progress(control, (layer + static_cast<double>(feature) / count) / trial.layers.size());
      check.check_led_by(layer, feature);
    }
  }
}

}  // namespace overlace::driver
