#include "layers/input/checks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "crs/longitudes.hpp"
#include "layers/input/collector.hpp"
#include "options/common_options.hpp"
#include "overlace/internal/ring_nesting.hpp"

namespace overlace::driver {
namespace {

// As powers of two. No CRS in metres or feet reaches 2^29, and nothing that is mapped reaches 2^60.
constexpr int exponent_bias = 1023, least_wild = 29, surely_wild = 60, suspect_gap = 12, ruinous_gap = 24;

double magnitude_of(Point p) { return std::max(std::abs(p.x), std::abs(p.y)); }
double magnitude_of(const Box& box) {
  return box.empty() ? 0 : std::max(magnitude_of(box.min), magnitude_of(box.max));
}
int biased_exponent(double magnitude) {
  return static_cast<int>(std::bit_cast<std::uint64_t>(magnitude) >> 52);
}

std::string name_features(const Table& source, const std::vector<std::string>& ids) {
  return fmt::format("{}, feature{} {}", source.name, ids.size() > 1 ? "s" : "", list_names(ids, 20));
}

// `half` is 180 degrees, in the units of the points.
bool jumps(Point from, Point to, double half) {
  if (std::abs(to.x - from.x) <= half) return false;
  // Edges along the rim of a world map are meant as they are.
  const auto on_rim = [&](Point p) {
    return std::abs(std::abs(p.x) / half - 1) < 1e-4 || std::abs(p.y) > 0.4999 * half;
  };
  return std::abs(to.x - from.x) != 2 * half && (!on_rim(from) || !on_rim(to));
}

}  // namespace

void check_longitudes(const Table& source, const Box& extent, double degrees_per_unit, Notes& notes) {
  if (extent.empty()) return;
  if (!is_on_globe(extent, degrees_per_unit)) {
    notes.warn(code::doubtful_coordinates,
               "{input} has a geographic CRS, but coordinates that are not on the globe; if the CRS is "
               "wrong, {option} replaces it",
               source.name, option::assigned_crs);
    return;
  }
  const double half = 180 / degrees_per_unit;
  if (extent.max.x - extent.min.x <= half) return;
  std::vector<std::string> ids;
  for (FeatureIndex feature = 0; feature < source.shapes.size(); ++feature) {
    bool found = false;
    for (std::size_t i = 0; i < source.shapes.path_count(feature); ++i)
      for_each_segment(source.shapes.path(feature, i),
                       [&](Point from, Point to) { found |= jumps(from, to, half); });
    if (found) ids.push_back(std::to_string(source.ids[feature]));
  }
  if (!ids.empty())
    notes.warn(code::doubtful_coordinates,
               "{ids}: an edge jumps the antimeridian, and is taken to run the long way round, as drawn; "
               "with {option} geodesic it runs the short way",
               name_features(source, ids), option::edges);
}

bool WildCoordinates::possible_in(const Box& extent) {
  return biased_exponent(magnitude_of(extent)) >= exponent_bias + least_wild;
}

void WildCoordinates::survey(const Layer& layer) {
  for (const Point point : layer.points()) ++by_exponent_[biased_exponent(magnitude_of(point))];
}

void WildCoordinates::check(Table& source, const ReadOptions& options, Notes& notes) const {
  if (options.keep_wild) return;
  // The map ends at the first wide gap among the magnitudes. Zero fits any map.
  int tame = 0;
  for (int exponent = 1; exponent < static_cast<int>(by_exponent_.size()); ++exponent) {
    if (by_exponent_[exponent] == 0) continue;
    if (tame > 0 && exponent >= exponent_bias + least_wild && exponent - tame >= suspect_gap) break;
    tame = exponent;
  }
  if (std::all_of(by_exponent_.begin() + tame + 1, by_exponent_.end(), std::logical_not())) return;
  const auto sum = [](auto first, auto last) { return std::accumulate(first, last, std::size_t{0}); };
  const auto gap = by_exponent_.begin() + tame + 1;
  const bool stray = sum(gap, by_exponent_.end()) * 10 <= sum(by_exponent_.begin(), gap);

  std::vector<bool> keep(source.shapes.size(), true);
  std::vector<std::string> suspects;
  double largest = 0;
  for (FeatureIndex feature = 0; feature < keep.size(); ++feature) {
    const double magnitude = magnitude_of(source.shapes.bounds(feature));
    const int exponent = biased_exponent(magnitude);
    if (exponent <= tame) continue;
    keep[feature] = exponent - tame < ruinous_gap || (!stray && exponent < exponent_bias + surely_wild);
    if (keep[feature]) {
      suspects.push_back(std::to_string(source.ids[feature]));
      largest = std::max(largest, magnitude);
    } else {
      fail_feature(
          source.name, source.ids[feature],
          fmt::format("a wild coordinate, {:g}, would coarsen the grid for all else to about {:.2g}; "
                      "--keep-wild-coordinates accepts that",
                      magnitude, magnitude * 0x1p-44),
          options, notes);
    }
  }
  if (!suspects.empty())
    notes.warn(code::doubtful_coordinates,
               "{suspects}: a wild coordinate, {largest:g}, coarsens the grid for all else to about {p:.2g}",
               name_features(source, suspects), largest, largest * 0x1p-44);
  keep_rows(source, keep);
}

}  // namespace overlace::driver
