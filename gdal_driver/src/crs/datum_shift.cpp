#include "crs/datum_shift.hpp"

#include <fmt/core.h>
#include <ogr_spatialref.h>

#include <algorithm>
#include <cmath>

#include "crs/proj_objects.hpp"

namespace overlace::driver {
namespace {

// Such as "NAD27", or the ellipsoid of a CRS without a name.
std::string datum_name(const OGRSpatialReference& crs) {
  std::string name = crs.GetName() ? crs.GetName() : "unknown";
  const char* ellipsoid = crs.GetAttrValue("SPHEROID");
  if (name != "unknown") return name;
  return ellipsoid && name != ellipsoid ? fmt::format("an unnamed datum on {}", ellipsoid)
                                        : "an unnamed datum";
}

std::string missing_grids(PJ_CONTEXT* context, const PJ* operation) {
  std::string names;
  for (int i = 0; i < proj_coordoperation_get_grid_used_count(context, operation); ++i) {
    const char* name = nullptr;
    int available = 0;
    proj_coordoperation_get_grid_used(context, operation, i, &name, nullptr, nullptr, nullptr, nullptr,
                                      nullptr, &available);
    if (!available && name) names += (names.empty() ? "" : " and ") + std::string(name);
  }
  return names;
}

// As PROJ takes an area: across the antimeridian, its west is greater than its east. It must have a breadth.
Box area_around(std::span<const Point> places) {
  Box atlantic, pacific;
  for (const Point place : places) {
    for (const double margin : {-1e-3, 1e-3}) {
      const double latitude = std::clamp(place.y + margin, -90.0, 90.0);
      atlantic.add(Point{std::remainder(place.x + margin, 360), latitude});
      pacific.add(Point{std::remainder(place.x + margin - 180, 360) + 180, latitude});
    }
  }
  if (pacific.max.x - pacific.min.x >= 180) return atlantic;
  return {{std::remainder(pacific.min.x, 360), pacific.min.y},
          {std::remainder(pacific.max.x, 360), pacific.max.y}};
}

}  // namespace

std::optional<std::string> doubt_about_shift(const OGRSpatialReference& from, const OGRSpatialReference& to,
                                             std::span<const Point> places) {
  const ProjContext owner = make_proj_context();
  PJ_CONTEXT* context = owner.get();

  const ProjObject source = proj_object(context, from), target = proj_object(context, to);
  const ProjPtr<PJ_OPERATION_FACTORY_CONTEXT, proj_operation_factory_context_destroy> search(
      proj_create_operation_factory_context(context, nullptr));
  if (!source || !target || !search) return {};
  if (const Box area = area_around(places); !places.empty())
    proj_operation_factory_context_set_area_of_interest(context, search.get(), area.min.x, area.min.y,
                                                        area.max.x, area.max.y);
  proj_operation_factory_context_set_spatial_criterion(context, search.get(),
                                                       PROJ_SPATIAL_CRITERION_PARTIAL_INTERSECTION);
  proj_operation_factory_context_set_grid_availability_use(context, search.get(),
                                                           PROJ_GRID_AVAILABILITY_IGNORED);
  const ProjPtr<PJ_OBJ_LIST, proj_list_destroy> operations(
      proj_create_operations(context, source.get(), target.get(), search.get()));

  // They come best first.
  std::string grids;
  double best = -1;
  std::optional<double> used;
  for (int i = 0; operations && !used && i < proj_list_get_count(operations.get()); ++i) {
    const ProjObject operation(proj_list_get(context, operations.get(), i));
    if (proj_coordoperation_has_ballpark_transformation(context, operation.get())) continue;
    const double accuracy = proj_coordoperation_get_accuracy(context, operation.get());
    if (proj_coordoperation_is_instantiable(context, operation.get())) {
      used = accuracy;
    } else if (grids.empty()) {
      grids = missing_grids(context, operation.get());
      best = accuracy;
    }
  }
  const std::string route = fmt::format("from {} to {}", datum_name(from), datum_name(to));
  const char* unshifted = "the accuracy is unknown, and positions may be off by 100 m or more";
  if (grids.empty()) {
    if (used) return {};
    return fmt::format("PROJ knows no datum shift {} there, and applies none; {}", route, unshifted);
  }
  if (used && *used >= 0 && *used <= best) return {};
  const auto accuracy = [](double metres) {
    return metres < 0 ? std::string("of unknown accuracy") : fmt::format("accurate to {:g} m", metres);
  };
  return fmt::format(
      "PROJ lacks the grid {} for its best datum shift {}, which is {}; {}", grids, route, accuracy(best),
      used ? "it uses one that is " + accuracy(*used) : fmt::format("it applies none, so {}", unshifted));
}

}  // namespace overlace::driver
