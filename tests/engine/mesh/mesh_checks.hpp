// Brute-force judges and awkward inputs for the mesh tests.
#pragma once
#include <algorithm>
#include <map>
#include <numeric>
#include <random>
#include <set>

#include "kernel/circles.hpp"
#include "kernel/exact.hpp"
#include "overlace/internal/predicates.hpp"
#include "overlace/mesh.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"

namespace overlace::test {

using Random = std::mt19937_64;
using detail::Exact;
using detail::orient;

inline double uniform(Random& random) { return static_cast<double>(random() >> 11) * 0x1p-53; }
inline Point grid_point(Random& random, unsigned size) {
  return {double(random() % size), double(random() % size)};
}

inline Exact twice_area(std::span<const Point> ring) {
  Exact sum;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Point a = ring[i], b = ring[(i + 1) % ring.size()];
    sum = sum + Exact(a.x) * b.y - Exact(a.y) * b.x;
  }
  return sum;
}

inline bool strictly_within(Point a, Point b, Point p) {
  return std::min(a, b) < p && p < std::max(a, b) && orient(a, b, p) == 0;
}

inline int winding_around(std::span<const Point> ring, Point p) {
  int winding = 0;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Point a = ring[i], b = ring[(i + 1) % ring.size()];
    if (a.y <= p.y && p.y < b.y) winding += orient(a, b, p) > 0;
    if (b.y <= p.y && p.y < a.y) winding -= orient(a, b, p) < 0;
  }
  return winding;
}

inline std::array<Point, 3> corners_of(const Mesh& mesh, const Triangle& triangle) {
  return {mesh.points[triangle[0]], mesh.points[triangle[1]], mesh.points[triangle[2]]};
}

// Each triangle's sides, with the corner opposite. Requires positive areas, and no side twice.
using Sides = std::map<Segment, Point>;
inline Sides checked_sides(const Mesh& mesh) {
  Sides sides;
  bool positive = true;
  for (const Triangle& triangle : mesh.triangles) {
    const auto [a, b, c] = corners_of(mesh, triangle);
    positive &= orient(a, b, c) > 0;
    sides.insert({{{a, b}, c}, {{b, c}, a}, {{c, a}, b}});
  }
  REQUIRE(positive);
  REQUIRE(sides.size() == 3 * mesh.triangles.size());
  return sides;
}

// The segments, cut at every point that lies on them.
inline std::set<Segment> cut_at(const std::vector<Segment>& segments, const std::vector<Point>& points) {
  std::set<Segment> pieces;
  for (const auto& [from, to] : segments) {
    std::set<Point> stops{from, to};
    for (const Point p : points)
      if (strictly_within(from, to, p)) stops.insert(p);
    for (auto low = stops.begin(), high = std::next(low); high != stops.end(); low = high++)
      pieces.insert(from < to ? Segment{*low, *high} : Segment{*high, *low});
  }
  return pieces;
}

inline bool is_delaunay_except(const Sides& sides, const std::set<Segment>& fixed) {
  return std::all_of(sides.begin(), sides.end(), [&](const auto& side) {
    const auto [a, b] = side.first;
    const auto other = sides.find({b, a});
    return other == sides.end() || fixed.contains({a, b}) || fixed.contains({b, a}) ||
           detail::in_circle(a, b, side.second, other->second) <= 0;
  });
}

// Repeated, collinear, cocircular and nearly so, at many scales.
inline std::vector<Point> awkward_points(Random& random, std::size_t most) {
  std::vector<Point> points(random() % (most + 1));
  const unsigned kind = random() % 9, size = 2 + random() % 9;
  const int exponent = random() % 4 ? 0 : static_cast<int>(random() % 1800) - 900;
  for (Point& p : points) {
    const Point cell = grid_point(random, size);
    const double turn = 6.283185307179586 * double(random() % 48) / 48;
    const Point choices[] = {cell,
                             {uniform(random), uniform(random)},
                             {500000 + 0.1 * cell.x, 5600000 + 0.1 * cell.y},
                             {0.8 * cell.x - 0.6 * cell.y, 0.6 * cell.x + 0.8 * cell.y},
                             {std::cos(turn), std::sin(turn)},
                             {cell.x * (size % 3), cell.x * (size % 2)},
                             {0.1 * turn, 0.3 * turn},
                             {1 + cell.x * 0x1p-52, 1 + cell.y * 0x1p-52},
                             {std::ldexp(cell.x - 3, random() % 60), std::ldexp(cell.y - 3, random() % 60)}};
    p = {std::ldexp(choices[kind].x, exponent), std::ldexp(choices[kind].y, exponent)};
  }
  return points;
}

inline std::vector<Point> scattered_points(std::size_t count, unsigned seed) {
  Random random(seed);
  std::vector<Point> points(count);
  for (Point& p : points) p = {uniform(random), uniform(random)};
  return points;
}

}  // namespace overlace::test
