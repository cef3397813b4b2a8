// How the partition trees and the cutting tree grow from n to 10 n points. A query in sqrt(n) grows
// 3.2 times, and space in n^2 grows 100 times.
#include <numbers>
#include <optional>
#include <random>

#include "benchmarks/support/heap.hpp"
#include "benchmarks/support/measure.hpp"
#include "convex/simplicial_partition.hpp"
#include "overlace/internal/predicates.hpp"
#include "overlace/range_counting.hpp"

namespace overlace::test {
namespace {

using Spread = Point (*)(double, double);

Point square(double u, double v) { return {u, v}; }
Point thin_strip(double u, double v) { return {u, u + v * 1e-6}; }
Point circle(double u, double) {
  return {std::cos(2 * std::numbers::pi * u), std::sin(2 * std::numbers::pi * u)};
}
Point clustered(double u, double v) { return {std::pow(u, 8), std::pow(v, 8)}; }

std::vector<Point> draw(Spread spread, std::size_t count) {
  std::mt19937 random(count);
  std::uniform_real_distribution<double> unit;
  std::vector<Point> points(count);
  for (Point& p : points) {
    const double u = unit(random);
    p = spread(u, unit(random));
  }
  return points;
}

// Queries pass through points that are spread as the tree's are.
template <class Build, class Ask>
void growth(const std::string& name, Spread spread, std::size_t n, const Build& build, const Ask& ask) {
  struct Cost {
    double build, bytes, query;
  };
  const std::vector<Point> corners = draw(spread, 502);
  const auto cost = [&](std::size_t count) {
    const std::vector<Point> points = draw(spread, count);
    const double before = heap_bytes();
    std::optional<decltype(build(points))> tree;
    const double seconds = best_seconds([&] { tree = build(points); }, 1), bytes = heap_bytes() - before;
    const double queries = best_seconds([&] {
      for (std::size_t i = 0; i < 500; ++i) ask(*tree, corners[i], corners[i + 1], corners[i + 2]);
    });
    return Cost{seconds, bytes, queries / 500};
  };
  const Cost small = cost(n), large = cost(10 * n);
  print_row({name, std::to_string(10 * n), duration(large.build), ratio(large.build, small.build),
             figure(large.bytes / 10 / static_cast<double>(n)), ratio(large.bytes, small.bytes),
             duration(large.query), ratio(large.query, small.query)});
}

// Time also grows as a tree outgrows the caches; this count does not.
void points_tested(const std::string& name, Spread spread) {
  std::vector<std::string> cells{name};
  for (const std::size_t count : {3000, 30'000, 300'000}) {
    const detail::SimplicialPartition partition(draw(spread, count));
    const std::vector<Point> ends = draw(spread, 501);
    double most = 0;
    for (std::size_t i = 1; i < ends.size(); ++i) {
      const auto side = [&](Point p) { return detail::orient(ends[i - 1], ends[i], p); };
      double tested = 0;
      partition.search([&](std::uint32_t cell) { return partition.against(cell, side); },
                       [](std::uint32_t) {}, [&](std::uint32_t) { ++tested; });
      most = std::max(most, tested);
    }
    cells.push_back(figure(most / std::sqrt(count)));
  }
  print_row(cells);
}

void measure_growth() {
  print_header("Points that the partition tree tests singly for the worst of 500 lines, over sqrt(n)",
               {"", "n = 3,000", "30,000", "300,000"});
  points_tested("square", square);
  points_tested("thin strip", thin_strip);
  points_tested("clustered", clustered);
  points_tested("circle", circle);

  print_header("Range counting at 10 n points, and the growth from n",
               {"", "10 n", "build", "growth", "bytes a point", "growth", "query", "growth"});
  const auto partition = [](const std::vector<Point>& points) { return PartitionTree(points); };
  const auto half_plane = [](const PartitionTree& tree, Point a, Point b, Point) {
    tree.in_half_plane(DirectedLine::through(a, b));
  };
  const auto triangle = [](const auto& tree, Point a, Point b, Point c) { tree.in_triangle(a, b, c); };
  growth("partition tree, half-plane, square", square, 30'000, partition, half_plane);
  growth("partition tree, half-plane, thin strip", thin_strip, 30'000, partition, half_plane);
  growth("partition tree, triangle", square, 30'000, partition, triangle);

  const auto two_levels = [](const std::vector<Point>& points) {
    std::vector<Segment> segments(points.size());
    for (std::size_t i = 0; i < points.size(); ++i)
      segments[i] = {points[i], points[(i + 1) % points.size()]};
    return SegmentPartitionTree(segments);
  };
  growth("two levels, segments on a line", square, 20'000, two_levels,
         [](const auto& tree, Point a, Point b, Point) { tree.count(DirectedLine::through(a, b)); });

  const auto cutting = [](const std::vector<Point>& points) { return CuttingTree(points); };
  growth("cutting tree, half-plane", square, 400, cutting, [](const auto& tree, Point a, Point b, Point) {
    tree.count_in_half_plane(DirectedLine::through(a, b));
  });
  growth("cutting tree, triangle", square, 400, cutting,
         [](const auto& tree, Point a, Point b, Point c) { tree.count_in_triangle(a, b, c); });
}

}  // namespace
}  // namespace overlace::test

int main() { overlace::test::measure_growth(); }
