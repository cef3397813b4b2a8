// The sizes of rows and of whole features, on the ellipsoid where the CRS is geographic.
#pragma once
#include "job/job.hpp"
#include "overlace/internal/own_sizes.hpp"
#include "overlace/overlay.hpp"

struct geod_geodesic;

namespace overlace::driver {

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
std::vector<OwnSizes> measure_rows(const Rows& rows, const Ruler& ruler, const Control& control);

// The sizes of whole features, or groups, as sums over the pieces into which the overlay cuts them.
// Shares of these add up to one, whatever rounding, repair, merging or geodesics do to the pieces.
class FeatureSizes {
 public:
  explicit FeatureSizes(std::size_t layers) : numbers(layers), sums_(layers) {}

  // Some or all of the rows of Question::pieces(). A sign of -1 takes rows away again.
  void add(const Rows& pieces, const Ruler& ruler, const Control& control, double sign = 1);
  Sizes operator()(std::size_t layer, FeatureIndex feature) const;

  // By layer, unless empty: what the features that are asked for were called among the pieces.
  std::vector<std::vector<FeatureIndex>> numbers;

 private:
  std::vector<std::array<std::vector<RepeatableSum>, 3>> sums_;  // by layer, dimension and feature
};

}  // namespace overlace::driver
