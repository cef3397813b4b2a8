// A point goes from its chart to its own datum's globe, from there to the target's, and onto the target's
// chart. PROJ takes the same three steps; apart, they show where an edge passes a seam or a pole.
#include "crs/reprojection.hpp"

#include <cpl_error.h>
#include <ogr_spatialref.h>

#include <algorithm>

#include "crs/datum_shift.hpp"
#include "crs/longitudes.hpp"
#include "overlace/internal/box_cut.hpp"
#include "overlace/internal/boxes.hpp"
#include "overlace/internal/ring_nesting.hpp"

namespace overlace::driver {
namespace {

// The parameters without those that name a datum or its ellipsoid.
std::string projection_in(const std::string& parameters) {
  return parameters.substr(0, std::min({parameters.find("+datum"), parameters.find("+ellps"),
                                        parameters.find("+a="), parameters.find("+R=")}));
}

// A copy of a path, to be changed.
struct OwnPath {
  PathKind kind;
  std::vector<Point> points = {};
  std::vector<double> z = {}, m = {};

  OwnPath(const Path& path, const JunctionFinder* junctions) : kind(path.kind) {
    std::vector<JunctionFinder::Junction> found;
    const std::size_t count = path.points.size();
    points.reserve(count);
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t next = (i + 1) % count;
      const auto add = [&](Point point, double share) {
        points.push_back(point);
        if (!path.z.empty()) z.push_back(share > 0 ? std::lerp(path.z[i], path.z[next], share) : path.z[i]);
        if (!path.m.empty()) m.push_back(share > 0 ? std::lerp(path.m[i], path.m[next], share) : path.m[i]);
      };
      add(path.points[i], 0);
      if (!junctions || (next == 0 && kind < PathKind::shell) || path.points[i] == path.points[next])
        continue;
      junctions->find(path.points[i], path.points[next], found);
      for (const auto& junction : found) add(junction.point, junction.share);
    }
  }

  void move_heights(const Transformation& direct) {
    std::vector<Point> moved = points;
    std::vector<double> heights = z;
    for (double& height : heights) height = std::isnan(height) ? 0 : height;
    direct.apply(moved, heights.data());
    for (std::size_t i = 0; i < z.size(); ++i) {
      if (std::isnan(moved[i].x)) throw OffMap(false, points[i]);
      if (!std::isnan(z[i])) z[i] = heights[i];
    }
  }

  void move_points(const Transformation& direct) {
    for (Point& point : points) {
      const Point image = direct(point);
      if (std::isnan(image.x)) throw OffMap(false, point);
      point = image;
    }
  }
};

}  // namespace

struct ChartAsSource final : SourceMap {
  Chart chart;
  Transformation shift;  // to the target's globe, if that is another
  double target_degrees = 1;

  explicit ChartAsSource(const OGRSpatialReference& crs) : chart(crs) {
    metres_per_unit = chart.metres_per_unit;
  }
  void locate(std::span<Point> points) const override {
    chart.locate(points);
    if (!shift) return;
    thread_local std::vector<Point> given, shifted;
    given.clear();
    for (const Point place : points) {
      // Both spellings of a meridian must be shifted alike.
      const double longitude = std::remainder(place.x, 360);
      given.push_back(
          {(longitude == -180 ? 180 : longitude) / chart.degrees_per_unit, place.y / chart.degrees_per_unit});
    }
    shift.apply(shifted = given);
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (shifted[i] != given[i] || target_degrees != chart.degrees_per_unit)
        points[i] = {shifted[i].x * target_degrees, shifted[i].y * target_degrees};
    }
  }
};

struct ChartAsTarget final : TargetMap {
  Chart chart;

  explicit ChartAsTarget(const OGRSpatialReference& crs) : chart(crs) {
    west = chart.centre - 180;
    metres_per_unit = chart.metres_per_unit;
    antipode = chart.antipode;
  }
  void project(std::span<Point> places) const override {
    if (chart.in_degrees || west == chart.centre - 180) return chart.project(places);
    for (Point& place : places) {
      const double from_centre = place.x - chart.centre;
      const double turns = std::abs(from_centre) > 180 ? std::round(from_centre / 360) : 0;
      place.x -= 360 * turns;
      chart.project({&place, 1});
      place.x += chart.period() * turns;
    }
  }
};

bool is_polygonal(const Layer& layer, FeatureIndex feature) {
  for (std::size_t i = 0; i < layer.path_count(feature); ++i)
    if (layer.path(feature, i).kind < PathKind::shell) return false;
  return true;
}

