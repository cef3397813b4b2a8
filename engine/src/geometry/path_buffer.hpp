// A path under construction, with Z and M where its model has them.
#pragma once
#include <cmath>

#include "overlace/geometry.hpp"

namespace overlace::detail {

struct PathVertex {
  Point point;
  double z = 0, m = 0;
};

inline PathVertex vertex_of(const Path& path, std::size_t i) {
  return {path.points[i], path.z.empty() ? 0 : path.z[i], path.m.empty() ? 0 : path.m[i]};
}

// Adds a path to the last feature of `out`. It has Z and M if `model` does.
inline void add_vertices(PathKind kind, std::span<const PathVertex> vertices, const Layer& model,
                         Layer& out) {
  std::vector<Point> points;
  std::vector<double> z, m;
  points.reserve(vertices.size());
  for (const PathVertex& vertex : vertices) {
    points.push_back(vertex.point);
    if (model.has_z()) z.push_back(vertex.z);
    if (model.has_m()) m.push_back(vertex.m);
  }
  out.add_path({kind, points, z, m});
}

}  // namespace overlace::detail
