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
  FeatureSizes(const Overlay& overlay, std::size_t layers, Selection selection, const Ruler& ruler,
               const Control& control);

  const Sizes& operator()(std::size_t layer, FeatureIndex feature) const;

 private:
  std::vector<std::vector<Sizes>> sizes_;
};

}  // namespace overlace::driver
