// PROJ's operation between two CRSs, point by point.
#pragma once
#include <memory>

#include "overlace/geometry.hpp"

class OGRCoordinateTransformation;
class OGRSpatialReference;

namespace overlace::driver {

// For one thread at a time. A copy is independent.
class Transformation {
 public:
  Transformation() = default;
  // Empty if PROJ knows no way.
  Transformation(const OGRSpatialReference& from, const OGRSpatialReference& to);
  Transformation(const Transformation& other);
  Transformation& operator=(Transformation&&) noexcept = default;
  Transformation(Transformation&&) noexcept = default;
  Transformation& operator=(const Transformation&) = delete;
  ~Transformation() = default;

  explicit operator bool() const { return operation_ || projection_; }
  // A point that cannot be moved becomes NaN.
  void apply(std::span<Point> points, double* heights = nullptr) const;
  Point operator()(Point point) const {
    apply({&point, 1});
    return point;
  }

 private:
  struct Projection;
  // At most one is set.
  std::shared_ptr<OGRCoordinateTransformation> operation_;
  std::shared_ptr<Projection> projection_;
};

}  // namespace overlace::driver
