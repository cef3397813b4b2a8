#include "crs/transformation.hpp"

#include <cpl_error.h>
#include <ogr_spatialref.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "crs/proj_objects.hpp"

namespace overlace::driver {

// GDAL takes a lock of the whole process for each call, and following an edge's course takes a call for each
// point. Between a map and its own globe there is no operation for GDAL to choose, so PROJ is called without
// it.
struct Transformation::Projection {
  struct Steps {
    std::string pipeline;
    bool swaps_source, swaps_target;
  };

  explicit Projection(Steps given)
      : steps(std::move(given)), operation(proj_create(context.get(), steps.pipeline.c_str())) {}

  // Null for any other pair of CRSs.
  static std::shared_ptr<Projection> between(const OGRSpatialReference& from, const OGRSpatialReference& to) {
    const std::vector<int> plain{1, 2}, swapped{2, 1};
    const auto is_flat = [&](const OGRSpatialReference& crs) {
      return crs.GetDataAxisToSRSAxisMapping() == plain || crs.GetDataAxisToSRSAxisMapping() == swapped;
    };
    if (from.IsGeographic() == to.IsGeographic() || !is_flat(from) || !is_flat(to) || !from.IsSameGeogCS(&to))
      return nullptr;
    const ProjContext context = make_proj_context();
    const ProjObject source = proj_object(context.get(), from), target = proj_object(context.get(), to);
    if (!source || !target) return nullptr;
    const ProjObject found(
        proj_create_crs_to_crs_from_pj(context.get(), source.get(), target.get(), nullptr, nullptr));
    const char* pipeline =
        found ? proj_as_proj_string(context.get(), found.get(), PJ_PROJ_5, nullptr) : nullptr;
    if (!pipeline) return nullptr;
    auto made = std::make_shared<Projection>(Steps{pipeline, from.GetDataAxisToSRSAxisMapping() == swapped,
                                                   to.GetDataAxisToSRSAxisMapping() == swapped});
    return made->operation ? made : nullptr;
  }

  Point operator()(Point point) const {
    if (!std::isfinite(point.x + point.y)) return {NAN, NAN};
    if (steps.swaps_source) std::swap(point.x, point.y);
    proj_errno_reset(operation.get());
    const PJ_XY image = proj_trans(operation.get(), PJ_FWD, proj_coord(point.x, point.y, 0, HUGE_VAL)).xy;
    if (!std::isfinite(image.x + image.y)) return {NAN, NAN};
    return steps.swaps_target ? Point{image.y, image.x} : Point{image.x, image.y};
  }

  Steps steps;
  ProjContext context = make_proj_context();
  ProjObject operation;
};

Transformation::Transformation(const OGRSpatialReference& from, const OGRSpatialReference& to) {
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  projection_ = Projection::between(from, to);
  if (projection_) return;
  operation_.reset(OGRCreateCoordinateTransformation(&from, &to), OGRCoordinateTransformation::DestroyCT);
  if (operation_) operation_->SetEmitErrors(false);
}

Transformation::Transformation(const Transformation& other) {
  if (other.projection_) {
    projection_ = std::make_shared<Projection>(other.projection_->steps);
    if (!projection_->operation) throw std::bad_alloc();
  }
  if (!other.operation_) return;
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  operation_.reset(other.operation_->Clone(), OGRCoordinateTransformation::DestroyCT);
  if (!operation_) throw std::bad_alloc();
  operation_->SetEmitErrors(false);
}

void Transformation::apply(std::span<Point> points, double* heights) const {
  if (projection_) {
    for (Point& point : points) point = (*projection_)(point);
    return;
  }
  constexpr std::size_t batch = 256;
  std::array<double, batch> xs, ys;
  std::array<int, batch> moved;
  for (std::size_t begin = 0; begin < points.size(); begin += batch) {
    const std::span<Point> some = points.subspan(begin, std::min(batch, points.size() - begin));
    for (std::size_t i = 0; i < some.size(); ++i) {
      const bool known = std::isfinite(some[i].x + some[i].y);
      xs[i] = known ? some[i].x : HUGE_VAL;
      ys[i] = known ? some[i].y : HUGE_VAL;
      moved[i] = FALSE;
    }
    operation_->Transform(static_cast<int>(some.size()), xs.data(), ys.data(),
                          heights ? heights + begin : nullptr, moved.data());
    for (std::size_t i = 0; i < some.size(); ++i)
      some[i] = moved[i] && std::isfinite(xs[i] + ys[i]) ? Point{xs[i], ys[i]} : Point{NAN, NAN};
  }
}

}  // namespace overlace::driver
