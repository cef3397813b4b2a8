#include "overlace/range_counting.hpp"

#include <cmath>
#include <numeric>

#include "convex/simplicial_partition.hpp"
#include "overlace/internal/predicates.hpp"
#include "support/catch.hpp"
#include "support/lattice.hpp"
#include "support/seeds.hpp"

namespace overlace::test {
namespace {

// On the lattice, on a line, on a parabola, almost on a line, or near the ends of the doubles.
std::vector<Point> awkward_points(Lattice& lattice, unsigned seed, std::size_t count) {
  std::vector<Point> points = lattice.points(count);
  for (Point& p : points) {
    const double t = lattice.below(400) / 8.0;
    const std::array<Point, 7> kinds{{p,
                                      p,
                                      {p.x, 3 - p.x},
                                      {t, t * t},
                                      {t * 0.1, t * 0.3},
                                      {2, p.y},
                                      {std::ldexp(p.x - 5, seed % 2 ? 1017 : -1070), p.y}}};
    p = kinds[seed % kinds.size()];
  }
  return points;
}

Point query_corner(Lattice& lattice, const std::vector<Point>& points) {
  return points.empty() || lattice.below(3) == 0 ? lattice.query() : points[lattice.below(points.size())];
}

DirectedLine query_line(Lattice& lattice, const std::vector<Point>& points) {
  const Point from = query_corner(lattice, points), to = query_corner(lattice, points);
  if (from != to && lattice.below(5)) return DirectedLine::through(from, to);
  const DirectedLine line = DirectedLine::equation(1, lattice.below(3) - 1.0, -from.x);
  return lattice.below(2) ? line : line.reversed();
}

bool triangle_holds(Point a, Point b, Point c, Point p) {
  Box box;
  for (const Point corner : {a, b, c}) box.add(corner);
  const auto [least, most] =
      std::minmax({detail::orient(a, b, p), detail::orient(b, c, p), detail::orient(c, a, p)});
  return box.contains(p) && least * most >= 0;
}

Found ascending(Found found) {
  std::sort(found.begin(), found.end());
  return found;
}

std::vector<double> own_positions(std::size_t count) {
  std::vector<double> weights(count);
  std::iota(weights.begin(), weights.end(), 0);
  return weights;
}

void check_found(const PointsFound& found, const Found& expected) {
  REQUIRE(ascending(found.report()) == expected);
  REQUIRE(found.count() == expected.size());
  REQUIRE(found.sum() == std::accumulate(expected.begin(), expected.end(), 0.0));
}

}  // namespace

TEST_CASE("the partition tree and the cutting tree agree with brute force") {
  for (unsigned seed = 0; seed < seeds(70); ++seed) {
    CAPTURE(seed);
    Lattice lattice(seed);
    const std::vector<Point> points =
        awkward_points(lattice, seed, seed < 4 ? seed : lattice.below(seed % 7 == 6 ? 150 : 400));
    const PartitionTree partition(points, own_positions(points.size()));
    const CuttingTree cutting(points);
    for (int i = 0; i < 20; ++i) {
      const DirectedLine line = query_line(lattice, points);
      const Found left = those_that(points, [&](Point p) { return line.side(p) >= 0; });
      check_found(partition.in_half_plane(line), left);
      REQUIRE(cutting.count_in_half_plane(line) == left.size());

      const Point a = query_corner(lattice, points), b = i % 5 ? query_corner(lattice, points) : a;
      const Point c = i % 10 ? query_corner(lattice, points) : a;
      const Found inside = those_that(points, [&](Point p) { return triangle_holds(a, b, c, p); });
      check_found(partition.in_triangle(a, b, c), inside);
      REQUIRE(cutting.count_in_triangle(a, b, c) == inside.size());
    }
  }
}

TEST_CASE("a polygon's points are found once, also on its diagonals") {
  const MultiPolygon frame{{{{0, 0}, {12, 0}, {12, 12}, {0, 12}}, {{{4, 4}, {8, 4}, {8, 8}, {4, 8}}}}};
  for (unsigned seed = 0; seed < seeds(12); ++seed) {
    CAPTURE(seed);
    const std::vector<Point> points = Lattice(seed).points(3000);
    check_found(PartitionTree(points, own_positions(points.size())).in_polygons(frame),
                those_that(points, [](Point p) {
                  const double distance = std::max(std::abs(p.x - 6), std::abs(p.y - 6));
                  return distance >= 2 && distance <= 6;
                }));
  }
}

TEST_CASE("the two-level partition tree finds the segments that a line meets") {
  for (unsigned seed = 0; seed < seeds(24); ++seed) {
    CAPTURE(seed);
    Lattice lattice(seed);
    const std::vector<Point> ends =
        awkward_points(lattice, seed % 6, seed < 2 ? 2 * seed : 2 * lattice.below(2500));
    std::vector<Segment> segments;
    for (std::size_t i = 0; i < ends.size(); i += 2) segments.push_back({ends[i], ends[i + 1]});
    const SegmentPartitionTree tree(segments);
    for (int i = 0; i < 10; ++i) {
      const DirectedLine line = query_line(lattice, ends);
      const Found met =
          those_that(segments, [&](const Segment& s) { return line.side(s.from) * line.side(s.to) <= 0; });
      REQUIRE(ascending(tree.report(line)) == met);
      REQUIRE(tree.count(line) == met.size());
    }
  }
}

TEST_CASE("lines along a thin, slanted strip of points cross few cells") {
  // A k-d tree would cut this strip only across, and such a line would meet nearly every leaf.
  Lattice lattice(0);
  std::vector<Point> points(40'000);
  for (Point& p : points) {
    const double along = lattice.below(1 << 30);
    p = {along, along + lattice.below(1000)};
  }
  const detail::SimplicialPartition partition(points);
  for (int i = 0; i < 50; ++i) {
    const Point from{0, 1.0 * lattice.below(1000)}, to{0x1p30, 0x1p30 + lattice.below(1000)};
    const auto side = [&](Point p) { return detail::orient(from, to, p); };
    double tested = 0;
    partition.search([&](std::uint32_t cell) { return partition.against(cell, side); }, [](std::uint32_t) {},
                     [&](std::uint32_t) { ++tested; });
    REQUIRE(tested < 25 * std::sqrt(points.size()));
  }
}

TEST_CASE("range counting refuses what it cannot hold") {
  const std::vector<Point> points = Lattice(5).points(500), bad{{0, HUGE_VAL}};
  CHECK(PartitionTree(points).in_triangle({0, 0}, {200, 0}, {0, 200}).sum() == 500);
  CHECK_THROWS_AS(PartitionTree(bad), std::invalid_argument);
  CHECK_THROWS_AS(PartitionTree(points, own_positions(3)), std::invalid_argument);
  CHECK_THROWS_AS(PartitionTree(points).in_triangle({0, 0}, {1, 0}, bad[0]), std::invalid_argument);
  CHECK_THROWS_AS(CuttingTree(bad), std::invalid_argument);
  CHECK_THROWS_WITH(CuttingTree(points, 1000), "a cutting tree over 500 points needs more than 1000 bytes");
  CHECK_THROWS_AS(CuttingTree(std::vector<Point>(40'000)), std::length_error);
  CHECK_THROWS_AS(CuttingTree(points, 1 << 28, {.progress = [](double) { return false; }}), Cancelled);
}

}  // namespace overlace::test
