#include "measuring/surface.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "measuring/map_units.hpp"
#include "overlace/internal/boxes.hpp"
#include "overlace/internal/globe.hpp"

namespace overlace::processing {
namespace {

constexpr double radians_in_degree = std::numbers::pi / 180, millimetre = 1e-3;

}  // namespace

Surface::Surface(Crs crs) : crs_(std::move(crs)), metric_(crs_->geodesic_metric()) {}

std::shared_ptr<const Layer> Surface::shapes_of(const SharedTable& table, const Control& control) const {
  if (!moves_shapes()) return {table, &table->shapes};
  auto moved = std::make_shared<const Layer>(crs_->to_degrees(table->shapes, millimetre, control));
  for (FeatureIndex feature = 0; feature < moved->size(); ++feature) {
    if (moved->path_count(feature) > 0 || table->shapes.path_count(feature) == 0) continue;
    throw Failure(code::doubtful_coordinates,
                  "{input}: feature {feature} is not on the globe in {crs}, so it cannot be measured there",
                  table->name, table->ids[feature], crs_->name());
  }
  return moved;
}

double Surface::distance_of(const Option& option, Quantity distance, const Crs& crs) const {
  if (metric_ && distance.unit == Quantity::Unit::metres) return distance.value;
  const double in_map = in_map_units(option, distance, crs);
  return metric_ ? in_map * crs->unit() * (crs->is_geographic() ? metres_per_degree : 1) : in_map;
}

// On the ellipsoid, no meridian curves more than at the equator, and no parallel is shorter than on the
// sphere around it. So a way of some length crosses no more degrees than it would there.
void Surface::add_windows(const Box& box, double distance, std::vector<Box>& windows) const {
  if (box.empty()) return;
  // A distance that rounds to the limit may truly be a little longer.
  distance *= 1 + 1e-9;
  if (!metric_) return windows.push_back(detail::widened(box, distance));
  // A projection may put neighbouring places anywhere.
  if (!crs_->is_geographic()) return windows.push_back(detail::widened(box, HUGE_VAL));
  const double radians_per_unit = crs_->unit() * radians_in_degree, turn = 360 / crs_->unit();
  const double along_equator = distance / metric_->semi_major_axis / radians_per_unit + 1e-12;
  const double rise = along_equator / std::pow(1 - metric_->flattening, 2);
  const double latitude = (std::max(-box.min.y, box.max.y) + rise) * radians_per_unit;
  const double run = latitude < std::numbers::pi / 2 ? along_equator / std::cos(latitude) : HUGE_VAL;
  for (const double shift : {-2 * turn, -turn, 0.0, turn, 2 * turn})
    windows.push_back(
        {{box.min.x + shift - run, box.min.y - rise}, {box.max.x + shift + run, box.max.y + rise}});
}

double Surface::spacing(const Box& extent, std::size_t features) const {
  const double side = std::max(extent.max.x - extent.min.x, extent.max.y - extent.min.y);
  const double step = side / std::sqrt(static_cast<double>(features));
  if (!metric_) return step;
  return step * crs_->unit() * (crs_->is_geographic() ? metric_->semi_major_axis * radians_in_degree : 1);
}

}  // namespace overlace::processing
