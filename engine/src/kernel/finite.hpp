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

}  // namespace overlace::detail
