// Counts, lengths and areas.
#pragma once
#include <array>

#include "overlace/overlay.hpp"
#include "run/job.hpp"

struct geod_geodesic;

namespace overlace::driver {

// By dimension: the number of points, the length of lines, the area of polygons.
using Sizes = std::array<double, 3>;

inline void add_sizes(Sizes& sum, const Sizes& sizes, double times = 1) {
  for (std::size_t dimension = 0; dimension < sum.size(); ++dimension)
    sum[dimension] += times * sizes[dimension];
}

// The highest dimension that has a size.
inline int top_dimension(const Sizes& sizes) { return sizes[2] > 0 ? 2 : sizes[1] > 0 ? 1 : 0; }

// The same to the last bit in whatever order the terms come.
double ordered_sum(std::span<double> terms);

// The same for terms that come one by one. It keeps the top 64 bits or more of the largest, in digits at
// fixed places that never carry (after Demmel and Nguyen, "Fast Reproducible Floating-Point Summation",
// 2013).
class RepeatableSum {
 public:
  // Fewer than 2^31 times.
  void add(double term);
  double value() const;

 private:
  static constexpr int digit_bits = 32, overflowed = 1000;
  std::array<std::int64_t, 3> digits_{};  // the highest first
  int top_ = -overflowed;                 // its place
};

// In the units of the coordinates.
Sizes planar_sizes(const Layer& layer, FeatureIndex feature);

// Measures along geodesics, in metres, if the CRS is geographic, and otherwise in the plane.
class Ruler {
 public:
  Ruler() = default;
  // For shapes within `extent`. Warns and measures in the plane if those cannot be latitudes.
  Ruler(const Crs& crs, const Box& extent, Notes& notes);

  Sizes operator()(const Layer& layer, FeatureIndex feature) const;

 private:
  double geodesic_size(const Path& path) const;

  std::shared_ptr<geod_geodesic> ellipsoid_;
  double degrees_per_unit_ = 1, surface_ = 0;
};

// Each row's sizes.
std::vector<Sizes> measure_rows(const Rows& rows, const Ruler& ruler, const Control& control);

// The sizes of whole features, or groups, as sums over the pieces into which the overlay cuts them.
// Shares of these add up to one, whatever rounding, repair, merging or geodesics do to the pieces.
class FeatureSizes {
 public:
  explicit FeatureSizes(std::size_t layers) : numbers(layers), sums_(layers) {}

  // Some or all of the rows of Question::pieces().
  void add(const Rows& pieces, const Ruler& ruler, const Control& control);
  Sizes operator()(std::size_t layer, FeatureIndex feature) const;

  // By layer, unless empty: what the features that are asked for were called among the pieces.
  std::vector<std::vector<FeatureIndex>> numbers;

 private:
  std::vector<std::array<std::vector<RepeatableSum>, 3>> sums_;  // by layer, dimension and feature
};

}  // namespace overlace::driver
