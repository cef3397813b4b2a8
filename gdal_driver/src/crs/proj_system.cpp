#include "crs/proj_system.hpp"

#include <fmt/core.h>
#include <ogr_spatialref.h>

#include <cmath>
#include <mutex>
#include <numbers>

#include "crs/ground_sizes.hpp"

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
    name_ = definition.GetName() ? definition.GetName() : "an unnamed CRS";
    const char *authority = definition.GetAuthorityName(nullptr),
               *code = definition.GetAuthorityCode(nullptr);
    if (authority && code) name_ += fmt::format(" ({}:{})", authority, code);
  }

  const OGRSpatialReference* definition() const { return definition_.get(); }

  std::string name() const override { return name_; }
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
};

}  // namespace

processing::Crs make_crs(const OGRSpatialReference& definition) {
  return std::make_shared<ProjSystem>(definition);
}

const OGRSpatialReference* definition_of(const processing::Crs& crs) {
  return crs ? dynamic_cast<const ProjSystem&>(*crs).definition() : nullptr;
}

}  // namespace overlace::driver
