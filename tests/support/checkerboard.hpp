#pragma once
#include <cmath>

#include "overlace/geometry.hpp"

namespace overlace::test {

// n by n squares of side 20, one every 30, moved by `shift` along both axes and then turned about zero.
inline MultiPolygon checkerboard(int n, double shift, double angle = 0) {
  const double cosine = std::cos(angle), sine = std::sin(angle);
  MultiPolygon squares;
  for (int row = 0; row < n; ++row) {
    for (int column = 0; column < n; ++column) {
      const double x = 30 * column + shift, y = 30 * row + shift;
      Ring ring{{x, y}, {x + 20, y}, {x + 20, y + 20}, {x, y + 20}};
      for (Point& p : ring) p = {p.x * cosine - p.y * sine, p.x * sine + p.y * cosine};
      squares.push_back({std::move(ring)});
    }
  }
  return squares;
}

}  // namespace overlace::test
