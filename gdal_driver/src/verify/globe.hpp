// Coordinates and the ground that they stand for, from OGR and PROJ alone.
#pragma once
#include <ogr_spatialref.h>

#include <array>
#include <optional>

#include "layers/types.hpp"

namespace overlace::driver {

// From one CRS to another, a point at a time.
class PointTransform {
 public:
  PointTransform(const Crs& from, const Crs& to);
  // Nothing where PROJ fails.
  std::optional<Point> operator()(Point point) const;

 private:
  bool is_identity_;
  std::shared_ptr<OGRCoordinateTransformation> transformation_;
};

// The plane of a CRS.
class MapPlane {
 public:
  // Bounds on the metres that one unit covers, over all directions.
  struct Scale {
    double least, most;
  };

  // `extent` is that of the shapes in it.
  MapPlane(const Crs& crs, const Box& extent);

  std::optional<Scale> scale_at(Point point) const;
  // In metres through the globe, so no seam counts. Infinite if either is not on it.
  double distance(Point a, Point b) const;
  // The point, and those that lie a whole turn of the globe to its sides.
  std::vector<Point> aliases(Point point) const;
  // Whether a disc reaches beyond the map's rim, where PROJ gives the ground that is drawn at the other side.
  bool passes_rim(Point centre, double radius) const;

 private:
  std::optional<std::array<double, 3>> position(Point point) const;

  Crs geographic_;
  PointTransform to_angles_, from_angles_;
  double radians_per_unit_, radius_, step_;
  double period_ = 0;
};

// The width of the world in a geographic CRS: 360, if it is in degrees.
double full_turn(const Crs& crs);

// Adds the feature to `out` with vertices along the geodesics between its own, and with longitudes that run
// on across the antimeridian. A ring around a pole is closed there. The CRS is geographic.
void add_along_geodesics(const Layer& shapes, FeatureIndex feature, const Crs& crs, Layer& out);
// How far those edges may lie from the geodesics, in metres.
constexpr double geodesic_chord_error = 0.25;

}  // namespace overlace::driver