struct Reprojection::Maps {
  ChartAsSource source;
  ChartAsTarget target;
  // For heights, and for a CRS that is no map of the globe.
  Transformation direct;
  bool only_wraps, on_globe, moves_z, possible = true;

  Maps(const OGRSpatialReference& from, const OGRSpatialReference& to)
      : source(from),
        target(to),
        only_wraps(&from == &to && source.chart.in_degrees),
        on_globe(source.chart.ground && target.chart.ground && source.chart.can_locate()),
        moves_z(!only_wraps && from.GetAxesCount() == 3 && to.GetAxesCount() == 3) {
    if (moves_z || !on_globe) possible = static_cast<bool>(direct = Transformation(from, to));
    if (!on_globe) return;
    if (!only_wraps && !source.chart.ground->IsSame(target.chart.ground.get())) {
      source.shift = Transformation(*source.chart.ground, *target.chart.ground);
      source.target_degrees = target.chart.degrees_per_unit;
      possible = possible && source.shift;
    }
    // The inverses of some projections are series, which come back a millimetre or two off.
    const bool alike = projection_in(source.chart.parameters) == projection_in(target.chart.parameters);
    target.same_within = (alike && !target.chart.in_degrees ? 5e-3 : 1e-6) / target.metres_per_unit;
  }

  void aim(const Plan& plan) {
    if (target.chart.in_degrees && target.chart.centre == 0) target.west = plan.west;
    if (!target.chart.in_degrees) target.west = target.chart.centre - 180 + plan.seam_shift;
  }

  // Adds one feature to `out`, or throws OffMap. Returns the number of vertices that follow an edge's course.
  std::size_t move(const Layer& shapes, FeatureIndex feature, const Plan& plan, Layer& out) {
    if (only_wraps && fits_longitudes(shapes.bounds(feature), target.west, target.chart.degrees_per_unit)) {
      out.add_feature(shapes, feature);
      return 0;
    }
    prepared_.clear();
    prepared_.add_feature();
    for (std::size_t i = 0; i < shapes.path_count(feature); ++i) {
      const OwnPath path(shapes.path(feature, i), plan.junctions);
      prepared_.add_path({path.kind, path.points, path.z, path.m});
    }
    if (!plan.cut.empty() && (!plan.cuts_only_polygons || is_polygonal(shapes, feature))) {
      next_.clear();
      cut_to_boxes(prepared_, 0, plan.cut, next_);
      std::swap(prepared_, next_);
    }
    if (direct) move_directly();
    if (on_globe) return redraw(prepared_, 0, source, target, plan.tolerance, out);
    out.add_feature(prepared_, 0);
    return 0;
  }

 private:
  void move_directly() {
    next_.clear();
    next_.add_feature();
    for (std::size_t i = 0; i < prepared_.path_count(0); ++i) {
      OwnPath path(prepared_.path(0, i), nullptr);
      if (moves_z && !path.z.empty()) path.move_heights(direct);
      // Without heights, so that vertices in one place stay in one place.
      if (!on_globe) path.move_points(direct);
      next_.add_path({path.kind, path.points, path.z, path.m});
    }
    std::swap(prepared_, next_);
  }

  Layer prepared_, next_;
};

// Maps of this thread's own, for as long as it lives. That a point has no image is no error of GDAL's.
class Reprojection::Lease {
 public:
  Lease(const Reprojection& owner, const Plan& plan) : owner_(owner) {
    const std::lock_guard lock(owner.mutex_);
    if (owner.idle_.empty()) owner.idle_.push_back(std::make_unique<Maps>(*owner.model_));
    maps = std::move(owner.idle_.back());
    owner.idle_.pop_back();
    maps->aim(plan);
  }
  ~Lease() {
    const std::lock_guard lock(owner_.mutex_);
    owner_.idle_.push_back(std::move(maps));
  }
  Lease(const Lease&) = delete;
  Lease& operator=(const Lease&) = delete;

  std::unique_ptr<Maps> maps;

 private:
  const Reprojection& owner_;
  CPLErrorHandlerPusher quiet_{CPLQuietErrorHandler};
};

Reprojection::Reprojection(const OGRSpatialReference& from, const OGRSpatialReference& to) {
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  model_ = std::make_unique<Maps>(from, to);
}
Reprojection::~Reprojection() = default;

bool Reprojection::is_possible() const { return model_->possible; }

