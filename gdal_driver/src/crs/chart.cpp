// Only the centre is read from a projection's parameters. Whether it has a gap at the seam, what it makes of
// the poles and the antipode, and where it stops being one to one are found by trying it, so that there is
// no list of projections to keep.
#include "crs/chart.hpp"

#include <cpl_conv.h>
#include <cpl_error.h>
#include <ogr_spatialref.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "crs/longitudes.hpp"
#include "overlace/internal/box_cut.hpp"
#include "overlace/internal/globe.hpp"

namespace overlace::driver {
namespace {

// In degrees. PROJ lets a longitude pass the seam by 1e-12 radians before it changes sides.
constexpr double inside_seam = 1e-9;
// In degrees. Places this near an antipode are moved away from it. PROJ divides there by 1 + cos(c), whose
// rounding moves the image by 2 cm at this distance and grows with its inverse square.
constexpr double antipode_notch = 0.02;
// In metres. A conformal map runs to infinity, and coordinates beyond this would count as wild.
constexpr double furthest_image = 0x1p29;
// In metres. Images of nearly one place that lie further apart than this are on two sides of a gap.
constexpr double least_gap = 1000;

std::optional<double> parameter(const std::string& parameters, const std::string& name) {
  const std::size_t at = parameters.find("+" + name + "=");
  if (at == std::string::npos) return {};
  return CPLAtof(parameters.c_str() + at + name.size() + 2);
}

double centre_in(const std::string& parameters) {
  for (const char* name : {"lon_wrap", "lonc", "lon_0"})
    if (const auto value = parameter(parameters, name)) return *value;
  const auto zone = parameter(parameters, "zone");
  return zone ? 6 * *zone - 183 : 0;
}

}  // namespace

Chart::Chart(const OGRSpatialReference& crs) : in_degrees(crs.IsGeographic()) {
  if (!in_degrees && !crs.IsProjected()) return;
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  OGRSpatialReference flat(crs);
  if (flat.GetAxesCount() > 2) flat.DemoteTo2D(nullptr);
  flat.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  const std::shared_ptr<OGRSpatialReference> base(in_degrees ? flat.Clone() : flat.CloneGeogCS(),
                                                  OGRSpatialReference::DestroySpatialReference);
  if (!base) return;
  base->SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  base->SetCoordinateEpoch(crs.GetCoordinateEpoch());
  degrees_per_unit = degrees_per_unit_of(*base);
  char* text = nullptr;
  flat.exportToProj4(&text);
  parameters = text ? text : "";
  CPLFree(text);

  if (in_degrees) {
    ground = base;
    centre = parameter(parameters, "lon_wrap").value_or(0);
    metres_per_unit = metres_per_degree * degrees_per_unit;
    period_ = 360 / degrees_per_unit;
    return;
  }
  metres_per_unit = flat.GetLinearUnits();
  centre = centre_in(parameters);
  forward_ = Transformation(*base, flat);
  inverse_ = Transformation(flat, *base);
  if (!forward_) return;
  ground = base;
  const double centre_latitude = parameter(parameters, "lat_0").value_or(0);
  origin_ = forward_({centre / degrees_per_unit, centre_latitude / degrees_per_unit});
  if (std::isnan(origin_.x)) origin_ = {};
  survey_seam(centre_latitude);
  north_ = survey_pole(1);
  south_ = survey_pole(-1);
  survey_folds();
}

Point Chart::image_of(Point place) const {
  const Point image = forward_({place.x / degrees_per_unit, place.y / degrees_per_unit});
  return metres_apart(image, origin_) < furthest_image ? image : Point{NAN, NAN};
}

// NaN if either is.
double Chart::metres_apart(Point a, Point b) const {
  return std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y)) * metres_per_unit;
}

