#include "tools/coverage/coverage_job.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "measuring/map_units.hpp"
#include "overlace/internal/boxes.hpp"

namespace overlace::processing {
namespace {

// Three widths of a channel decide whether it is a crack. The rest is for its mesh, and for what closing it
// does to the places beside it.
constexpr double widths_that_matter = 16;

// From the ellipsoid's two radii of curvature.
GroundScaleAt ground_scale_of(const CoordinateSystem& crs) {
  const GeodesicMetric ellipsoid = crs.geodesic_metric();
  const double radians = crs.unit() * std::numbers::pi / 180;
  const double along_equator = ellipsoid.semi_major_axis * radians;
  const double squared_eccentricity = ellipsoid.flattening * (2 - ellipsoid.flattening);
  return [=](double y) {
    const double sine = std::sin(y * radians), w = std::sqrt(1 - squared_eccentricity * sine * sine);
    return Point{along_equator * std::abs(std::cos(y * radians)) / w,
                 along_equator * (1 - squared_eccentricity) / (w * w * w)};
  };
}

}  // namespace

CoverageJob::CoverageJob(const Inputs& inputs, const DistanceOption& gap_width, const Arguments& arguments)
    : extent_(inputs.survey(0).extent), magnitude_(magnitude_of_inputs(inputs)) {
  const Crs& crs = inputs.tables[0].crs;
  const Quantity width = arguments[gap_width];
  if (!is_in_degrees(crs) || (width && width.unit != Quantity::Unit::metres)) {
    gap_width_ = threshold_in_map_units(gap_width, width, arguments, crs, extent_);
    return;
  }
  gap_width_ = width.value;
  surface_ = Surface(crs);
  ground_scale_ = ground_scale_of(*crs);
}

std::vector<Box> CoverageJob::widened(std::span<const Box> boxes) const {
  std::vector<Box> windows;
  for (const Box& box : boxes)
    surface_.add_windows(detail::widened(box, 0x1p-36 * magnitude_), widths_that_matter * gap_width_,
                         windows);
  return windows;
}

// A wide overlap, a duplicate and a narrow feature are each judged as a whole. So the features near the batch
// need those near them in turn.
Surroundings CoverageJob::surroundings_of(const Batch& batch) const {
  Box own;
  if (!batch.is_whole())
    for (const Box& box : windows_around(batch.own().table->shapes)) own.add(box);
  if (own.empty()) return {batch, {}};
  std::vector<Box> boxes{own};
  batch.for_each_nearby(0, widened(boxes), [&](const Excerpt& near) {
    for (const Box& box : windows_around(near.table->shapes))
      if (!own.contains(box.min) || !own.contains(box.max)) boxes.push_back(box);
  });
  return {batch, widened(boxes)};
}

}  // namespace overlace::processing
