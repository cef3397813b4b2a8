#include "crs/proj_system.hpp"

#include <fmt/core.h>
#include <ogr_spatialref.h>

#include <cmath>
#include <mutex>
#include <numbers>

#include "crs/ground_sizes.hpp"
#include "crs/reprojection.hpp"
#include "diagnostics/errors.hpp"

namespace overlace::driver {
namespace {

class ProjSystem final : public processing::CoordinateSystem {
 public:
  explicit ProjSystem(const OGRSpatialReference& definition)
      : definition_(definition.Clone()),
        is_geographic_(definition.IsGeographic()),
        is_projected_(definition.IsProjected()) {
    unit_ =
        is_geographic_ ? definition.GetAngularUnits() * 180 / std::numbers::pi : definition.GetLinearUnits();
    if (std::abs(unit_ - 1) < 1e-9) unit_ = 1;
    name_ = definition.GetName() ? definition.GetName() : "unknown";
    if (name_ == "unknown") name_ = "an unnamed CRS";
    const char *authority = definition.GetAuthorityName(nullptr),
               *code = definition.GetAuthorityCode(nullptr);
    if (authority && code) name_ += fmt::format(" ({}:{})", authority, code);
  }

  const OGRSpatialReference* definition() const { return definition_.get(); }

  std::string name() const override { return name_; }
  std::string wkt() const override {
    const std::lock_guard lock(mutex_);
    const char* const options[] = {"FORMAT=WKT2_2019", nullptr};
    char* text = nullptr;
    definition_->exportToWkt(&text, options);
    std::string copy = text ? text : "";
    CPLFree(text);
    return copy;
  }
  bool is_geographic() const override { return is_geographic_; }
  double unit() const override { return unit_; }
  bool is_on_ellipsoid() const override { return is_geographic_ || is_projected_; }

  std::optional<processing::GroundScale> scale_at(Point point) const override {
    return borrow()->scale_at(point);
  }

  std::optional<Sizes> ground_sizes(const Layer& layer, FeatureIndex feature) const override {
    const Borrowed ground = borrow();
    const Sizes sizes =
        sum_over_paths(layer, feature, [&](const Path& path) { return ground->size_of(path); });
    return std::isnan(sizes[1] + sizes[2]) ? std::nullopt : std::optional(sizes);
  }

  GeodesicMetric geodesic_metric() const override {
    const geod_geodesic ellipsoid = borrow()->ellipsoid();
    return {ellipsoid.a, ellipsoid.f, [ellipsoid](Point from, Point to) {
              GeodesicMetric::Course course{};
              geod_inverse(&ellipsoid, from.y, from.x, to.y, to.x, &course.distance, &course.start_azimuth,
                           &course.end_azimuth);
              return course;
            }};
  }

  Layer to_degrees(const Layer& shapes, double tolerance, const Control& control) const override {
    return reprojected(shapes, true, tolerance, control);
  }
  Layer from_degrees(const Layer& shapes, double tolerance, const Control& control) const override {
    return reprojected(shapes, false, tolerance, control);
  }

 private:
  struct Release {
    void operator()(OGRSpatialReference* definition) const { definition->Release(); }
  };
  struct GiveBack {
    const ProjSystem* lender;
    void operator()(GroundSizes* ground) const {
      const std::lock_guard lock(lender->mutex_);
      lender->idle_.emplace_back(ground);
    }
  };
  using Borrowed = std::unique_ptr<GroundSizes, GiveBack>;

  Layer reprojected(const Layer& shapes, bool to_degrees, double tolerance, const Control& control) const {
    std::optional<Reprojection>& way = to_degrees ? to_degrees_ : from_degrees_;
    if (const std::lock_guard lock(mutex_); !way) {
      OGRSpatialReference degrees;
      degrees.CopyGeogCSFrom(definition_.get());
      if (std::abs(degrees.GetAngularUnits() * 180 / std::numbers::pi - 1) > 1e-9)
        degrees.SetAngularUnits(SRS_UA_DEGREE, std::numbers::pi / 180);
      degrees.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
      to_degrees ? way.emplace(*definition_, degrees) : way.emplace(degrees, *definition_);
    }
    if (!way->is_possible()) {
      throw processing::Failure(processing::code::cannot_reproject,
                                "PROJ knows no way between {crs} and its longitudes and latitudes", name_);
    }
    detail::Workers workers(control);
    return way->apply(shapes, {.tolerance = tolerance}, workers).shapes;
  }

  // PROJ's objects serve one thread at a time, so each caller borrows one of its own.
  Borrowed borrow() const {
    const std::lock_guard lock(mutex_);
    if (idle_.empty()) {
      idle_.reserve(++made_);
      return {new GroundSizes(*definition_), {this}};
    }
    Borrowed ground(idle_.back().release(), {this});
    idle_.pop_back();
    return ground;
  }

  std::unique_ptr<OGRSpatialReference, Release> definition_;
  bool is_geographic_, is_projected_;
  double unit_;
  std::string name_;
  mutable std::mutex mutex_;
  mutable std::vector<std::unique_ptr<GroundSizes>> idle_;
  mutable std::size_t made_ = 0;
  mutable std::optional<Reprojection> to_degrees_, from_degrees_;
};

}  // namespace

processing::Crs make_crs(const OGRSpatialReference& definition) {
  return std::make_shared<ProjSystem>(definition);
}

const OGRSpatialReference* definition_of(const processing::Crs& crs) {
  return crs ? dynamic_cast<const ProjSystem&>(*crs).definition() : nullptr;
}

}  // namespace overlace::driver