void Chart::survey_seam(double centre_latitude) {
  const double west = centre - 180, east = west + 360;
  const auto gap_at = [&](double latitude, double inside) {
    return metres_apart(image_of({west + inside, latitude}), image_of({east - inside, latitude}));
  };
  // One of two latitudes may be that of a singular point.
  has_gap_ = gap_at(11, inside_seam) > least_gap && gap_at(-37, inside_seam) > least_gap;
  if (!has_gap_) {
    west_side_ = east_side_ = std::remainder(east, 360);
    if (std::abs(centre_latitude) < 90 && gap_at(-centre_latitude, antipode_notch) > 1000 * least_gap)
      antipode = -centre_latitude;
    return;
  }
  const auto side = [&](double longitude, double inside) {
    return metres_apart(image_of({longitude, 11}), image_of({inside, 11})) < 1 ? longitude : inside;
  };
  west_side_ = side(west, west + inside_seam);
  east_side_ = side(east, east - inside_seam);
  const double width = gap_at(11, inside_seam);
  if (std::abs(width - gap_at(-37, inside_seam)) < 1e-3)
    period_ = std::abs(image_of({east_side_, 11}).x - image_of({west_side_, 11}).x);
}

Chart::Pole Chart::survey_pole(double sign) const {
  const Point image = image_of({centre, 90 * sign});
  if (metres_apart(image, image_of({centre + 90, 90 * sign})) < 1) return {true, 90 * sign, image};
  const double near = (90 - 1e-6) * sign;
  const bool converges =
      metres_apart(image_of({centre, near}), image_of({centre, (90 - 1e-5) * sign})) < least_gap;
  return {converges, std::isnan(image.x) ? near : 90 * sign, {}};
}

// Within a tenth of a degree, as some inverses are only approximate. A fold is off by far more.
bool Chart::comes_back(Point image, Point place) const {
  const Point back = inverse_(image);
  const double east = std::remainder(back.x * degrees_per_unit - place.x, 360);
  return std::abs(east) * std::cos(place.y * std::numbers::pi / 180) < 0.1 &&
         std::abs(back.y * degrees_per_unit - place.y) < 0.1;
}

// Far from their centres, some projections give numbers that belong to another place. Trying the way back
// doubles the cost, so it is done only in the cells of the globe at whose corners it fails.
void Chart::survey_folds() {
  if (!inverse_ || std::isnan(inverse_(origin_).x)) return;
  for (int column = 0; column <= columns; ++column) {
    for (int row = 0; row <= rows; ++row) {
      const Point place{centre + std::clamp(column * cell_degrees - 180.0, -179.0, 179.0),
                        std::clamp(row * cell_degrees - 90.0, -89.0, 89.0)};
      if (comes_back(image_of(place), place)) continue;
      for (const int x : {std::max(column - 1, 0), std::min(column, columns - 1)})
        for (const int y : {std::max(row - 1, 0), std::min(row, rows - 1)}) may_fold_.set(y * columns + x);
    }
  }
}

// The place that PROJ is asked for in this one's stead.
Point Chart::projectable(Point place) const {
  const double west = centre - 180, east = west + 360;
  if (const double depth = antipode ? antipode_notch - std::abs(place.y - *antipode) : 0; depth > 0)
    place.x = std::clamp(place.x, west + depth, east - depth);
  if (place.x <= west)
    place.x = west_side_;
  else if (place.x >= east)
    place.x = east_side_;
  if (std::abs(place.y) == 90) place.y = (place.y > 0 ? north_ : south_).latitude;
  return place;
}

void Chart::project(std::span<Point> places) const {
  const auto in_units = [&](Point place) {
    return Point{place.x / degrees_per_unit, place.y / degrees_per_unit};
  };
  if (in_degrees) {
    for (Point& place : places) place = in_units(place);
    return;
  }
  thread_local std::vector<Point> images;
  images.clear();
  for (const Point place : places) images.push_back(in_units(projectable(place)));
  forward_.apply(images);
  for (std::size_t i = 0; i < places.size(); ++i) {
    const Point place = places[i];
    bool held = metres_apart(images[i], origin_) < furthest_image;
    if (std::abs(place.y) == 90) {
      const Pole& pole = place.y > 0 ? north_ : south_;
      images[i] = pole.image.value_or(images[i]);
      held = pole.held;
    } else if (held && !(has_gap_ && std::abs(place.x - centre) > 180 - seam_slack)) {
      const int column =
          std::clamp(static_cast<int>((place.x - centre + 180) / cell_degrees), 0, columns - 1);
      const int row = std::clamp(static_cast<int>((place.y + 90) / cell_degrees), 0, rows - 1);
      held = !may_fold_[row * columns + column] || comes_back(images[i], place);
    }
    places[i] = held ? images[i] : Point{NAN, NAN};
  }
}

