// How a CRS lays its own datum's globe out in the plane.
#pragma once
#include <bitset>
#include <optional>
#include <string>

#include "crs/transformation.hpp"

namespace overlace::driver {

// For one thread at a time. A copy is independent. Places are in degrees, as in overlace/internal/globe.hpp.
class Chart {
 public:
  explicit Chart(const OGRSpatialReference& crs);

  // As SourceMap::locate() and TargetMap::project(), whose `west` is centre - 180 unless `in_degrees`.
  void locate(std::span<Point> points) const;
  void project(std::span<Point> places) const;
  bool can_locate() const { return in_degrees || inverse_; }

  // For a cylindrical map: how many degrees east its seam must move, to hold shapes that run past its side.
  double seam_shift_for(const Box& extent) const;
  // The width of the world along x, if the map repeats, or 0.
  double period() const { return period_; }

  // With about this margin on the ground, but not beyond a pole.
  Box widened(const Box& box, double metres) const;
  // The boxes, and their copies a whole turn of the globe to each side. No two of them meet.
  std::vector<Box> with_copies(std::vector<Box> boxes) const;
  // For a point on a side of the map, the same place on the other side.
  std::optional<Point> twin(Point point) const;

  // The geographic CRS of its places, or null if it is neither geographic nor projected.
  std::shared_ptr<const OGRSpatialReference> ground;
  std::string parameters;       // as a PROJ string
  bool in_degrees = false;      // or in another unit of angle
  double degrees_per_unit = 1;  // of `ground`
  double metres_per_unit = 1;
  double centre = 0;  // its longitude
  std::optional<double> antipode;

 private:
  struct Pole {
    bool held = false;
    double latitude = 0;         // the nearest that PROJ takes
    std::optional<Point> image;  // if it is one point
  };
  static constexpr int cell_degrees = 15, columns = 360 / cell_degrees, rows = 180 / cell_degrees;

  void survey_seam(double centre_latitude);
  Pole survey_pole(double sign) const;
  void survey_folds();
  Point image_of(Point place) const;
  double metres_apart(Point a, Point b) const;
  bool comes_back(Point image, Point place) const;
  Point projectable(Point place) const;
  Point locate_on_rim(Point point) const;

  Transformation forward_, inverse_;
  Point origin_{};           // the image of its centre
  bool has_gap_ = false;     // at the seam
  double west_side_ = -180;  // the longitudes that PROJ takes to the seam's two sides
  double east_side_ = 180;
  double period_ = 0;
  Pole north_, south_;
  std::bitset<std::size_t{columns} * rows> may_fold_;
};

}  // namespace overlace::driver
