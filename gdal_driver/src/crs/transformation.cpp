#include "crs/transformation.hpp"

#include <cpl_error.h>
#include <ogr_spatialref.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace overlace::driver {

Transformation::Transformation(const OGRSpatialReference& from, const OGRSpatialReference& to) {
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  operation_.reset(OGRCreateCoordinateTransformation(&from, &to), OGRCoordinateTransformation::DestroyCT);
  if (operation_) operation_->SetEmitErrors(false);
}

Transformation::Transformation(const Transformation& other) {
  if (!other) return;
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  operation_.reset(other.operation_->Clone(), OGRCoordinateTransformation::DestroyCT);
  if (!operation_) throw std::bad_alloc();
  operation_->SetEmitErrors(false);
}

void Transformation::apply(std::span<Point> points, double* heights) const {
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