// Rounding may have put a point of the map's rim outside it, by up to a metre or two.
Point Chart::locate_on_rim(Point point) const {
  for (const double inward : {1e-12, 1e-10, 1e-8, 1e-7}) {
    Point place = inverse_({std::lerp(point.x, origin_.x, inward), std::lerp(point.y, origin_.y, inward)});
    if (std::isnan(place.x)) continue;
    if (has_gap_ && std::abs(std::remainder(place.x * degrees_per_unit - centre, 360)) > 180 - 1e-3)
      place.x = (centre + std::copysign(180, point.x - origin_.x)) / degrees_per_unit;
    return place;
  }
  return {NAN, NAN};
}

void Chart::locate(std::span<Point> points) const {
  if (in_degrees) {
    for (Point& point : points) point = {point.x * degrees_per_unit, point.y * degrees_per_unit};
    return;
  }
  thread_local std::vector<Point> places;
  places.assign(points.begin(), points.end());
  inverse_.apply(places);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Point found = std::isnan(places[i].x) ? locate_on_rim(points[i]) : places[i];
    Point& place = points[i] = {found.x * degrees_per_unit, found.y * degrees_per_unit};
    // Both sides of the seam must give the same longitude to the last bit, or they would not join again.
    if (has_gap_ && std::abs(std::remainder(place.x - centre, 360)) > 180 - seam_slack)
      place.x = centre == 0 ? std::copysign(180, place.x) : std::remainder(centre + 180, 360);
  }
}

double Chart::seam_shift_for(const Box& extent) const {
  if (in_degrees || period_ == 0 || extent.empty()) return 0;
  return 180 + western_limit({{extent.min.x - origin_.x, 0}, {extent.max.x - origin_.x, 0}}, 360 / period_);
}

Box Chart::widened(const Box& box, double metres) const {
  const double margin = metres / metres_per_unit;
  Box wide{{box.min.x - margin, box.min.y - margin}, {box.max.x + margin, box.max.y + margin}};
  if (!in_degrees) return wide;
  const double pole = period_ / 4;
  wide.min.y = std::clamp(wide.min.y, -pole, pole);
  wide.max.y = std::clamp(wide.max.y, -pole, pole);
  const double along = margin / std::cos(std::max(-wide.min.y, wide.max.y) / pole * std::numbers::pi / 2);
  wide.min.x = box.min.x - along;
  wide.max.x = box.max.x + along;
  if (wide.max.x - wide.min.x >= period_) wide.min.x = -period_ / 2, wide.max.x = period_ / 2;
  return wide;
}

std::vector<Box> Chart::with_copies(std::vector<Box> boxes) const {
  for (std::size_t i = 0, count = period_ > 0 ? boxes.size() : 0; i < count; ++i) {
    for (const double shift : {-period_, period_})
      boxes.push_back({{boxes[i].min.x + shift, boxes[i].min.y}, {boxes[i].max.x + shift, boxes[i].max.y}});
  }
  merge_boxes(boxes);
  return boxes;
}

std::optional<Point> Chart::twin(Point point) const {
  if (period_ == 0) return {};
  if (in_degrees && (point.x == 0 || point.x == period_)) return Point{period_ - point.x, point.y};
  if (std::abs(std::abs(point.x - origin_.x) - period_ / 2) * metres_per_unit > 0.01) return {};
  return Point{2 * origin_.x - point.x, point.y};
}

}  // namespace overlace::driver
