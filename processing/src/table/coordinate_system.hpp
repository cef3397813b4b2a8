// All that a tool may ask of a coordinate reference system. The GDAL driver answers with PROJ.
#pragma once
#include <memory>
#include <optional>
#include <string>

#include "overlace/internal/sizes.hpp"
#include "overlace/relate.hpp"

namespace overlace::processing {

// What the plane of the map is on the ground in one place.
struct GroundScale {
  // The metres that one unit of the map covers, in the directions in which they are fewest and most.
  double least, most;
  // The square metres that one square unit covers.
  double area;
};

// Safe to use from several threads.
class CoordinateSystem {
 public:
  virtual ~CoordinateSystem() = default;

  virtual std::string name() const = 0;
  // From which another process can make it again.
  virtual std::string wkt() const = 0;
  // Whether x and y are longitude and latitude.
  virtual bool is_geographic() const = 0;
  // The unit of x and y: in degrees if the system is geographic, and otherwise in metres.
  virtual double unit() const = 0;

  // Whether it is tied to an ellipsoid, as a building site's own grid is not. All that follow need that.
  virtual bool is_on_ellipsoid() const = 0;
  // Nothing for a point that is off the globe.
  virtual std::optional<GroundScale> scale_at(Point point) const = 0;
  // In metres on the ellipsoid, with each edge as it is drawn in the map. Nothing if the shape leaves the
  // globe.
  virtual std::optional<Sizes> ground_sizes(const Layer& layer, FeatureIndex feature) const = 0;
  // Its ellipsoid, in metres.
  virtual GeodesicMetric geodesic_metric() const = 0;
  // The same ground in degrees on that ellipsoid, with longitudes from -180 to 180, and back. An edge stays
  // within `tolerance` metres of its course. A feature that the other side cannot hold comes out empty.
  virtual Layer to_degrees(const Layer& shapes, double tolerance, const Control& control) const = 0;
  virtual Layer from_degrees(const Layer& shapes, double tolerance, const Control& control) const = 0;
};

// Null where it is unknown.
using Crs = std::shared_ptr<const CoordinateSystem>;

inline bool is_in_degrees(const Crs& crs) { return crs && crs->is_geographic(); }

}  // namespace overlace::processing
