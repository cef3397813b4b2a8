// Z and M, which ride along with a vertex and play no part in the geometry.
#pragma once
#include <array>

#include "overlace/geometry.hpp"

namespace overlace::detail {

// Z, then M. NaN where unknown.
using Ordinates = std::array<double, 2>;
inline constexpr Ordinates unknown_ordinates = {std::numeric_limits<double>::quiet_NaN(),
                                                std::numeric_limits<double>::quiet_NaN()};

struct OrdinateRange {
  Ordinates low = unknown_ordinates, high = unknown_ordinates;

  void add(const OrdinateRange& other);
  void add(const Path& path);
  void add(const Layer& layer, FeatureIndex feature);
};

}  // namespace overlace::detail
