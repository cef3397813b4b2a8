// Hulls beside other libraries, and how each part of engine/src/convex grows from n to 10 n.
// Sections: hull2d, hull3d, growth. Everything runs on one thread.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include "benchmarks/support/measure.hpp"
#include "convex_peers.hpp"
#include "overlace/arrangement.hpp"
#include "overlace/visibility.hpp"

using namespace overlace;
using namespace overlace::test;

namespace {

enum class Spread { box, ball, rim };

// Uniform in the unit box, in the unit ball, or on its rim; flat ones have z = 0.
std::vector<Point3> scatter(std::size_t count, Spread spread, bool flat = false) {
  std::mt19937_64 random(count);
  std::uniform_real_distribution<double> unit(-1, 1);
  std::vector<Point3> points;
  points.reserve(count);
  while (points.size() < count) {
    const Point3 p{unit(random), unit(random), flat ? 0 : unit(random)};
    const double radius = std::sqrt(p.x * p.x + p.y * p.y + p.z * p.z),
                 scale = spread == Spread::rim ? radius : 1;
    if (spread == Spread::box || radius <= 1) points.push_back({p.x / scale, p.y / scale, p.z / scale});
  }
  return points;
}

std::vector<Point> scatter_flat(std::size_t count, Spread spread) {
  std::vector<Point> points;
  points.reserve(count);
  for (const Point3& p : scatter(count, spread, true)) points.push_back({p.x, p.y});
  return points;
}

// Each touches the unit circle, and so is a side of their intersection.
std::vector<DirectedLine> tangent_lines(std::size_t count) {
  std::vector<DirectedLine> lines;
  for (const Point p : scatter_flat(count, Spread::rim))
    lines.push_back(DirectedLine::equation(-p.x, -p.y, 1));
  return lines;
}

Polygon gear(std::size_t count) {
  Ring ring;
  for (std::size_t i = 0; i < count; ++i) {
    const double step = 2 * std::numbers::pi / count, radius = 1 + i % 2 * step;
    ring.push_back({radius * std::cos(i * step), radius * std::sin(i * step)});
  }
  return {ring};
}

// Half a sphere, under a wide facet at x = 0.
Polyhedron bowl(std::size_t count) {
  std::vector<Point3> points = scatter(count, Spread::rim);
  for (Point3& p : points) p.x = -std::abs(p.x);
  points.insert(points.end(), {{0, 3, 0}, {0, -2, 3}, {0, -2, -3}});
  return convex_hull_3d(points);
}

void compare_hulls_2d() {
  print_header("Convex hull of ten million points",
               {"Points", "Overlace", "CGAL", "Boost.Geometry", "GEOS, a tenth of them"});
  for (const auto& [name, spread] :
       {std::pair{"in a square", Spread::box}, {"in a disc", Spread::ball}, {"on a circle", Spread::rim}}) {
    const std::vector<Point> points = scatter_flat(10'000'000, spread);
    std::size_t corners = 0;
    const double seconds = best_seconds([&] { corners = ConvexHull(points).corners().size(); }, 2);
    const TimedHull cgal = cgal_hull(points);
    require_agreement(cgal.corners == corners, "the number of corners, with CGAL");
    // GEOS needs about a minute for all the points.
    const double geos = geos_hull(std::span(points).first(points.size() / 10)).seconds;
    print_comparison(name, seconds, {cgal.seconds, boost_hull(points).seconds, geos});
  }
}

void compare_hulls_3d() {
  print_header("Convex hull of a million points in space", {"Points", "Overlace", "Qhull"});
  for (const auto& [name, spread] :
       {std::pair{"in a cube", Spread::box}, {"in a ball", Spread::ball}, {"on a sphere", Spread::rim}}) {
    const std::vector<Point3> points = scatter(1'000'000, spread);
    std::size_t corners = 0;
    const double seconds = best_seconds([&] { corners = convex_hull_3d(points).vertices.size(); });
    const TimedHull qhull = qhull_hull(points);
    // Qhull drops the corners that stand out by less than its tolerance.
    require_agreement(qhull.corners <= corners && corners - qhull.corners <= corners / 10000,
                      "the number of corners, with Qhull");
    print_comparison(name, seconds, {qhull.seconds});
  }
}

struct Bound {
  const char* name;
  double power, logs;
};
constexpr Bound logarithmic{"log n", 0, 1}, linear{"n", 1, 0}, n_log_n{"n log n", 1, 1},
    quadratic{"n²", 2, 0};

template <class Make, class Work>
void show_growth(const std::string& name, Bound bound, std::size_t n, const Make& make, const Work& work) {
  const auto seconds = [&](std::size_t size) {
    const auto input = make(size);
    return best_seconds([&] { work(input); });
  };
  const double small = seconds(n), large = seconds(10 * n);
  const double predicted = std::pow(10, bound.power) * std::pow(std::log(10 * n) / std::log(n), bound.logs);
  print_row({name, bound.name, std::to_string(n), duration(small), duration(large), ratio(large, small),
             ratio(predicted, 1)});
}

void show_hull_growth() {
  const auto circle = [](std::size_t n) { return scatter_flat(n, Spread::rim); };
  const auto in_triangle = [&](std::size_t n) {
    std::vector<Point> points = circle(n);
    points.insert(points.end(), {{0, 3}, {-3, -2}, {3, -2}});
    return points;
  };
  const auto wrap = [](const std::vector<Point>& points) { ConvexHull(points, HullMethod::wrap); };
  show_growth("hull by scan, circle", n_log_n, 50'000, circle,
              [](const auto& points) { ConvexHull{points}; });
  show_growth("hull by wrapping, h = 3", linear, 50'000, in_triangle, wrap);
  show_growth("hull by wrapping, h = n", n_log_n, 6'000, circle, wrap);
  const std::vector<Point> places = scatter_flat(50'000, Spread::box);
  show_growth(
      "50,000 extremes and tangents", logarithmic, 10'000,
      [&](std::size_t n) { return ConvexHull(circle(n)); },
      [&](const ConvexHull& hull) {
        for (const Point p : places) {
          hull.extreme(p);
          hull.tangents({2 * p.x, 2 * p.y});
        }
      });
  show_growth(
      "hull in space, sphere", n_log_n, 10'000, [](std::size_t n) { return scatter(n, Spread::rim); },
      [](const auto& points) { convex_hull_3d(points); });
}

// Among many more tangents, neighbours are so nearly concurrent that a slower tier of arithmetic takes over.
void show_half_plane_growth() {
  show_growth("half-planes", n_log_n, 20'000, tangent_lines, [](const auto& lines) { ConvexRegion{lines}; });
  show_growth(
      "two regions", linear, 2'000,
      [](std::size_t n) {
        return std::pair{ConvexRegion(tangent_lines(n)), ConvexRegion(tangent_lines(n + 1))};
      },
      [](const auto& regions) { regions.first.intersect(regions.second); });
  show_growth("envelope", n_log_n, 20'000, tangent_lines, [](const auto& lines) { upper_envelope(lines); });
  // One program's time is a matter of luck.
  const std::vector<Point> objectives = scatter_flat(20, Spread::rim);
  show_growth("20 linear programs", linear, 5'000, tangent_lines, [&](const auto& lines) {
    for (const Point objective : objectives) maximize(objective, lines);
  });
  show_growth("casting", linear, 5'000, bowl, [](const Polyhedron& solid) {
    const auto top = std::ranges::find_if(solid.facets,
                                          [&](const auto& facet) { return solid.vertices[facet[0]].x == 0; });
    require_agreement(removal_direction(solid, top - solid.facets.begin()).has_value(),
                      "a bowl leaves its mould");
  });
  show_growth("kernel", n_log_n, 20'000, gear, kernel);
  show_growth("star-shaped", linear, 20'000, gear, is_star_shaped);
  show_growth("guards", n_log_n, 20'000, gear, guards);
}

void show_arrangement_growth() {
  const auto points = [](std::size_t n) { return scatter_flat(n, Spread::box); };
  const auto lines = [&](std::size_t n) {
    std::vector<DirectedLine> duals;
    for (const Point p : points(n)) duals.push_back(dual(p));
    return duals;
  };
  const std::vector<DirectedLine> queries = lines(250);
  // At 1,000 lines the structure has outgrown the cache, which the second size shows.
  for (const std::size_t size : {20, 100}) {
    show_growth("arrangement", quadratic, size, lines, [](const auto& input) { Arrangement{input}; });
    show_growth(
        "250 zones", linear, size, [&](std::size_t n) { return Arrangement(lines(n)); },
        [&](const Arrangement& arrangement) {
          for (const DirectedLine& line : queries) arrangement.zone(line);
        });
    show_growth("smallest triangle", quadratic, size, points,
                [](const auto& input) { smallest_triangle(input); });
  }
  // The work itself, which no cache affects: a walk visits no edge but those of its zone.
  const auto zone_edges = [&](std::size_t n) {
    const Arrangement arrangement(lines(n));
    double edges = 0;
    for (const DirectedLine& line : queries)
      for (const FaceId face : arrangement.zone(line)) edges += arrangement.outer_boundary(face).size();
    return edges / queries.size();
  };
  const double few = zone_edges(100), many = zone_edges(1000);
  print_row(
      {"edges of a zone", linear.name, "100", figure(few), figure(many), ratio(many, few), ratio(10, 1)});
}

}  // namespace

int main(int argc, char** argv) {
  if (wanted(argc, argv, "hull2d")) compare_hulls_2d();
  if (wanted(argc, argv, "hull3d")) compare_hulls_3d();
  if (wanted(argc, argv, "growth")) {
    print_header("Growth from n to 10 n",
                 {"Part", "Bound", "n", "At n", "At 10 n", "Growth", "By the bound"});
    show_hull_growth();
    show_half_plane_growth();
    show_arrangement_growth();
  }
}
