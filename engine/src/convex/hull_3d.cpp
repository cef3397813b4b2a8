// What the hull in space needs besides the incremental construction: the first tetrahedron, the handling of
// flat input, and the merging of coplanar triangles.
#include <algorithm>

#include "convex/hull_2d.hpp"
#include "convex/incremental_hull.hpp"
#include "convex/vector3.hpp"
#include "kernel/finite.hpp"

namespace overlace {
namespace detail {
namespace {

// The least and the greatest point along x, y and z, then along the four diagonals of a cube.
std::array<Point3, 14> fourteen_extremes(std::span<const Point3> points) {
  std::array<Point3, 14> extremes;
  extremes.fill(points[0]);
  std::array<double, 14> furthest;
  furthest.fill(-std::numeric_limits<double>::infinity());
  for (const Point3& p : points) {
    check_finite(p);
    const double sum = p.x + p.y, difference = p.x - p.y;
    const double along[] = {p.x, p.y, p.z, sum + p.z, sum - p.z, difference + p.z, difference - p.z};
    for (std::size_t i = 0; i < furthest.size(); ++i) {
      if (const double projection = i % 2 ? along[i / 2] : -along[i / 2]; projection > furthest[i])
          [[unlikely]] {
        furthest[i] = projection;
        extremes[i] = p;
      }
    }
  }
  return extremes;
}

// Adds the points that raise the dimension of the simplex, until it is a tetrahedron.
void grow_simplex(std::vector<Point3>& simplex, std::span<const Point3> points) {
  for (const Point3& p : points) {
    const std::size_t size = simplex.size();
    if (size == 4) return;
    if (size == 0 || (size == 1 && p != simplex[0]) ||
        (size == 2 && facing_axis(simplex[0], simplex[1], p).sign != 0) ||
        (size == 3 && orient_3d(simplex[0], simplex[1], simplex[2], p) != 0))
      simplex.push_back(p);
  }
}

// Keeps the points that the facets use, and puts all in the order that hull.hpp promises.
Polyhedron ordered_polyhedron(std::span<const Point3> points,
                              std::vector<std::vector<std::uint32_t>> facets) {
  std::vector<std::uint32_t> rank(points.size());
  for (const auto& facet : facets)
    for (const std::uint32_t point : facet) rank[point] = 1;
  std::vector<std::pair<Point3, std::uint32_t>> used;
  for (std::uint32_t i = 0; i < points.size(); ++i)
    if (rank[i]) used.emplace_back(points[i], i);
  std::sort(used.begin(), used.end());
  Polyhedron hull;
  for (const auto& [position, point] : used) {
    rank[point] = static_cast<std::uint32_t>(hull.vertices.size());
    hull.vertices.push_back(position);
  }

  std::vector<std::pair<std::uint64_t, std::size_t>> first_edges;
  first_edges.reserve(facets.size());
  hull.facets.reserve(facets.size());
  for (auto& facet : facets) {
    for (std::uint32_t& point : facet) point = rank[point];
    std::rotate(facet.begin(), std::min_element(facet.begin(), facet.end()), facet.end());
    first_edges.emplace_back(std::uint64_t{facet[0]} << 32 | facet[1], first_edges.size());
  }
  std::sort(first_edges.begin(), first_edges.end());
  for (const auto& [edge, facet] : first_edges) hull.facets.push_back(std::move(facets[facet]));
  return hull;
}

Polyhedron flat_hull(std::span<const Point3> points, int axis) {
  std::vector<Point> shadows;
  for (const Point3& p : points) shadows.push_back(seen_along(axis, p));
  const std::vector<Point> corners = filtered_hull(shadows);
  const HullChains chains = HullChains::of(corners);
  std::vector<std::uint32_t> facet(corners.size());
  for (std::uint32_t point = 0; point < points.size(); ++point)
    for (const std::size_t i : {chains.lower_edge(shadows[point]), chains.upper_edge(shadows[point])})
      if (corners[i] == shadows[point]) facet[i] = point;
  return ordered_polyhedron(points, {facet});
}

// A facet is what its creases enclose: the edges between triangles that are not coplanar.
std::vector<std::vector<std::uint32_t>> merge_coplanar(const HullSurface& surface, Workers& workers) {
  enum class Edge : std::uint8_t { flat, crease, traced };
  std::vector<std::array<Edge, 3>> edges(surface.faces.size());
  std::vector<std::uint32_t> creases_at(surface.points.size());
  for (std::uint32_t i = 0; i < surface.faces.size(); ++i) {
    if (i % 4096 == 0) workers.poll();
    const auto& [vertices, neighbours] = surface.faces[i];
    for (unsigned slot = 0; slot < 3; ++slot) {
      if (neighbours[slot] < i) continue;
      const HullSurface::Face& other = surface.faces[neighbours[slot]];
      const unsigned twin = other.slot_of(vertices[(slot + 1) % 3]);
      if (orient_3d(surface.points[vertices[0]], surface.points[vertices[1]], surface.points[vertices[2]],
                    surface.points[other.vertices[(twin + 2) % 3]]) == 0)
        continue;
      edges[i][slot] = edges[neighbours[slot]][twin] = Edge::crease;
      ++creases_at[vertices[slot]];
      ++creases_at[other.vertices[twin]];
    }
  }

  std::vector<std::vector<std::uint32_t>> facets;
  facets.reserve(surface.faces.size());
  std::vector<std::uint32_t> corners;
  for (std::size_t start = 0; start < 3 * surface.faces.size(); ++start) {
    corners.clear();
    for (std::size_t face = start / 3, slot = start % 3; edges[face][slot] == Edge::crease;) {
      edges[face][slot] = Edge::traced;
      slot = (slot + 1) % 3;
      const std::uint32_t vertex = surface.faces[face].vertices[slot];
      if (creases_at[vertex] > 2) corners.push_back(vertex);  // with two, it lies within an edge
      while (edges[face][slot] == Edge::flat) {
        face = surface.faces[face].neighbours[slot];
        slot = surface.faces[face].slot_of(vertex);
      }
    }
    if (!corners.empty()) facets.push_back(corners);
  }
  return facets;
}

}  // namespace
}  // namespace detail

Polyhedron convex_hull_3d(std::span<const Point3> points, const Control& control) {
  using namespace detail;
  if (points.empty()) return {};
  if (points.size() >> 28) throw std::length_error("a hull in space takes fewer than 2^28 points");
  const std::array<Point3, 14> extremes = fourteen_extremes(points);
  std::vector<Point3> seeds;
  grow_simplex(seeds, extremes);
  grow_simplex(seeds, points);
  if (seeds.size() == 1) return {seeds, {}};
  if (seeds.size() == 2) return {{std::ranges::min(points), std::ranges::max(points)}, {}};
  if (seeds.size() == 3) return flat_hull(points, facing_axis(seeds[0], seeds[1], seeds[2]).axis);

  if (orient_3d(seeds[0], seeds[1], seeds[2], seeds[3]) > 0) std::swap(seeds[0], seeds[1]);
  seeds.insert(seeds.end(), extremes.begin(), extremes.end());
  const Point3 extent{extremes[1].x - extremes[0].x, extremes[3].y - extremes[2].y,
                      extremes[5].z - extremes[4].z};
  Workers workers(control);
  const HullSurface surface = triangulated_hull(points, std::move(seeds), extent, workers);
  return ordered_polyhedron(surface.points, merge_coplanar(surface, workers));
}

}  // namespace overlace
