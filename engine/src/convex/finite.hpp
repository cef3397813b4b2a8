// The check that every entry to this folder makes: exact arithmetic has no answer for NaN or infinity.
#pragma once
#include <cmath>
#include <stdexcept>

#include "overlace/geometry.hpp"

namespace overlace::detail {

inline void require_finite_point(Point3 p) {
  if (!(std::isfinite(p.x) && std::isfinite(p.y) && std::isfinite(p.z)))
    throw std::invalid_argument("a coordinate is not a finite number");
}

inline void require_finite_point(Point p) { require_finite_point(Point3{p.x, p.y, 0}); }

}  // namespace overlace::detail
