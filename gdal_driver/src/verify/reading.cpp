// Checks what was read. Features are paired by place and size, since some layers number theirs anew under
// each filter.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "verify/locator.hpp"
#include "verify/originals.hpp"
#include "verify/plain_ogr.hpp"

namespace overlace::driver {
namespace {

class ReadingCheck {
 public:
  ReadingCheck(const Trial& trial, std::size_t layer, const Original& original)
      : trial_(trial),
        layer_(layer),
        source_(trial.result.tables[layer]),
        original_(original),
        is_paired_(original.ids.size()),
        others_(trial.result.tables.size()) {}

  std::vector<Difference> run() {
    std::unordered_map<GIntBig, FeatureIndex> by_id;
    for (FeatureIndex i = 0; i < original_.ids.size(); ++i) by_id.emplace(original_.ids[i], i);
    std::vector<FeatureIndex> strays;
    for (FeatureIndex ours = 0; ours < source_.ids.size(); ++ours) {
      if (source_.shapes.path_count(ours) == 0) continue;
      const auto namesake = by_id.find(source_.ids[ours]);
      if (namesake == by_id.end() || !pair(ours, namesake->second)) strays.push_back(ours);
    }
    std::vector<Difference> found;
    const auto name = [&](GIntBig id) { return fmt::format("{} feature {}", source_.name, id); };
    std::optional<Locator> locator;
    for (const FeatureIndex ours : strays) {
      if (!locator) locator.emplace(trial_.geos, original_.shapes, original_.play);
      const Box box = source_.shapes.bounds(ours);
      const double slack = rounding(box);
      const std::vector<FeatureIndex> near =
          locator->near({{box.min.x - slack, box.min.y - slack}, {box.min.x + slack, box.min.y + slack}});
      if (std::ranges::any_of(near, [&](FeatureIndex theirs) { return pair(ours, theirs); })) continue;
      const auto namesake = by_id.find(source_.ids[ours]);
      if (original_.has_stable_ids && namesake != by_id.end() && !is_paired_[namesake->second]) {
        is_paired_[namesake->second] = true;
        found.push_back({name(source_.ids[ours]), "it was read with " + mismatch(ours, namesake->second)});
      } else {
        found.push_back({name(source_.ids[ours]), "it was read, but OGR finds no such feature"});
      }
    }
    for (FeatureIndex theirs = 0; theirs < is_paired_.size(); ++theirs) {
      if (!is_paired_[theirs] && is_needed(theirs))
        found.push_back({name(original_.ids[theirs]), "OGR finds it, but it was not read"});
    }
    return found;
  }

 private:
  // Parsers of text may differ in the last digits.
  static double rounding(const Box& box) { return 0x1p-44 * magnitude_of(box); }

  bool pair(FeatureIndex ours, FeatureIndex theirs) {
    if (is_paired_[theirs] || !mismatch(ours, theirs).empty()) return false;
    is_paired_[theirs] = true;
    return true;
  }

  std::string mismatch(FeatureIndex ours, FeatureIndex theirs) const {
    const Box box = source_.shapes.bounds(ours), plain_box = original_.shapes.bounds(theirs);
    const double slack = rounding(box) + original_.play[theirs];
    const double apart =
        std::max({std::abs(box.min.x - plain_box.min.x), std::abs(box.min.y - plain_box.min.y),
                  std::abs(box.max.x - plain_box.max.x), std::abs(box.max.y - plain_box.max.y)});
    PathSums sums, plain;
    sums.add(source_.shapes, ours);
    plain.add(original_.shapes, theirs);
    std::string what = sums.difference_from(plain, slack);
    // Which rings of an invalid polygon are holes is a matter of reading.
    if (!what.empty() && apart <= slack &&
        !trial_.geos.why_invalid(trial_.geos.paths_of(original_.shapes, theirs, 2).get()).empty()) {
      plain.area = sums.area;
      what = sums.difference_from(plain, slack);
    }
    return what.empty() && apart > slack ? fmt::format("a box {:.3g} from where OGR finds it", apart) : what;
  }

  bool is_needed(FeatureIndex theirs) {
    if (!original_.is_required[theirs] || original_.shapes.path_count(theirs) == 0) return false;
    if (!trial_.origins.inputs[layer_].partial) return true;
    const Operation operation = trial_.result.selection.operation;
    const bool needs_all = operation == Operation::intersection || operation == Operation::clip;
    for (std::size_t other = 0; other < (needs_all ? others_.size() : 1); ++other)
      if (other != layer_ && !meets_layer(theirs, other)) return false;
    return original_.play[theirs] == 0;
  }

  bool meets_layer(FeatureIndex theirs, std::size_t other) {
    std::unique_ptr<Locator>& locator = others_[other];
    if (!locator) locator = std::make_unique<Locator>(trial_.geos, trial_.result.tables[other].shapes);
    const Box box = original_.shapes.bounds(theirs);
    return !locator->near(box).empty() && std::ranges::any_of(std::array{0, 1, 2}, [&](int dimension) {
      return locator->any_meets(box, trial_.geos.point_set_of(original_.shapes, theirs, dimension).get());
    });
  }

  const Trial& trial_;
  std::size_t layer_;
  const Table& source_;
  const Original& original_;
  std::vector<bool> is_paired_;
  std::vector<std::unique_ptr<Locator>> others_;
};

}  // namespace

void check_reading(const Trial& trial, std::size_t layer, Original& original) {
  const std::vector<Difference> found = ReadingCheck(trial, layer, original).run();
  if (found.empty()) return;
  if (original.is_text) {
    trial.findings.undecided.push_back(
        {found[0].features, found[0].what + "; OGR may take the file's dialect or CRS for another"});
  } else {
    trial.findings.differences.insert(trial.findings.differences.end(), found.begin(), found.end());
  }
  // The samples would only repeat it.
  original.is_known = false;
}

}  // namespace overlace::driver
