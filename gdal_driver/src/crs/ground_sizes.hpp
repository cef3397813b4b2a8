// Lengths and areas on an ellipsoid, of paths whose edges run as they are drawn in a map.
#pragma once
#include <geodesic.h>

#include "crs/chart.hpp"
#include "table/coordinate_system.hpp"

namespace overlace::driver {

// For one thread at a time. A copy is independent.
class GroundSizes {
 public:
  // The CRS is geographic or projected.
  explicit GroundSizes(const OGRSpatialReference& crs);

  // Nothing off the globe.
  std::optional<processing::GroundScale> scale_at(Point point) const;
  // A line's length or the area within a ring, in metres. NaN if the path leaves the globe.
  double size_of(const Path& path) const;

  const Chart& chart() const { return chart_; }
  const geod_geodesic& ellipsoid() const { return ellipsoid_; }

 private:
  // The metres east and north that one unit of the map covers, along x and along y.
  using Jacobian = std::array<Point, 2>;

  Point metres_per_radian(double latitude) const;
  double zone_area(double latitude) const;
  std::optional<Jacobian> jacobian_at(Point point) const;
  double size_in_degrees(const Path& path) const;
  double projected_size(const Path& path) const;
  double area_from_signed(double area, const Path& ring) const;

  Chart chart_;
  geod_geodesic ellipsoid_{};
  double squared_eccentricity_, radians_per_unit_;
};

}  // namespace overlace::driver