Reprojection::Outcome Reprojection::apply(const Layer& shapes, const Plan& plan,
                                          detail::Workers& workers) const {
  constexpr std::size_t points_per_block = 1 << 13;
  const std::size_t grain = points_per_block * shapes.size() / (shapes.points().size() + 1) + 1;
  std::vector<Outcome> blocks(detail::block_count(shapes.size(), grain));
  workers.for_blocks(shapes.size(), grain, [&](std::size_t begin, std::size_t end) {
    const Lease lease(*this, plan);
    Outcome& block = blocks[begin / grain];
    for (auto feature = static_cast<FeatureIndex>(begin); feature < end; ++feature) {
      try {
        block.added_vertices += lease.maps->move(shapes, feature, plan, block.shapes);
      } catch (const OffMap& failure) {
        block.shapes.add_feature();
        block.failures.emplace_back(feature, failure);
      }
    }
  });
  Outcome all;
  std::size_t points = 0;
  for (const Outcome& block : blocks) points += block.shapes.points().size();
  all.shapes.reserve(points);
  for (Outcome& block : blocks) {
    for (FeatureIndex i = 0; i < block.shapes.size(); ++i) all.shapes.add_feature(block.shapes, i);
    all.failures.insert(all.failures.end(), block.failures.begin(), block.failures.end());
    all.added_vertices += block.added_vertices;
    block = {};
  }
  return all;
}

bool Reprojection::meets(const Layer& shapes, FeatureIndex feature, const Plan& plan,
                         std::span<const Box> boxes) const {
  const Lease lease(*this, plan);
  const auto image_meets = [&](const Layer& layer, FeatureIndex chosen) -> std::optional<bool> {
    Layer image;
    try {
      lease.maps->move(layer, chosen, plan, image);
    } catch (const OffMap&) {
      return {};
    }
    return std::ranges::any_of(boxes, [&](const Box& box) { return meets_box(image, 0, box); });
  };
  const auto is_inside = [&](Point vertex) {
    Layer point;
    point.add_feature();
    point.add_path({PathKind::point, {&vertex, 1}});
    return image_meets(point, 0).value_or(false);
  };
  if (shapes.path_count(feature) == 0) return false;
  if (is_inside(shapes.path(feature, 0).points[0])) return true;
  if (const std::optional<bool> known = image_meets(shapes, feature)) return *known;
  // Of a feature that the target cannot hold, only the vertices can be asked.
  for (std::size_t i = 0; i < shapes.path_count(feature); ++i)
    if (std::ranges::any_of(shapes.path(feature, i).points, is_inside)) return true;
  return false;
}

std::optional<std::vector<Box>> Reprojection::cover(std::span<const Box> boxes, double metres,
                                                    const Plan& range) const {
  // The further margin holds the tolerance even where the source's scale is 20.
  const Plan plan{.tolerance = 10, .west = range.west, .seam_shift = range.seam_shift};
  const Lease lease(*this, plan);
  std::vector<Box> found;
  for (const Box& given : boxes) {
    const Box box = lease.maps->source.chart.widened(given, metres + 20 * plan.tolerance);
    Layer shape, image;
    shape.add_feature(MultiPolygon{{{box.min, {box.max.x, box.min.y}, box.max, {box.min.x, box.max.y}}}});
    try {
      lease.maps->move(shape, 0, plan, image);
    } catch (const OffMap&) {
      return {};
    }
    if (image.path_count(0) == 0) return {};
    // A metre more, so that a vertex on the rim of the map is inside.
    for (std::size_t i = 0; i < image.path_count(0); ++i)
      found.push_back(
          detail::widened(extent_of(image.path(0, i).points), 1 / lease.maps->target.metres_per_unit));
  }
  merge_boxes(found);
  return found;
}

std::optional<std::string> Reprojection::datum_warning(const Box& extent) const {
  const std::lock_guard lock(mutex_);
  if (!model_->source.shift || extent.empty() || !model_->target.chart.can_locate()) return {};
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  std::vector<Point> places;
  for (int x = 0; x <= 8; ++x)
    for (int y = 0; y <= 8; ++y)
      places.push_back(
          {std::lerp(extent.min.x, extent.max.x, x / 8.0), std::lerp(extent.min.y, extent.max.y, y / 8.0)});
  model_->target.chart.locate(places);
  std::erase_if(places, [](Point place) { return std::isnan(place.x); });
  return doubt_about_shift(*model_->source.chart.ground, *model_->target.chart.ground, places);
}

}  // namespace overlace::driver
