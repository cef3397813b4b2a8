#pragma once
#include <cmath>
#include <stdexcept>

#include "overlace/geometry.hpp"

namespace overlace::detail {

inline void check_finite(std::span<const Point> points) {
  bool finite = true;
  for (const Point& p : points) finite &= std::isfinite(p.x) & std::isfinite(p.y);
  if (!finite) throw std::invalid_argument("a coordinate is not a finite number");
}

inline void check_finite(Point p) { check_finite(std::span(&p, 1)); }

inline void check_finite(Point3 p) {
  const Point pairs[] = {{p.x, p.y}, {p.z, 0}};
  check_finite(pairs);
}

}  // namespace overlace::detail
