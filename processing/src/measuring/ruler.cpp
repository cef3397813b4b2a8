#include "measuring/ruler.hpp"

#include <algorithm>
#include <cmath>

#include "options/common_options.hpp"
#include "overlace/internal/arc_network.hpp"

namespace overlace::processing {
namespace {

// The size in the plane over the size on the ground, in the direction in which that is furthest from 1.
double exaggeration(const GroundScale& scale, double unit, int dimension) {
  if (dimension == 2) return unit * unit / scale.area;
  return unit * unit > scale.least * scale.most ? unit / scale.least : unit / scale.most;
}

}  // namespace

Ruler::Ruler(const Crs& crs, const Box& extent, const Arguments& arguments, Notes& notes)
    : crs_(crs), on_ground_(is_in_degrees(crs) || arguments[option::geodesic]) {
  if (on_ground_ && !(crs && crs->is_on_ellipsoid())) {
    throw UsageError(code::missing_crs,
                     "{option} needs a CRS that is tied to the globe; name one with {other}",
                     option::geodesic, option::assigned_crs);
  }
  if (is_in_degrees(crs) && !extent.empty() && std::max(-extent.min.y, extent.max.y) * crs->unit() > 90.01) {
    notes.warn(
        code::doubtful_coordinates,
        "the CRS is geographic, but y goes beyond 90 degrees, so sizes are measured in the plane; give "
        "the true CRS with {option}",
        option::assigned_crs);
    *this = Ruler();
  }
}

Ruler Ruler::with_arcs(std::shared_ptr<const ArcNetwork> arcs) const {
  Ruler copy = *this;
  copy.arcs_ = std::move(arcs);
  return copy;
}

Sizes Ruler::operator()(const Layer& layer, FeatureIndex feature) const {
  if (!arcs_) return as_drawn(layer, feature);
  Layer equivalent;
  arcs_->add_equivalent(layer, feature, equivalent);
  return as_drawn(equivalent, 0);
}

Sizes Ruler::as_drawn(const Layer& layer, FeatureIndex feature) const {
  if (!on_ground_) return planar_sizes(layer, feature);
  if (const std::optional<Sizes> sizes = crs_->ground_sizes(layer, feature)) return *sizes;
  const Point first = layer.path(feature, 0).points[0];
  throw Failure(
      code::doubtful_coordinates,
      "the shape at {x:.10g} {y:.10g} reaches off the globe in {crs}, so {option} cannot measure it", first.x,
      first.y, crs_->name(), option::geodesic);
}

bool Ruler::warn_of_distortion(const Layer& samples, Notes& notes) const {
  if (!may_distort()) return false;
  constexpr std::size_t points_per_path = 8;
  constexpr double tolerable = 0.02;
  double worst = 1;
  int worst_dimension = 0;
  for (FeatureIndex feature = 0; feature < samples.size(); ++feature) {
    if (samples.path_count(feature) == 0) continue;
    const Path path = samples.path(feature, 0);
    const int dimension = dimension_of(path.kind);
    for (std::size_t i = 0; dimension > 0 && i < path.points.size();
         i += path.points.size() / points_per_path + 1) {
      const std::optional<GroundScale> scale = crs_->scale_at(path.points[i]);
      const double here = scale ? exaggeration(*scale, crs_->unit(), dimension) : 1;
      if (std::abs(here - 1) > std::abs(worst - 1)) worst = here, worst_dimension = dimension;
    }
  }
  if (std::abs(worst - 1) <= tolerable) return false;
  notes.warn(
      code::distorted_sizes,
      "sizes are measured in the plane of {crs}, where {sizes} here are up to {percent:.0f}% too {error}; "
      "{option} measures on the ellipsoid",
      crs_->name(), worst_dimension == 2 ? "areas" : "lengths", 100 * std::abs(worst - 1),
      worst > 1 ? "large" : "small", option::geodesic);
  return true;
}

bool Ruler::warn_of_distortion(const Box& extent, int dimension, Notes& notes) const {
  if (extent.empty()) return false;
  const Point corners[] = {
      extent.min, {extent.max.x, extent.min.y}, extent.max, {extent.min.x, extent.max.y}};
  Layer sample;
  sample.add_feature();
  sample.add_path({dimension == 2 ? PathKind::shell : PathKind::line, corners});
  return warn_of_distortion(sample, notes);
}

}  // namespace overlace::processing
