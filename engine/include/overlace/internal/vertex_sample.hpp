// An even sample of vertices that come in chunks, in bounded memory.
#pragma once
#include "overlace/geometry.hpp"

namespace overlace {

// Keeps every stride-th vertex, and doubles the stride whenever those become too many.
struct VertexSample {
  std::vector<Point> points;
  std::size_t stride = 1, seen = 0;

  void add(std::span<const Point> more) {
    constexpr std::size_t most = 1 << 17;
    while (points.size() * stride < seen + more.size()) {
      points.push_back(more[points.size() * stride - seen]);
      if (points.size() < most) continue;
      for (std::size_t i = 0; i < most / 2; ++i) points[i] = points[2 * i];
      points.resize(most / 2);
      stride *= 2;
    }
    seen += more.size();
  }
};

}  // namespace overlace
