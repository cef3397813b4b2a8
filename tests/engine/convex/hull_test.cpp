#include "overlace/hull.hpp"

#include <map>
#include <random>
#include <set>

#include "convex/vector3.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"

using namespace overlace;
using namespace overlace::detail;

namespace {

// Points of a small grid, full of ties; for some seeds far from 1 in size, or sheared so that rounding
// leaves the ties almost, but not quite, in place.
class Cloud {
 public:
  explicit Cloud(unsigned seed) : random_(seed), seed_(seed), side_(1 + random_() % (seed % 3 ? 5 : 40)) {}

  std::size_t below(std::size_t limit) { return random_() % limit; }
  Point3 in_space() {
    const double x = below(side_), y = seed_ % 11 ? below(side_) : 2 * x,
                 z = seed_ % 7 ? below(side_) : x - y;
    const double scale = seed_ % 10 == 1 ? 0x1p-1060 : seed_ % 10 == 2 ? 0x1p1015 : 1;
    if (seed_ % 5 == 3) return {0.1 * x + 0.7 * y, 0.3 * y - 0.1 * z, 0.1 * z + 0.3 * x};
    return {x * scale, y * scale, z * scale};
  }
  Point in_plane() { return seen_along(static_cast<int>(seed_ % 13 % 3), in_space()); }

 private:
  std::mt19937_64 random_;
  unsigned seed_;
  std::size_t side_;
};

// Whether no point lies right of the segment, or in line with it and beyond its ends.
bool is_hull_edge(Point a, Point b, std::span<const Point> points) {
  return a != b && std::ranges::all_of(points, [&](Point p) {
           return orient(a, b, p) > 0 || (orient(a, b, p) == 0 && dot_sign(p, a, p, b) <= 0);
         });
}

std::vector<Point> brute_force_corners(std::span<const Point> points) {
  if (points.empty()) return {};
  for (std::vector<Point> corners{std::ranges::min(points)};;) {
    const auto next =
        std::ranges::find_if(points, [&](Point p) { return is_hull_edge(corners.back(), p, points); });
    if (next == points.end() || *next == corners[0]) return corners;
    corners.push_back(*next);
  }
}

std::vector<Point> corners_by(HullMethod method, std::span<const Point> points) {
  const ConvexHull hull(points, method);
  return {hull.corners().begin(), hull.corners().end()};
}

using FacetSet = std::set<std::vector<Point3>>;

FacetSet facets_as_points(const Polyhedron& hull) {
  FacetSet facets;
  for (const auto& facet : hull.facets) {
    std::vector<Point3> corners;
    corners.reserve(facet.size());
    for (const std::uint32_t vertex : facet) corners.push_back(hull.vertices.at(vertex));
    facets.insert(corners);
  }
  return facets;
}

// The outline of the points in the plane of a, b and c, turning as those do; empty if a point lies above.
std::vector<Point3> supported_facet(Point3 a, Point3 b, Point3 c, const std::set<Point3>& points) {
  const FacingAxis facing = facing_axis(a, b, c);
  if (facing.sign == 0) return {};
  std::map<Point, Point3> lifted;
  std::vector<Point> shadows;
  for (const Point3& p : points) {
    const int side = orient_3d(a, b, c, p);
    if (side > 0) return {};
    if (side == 0) lifted[shadows.emplace_back(seen_along(facing.axis, p))] = p;
  }
  std::vector<Point3> facet;
  for (const Point corner : brute_force_corners(shadows)) facet.push_back(lifted[corner]);
  if (facing.sign < 0) std::ranges::reverse(facet);
  std::rotate(facet.begin(), std::ranges::min_element(facet), facet.end());
  return facet;
}

FacetSet brute_force_facets(const std::set<Point3>& points) {
  FacetSet facets;
  for (const Point3& a : points)
    for (const Point3& b : points)
      for (const Point3& c : points)
        if (a < b && a < c) facets.insert(supported_facet(a, b, c, points));
  facets.erase(std::vector<Point3>{});
  return facets;
}

}  // namespace

TEST_CASE("each number tier of a polynomial's sign agrees with exact arithmetic") {
  int settled[4] = {};  // by tier
  for (unsigned seed = 0; seed < test::seeds(20000); ++seed) {
    Cloud cloud(seed);
    const Point3 a = cloud.in_space(), b = cloud.in_space(), c = cloud.in_space(), p = cloud.in_space();
    const auto volume = [&]<class N>(N) {
      return Vector3<N>::normal(a, b, c).dot(Vector3<N>::between(a, p));
    };
    CAPTURE(seed);
    REQUIRE(polynomial_sign(volume) == volume(Exact()).sign());
    ++settled[volume(RoundedNumber<double>()).certain_sign()         ? 0
              : !std::isnan(volume(UnroundedNumber()).value)         ? 1
              : volume(RoundedNumber<DoubleDouble>()).certain_sign() ? 2
                                                                     : 3];
  }
  CHECK(std::ranges::min(settled) > static_cast<int>(test::seeds(100)));
}

TEST_CASE("both hull methods agree with brute force") {
  for (unsigned seed = 0; seed < test::seeds(1500); ++seed) {
    Cloud cloud(seed);
    std::vector<Point> points(cloud.below(seed % 4 ? 12 : 90));
    for (Point& p : points) p = cloud.in_plane();
    const std::vector<Point> expected = brute_force_corners(points);
    CAPTURE(seed);
    REQUIRE(corners_by(HullMethod::scan, points) == expected);
    REQUIRE(corners_by(HullMethod::wrap, points) == expected);
  }
}

TEST_CASE("both hull methods find every corner of a parabola among repeats and inner points") {
  for (const int size : {15, 16, 17, 255, 256, 257, 3000}) {
    std::vector<Point> expected, points;
    for (double x = 0; x < size; ++x) expected.push_back({x, x * x});
    for (const Point p : expected) points.insert(points.end(), {p, p, {p.x, p.x * (size - 1)}});
    std::ranges::shuffle(points, std::mt19937_64(size));
    CHECK(corners_by(HullMethod::scan, points) == expected);
    CHECK(corners_by(HullMethod::wrap, points) == expected);
  }
}

TEST_CASE("containment, extreme corners and tangents agree with a look at every corner") {
  for (unsigned seed = 0; seed < test::seeds(1500); ++seed) {
    Cloud cloud(seed);
    std::vector<Point> points(1 + cloud.below(seed % 2 ? 5 : 40));
    for (Point& p : points) p = cloud.in_plane();
    const ConvexHull hull(points);
    const auto corners = hull.corners();
    for (int query = 0; query < 12; ++query) {
      CAPTURE(seed, query);
      const Point p = cloud.in_plane(), direction{cloud.below(5) - 2.0, cloud.below(5) - 2.0};
      const Point extreme = corners[hull.extreme(direction).value()];
      REQUIRE(std::ranges::none_of(corners, [&](Point c) {
        return dot_sign(extreme, c, {0, 0}, direction) > 0;
      }));

      std::vector<Point> grown(corners.begin(), corners.end());
      grown.push_back(p);
      const bool inside = std::ranges::equal(brute_force_corners(grown), corners);
      const auto tangents = hull.tangents(p);
      REQUIRE(hull.contains(p) == inside);
      REQUIRE(tangents.has_value() != inside);
      if (inside) continue;
      REQUIRE(is_hull_edge(corners[tangents->left], p, corners));
      REQUIRE(is_hull_edge(p, corners[tangents->right], corners));
    }
  }
}

TEST_CASE("an empty hull answers nothing, and coordinates must be finite") {
  const ConvexHull empty({});
  CHECK_FALSE(empty.contains({0, 0}));
  CHECK_FALSE(empty.extreme({1, 0}));
  CHECK_FALSE(empty.tangents({1, 0}));
  CHECK(convex_hull_3d({}) == Polyhedron{});
  const std::vector<Point> bad{{0, 0}, {1, std::nan("")}, {2, 1}};
  CHECK_THROWS_AS(ConvexHull(bad), std::invalid_argument);
  CHECK_THROWS_AS(ConvexHull(bad, HullMethod::wrap), std::invalid_argument);
  CHECK_THROWS_AS(empty.contains(bad[1]), std::invalid_argument);
  CHECK_THROWS_AS(convex_hull_3d(std::vector<Point3>{{0, 0, 0}, {0, 1, HUGE_VAL}}), std::invalid_argument);
}

TEST_CASE("the hull in space agrees with brute force, whatever the order of the points") {
  int seen[4] = {};  // by dimension
  for (unsigned seed = 0; seed < test::seeds(500); ++seed) {
    Cloud cloud(seed);
    std::vector<Point3> points(1 + cloud.below(seed % 8 ? 14 : 45));
    for (Point3& p : points) p = cloud.in_space();
    const Polyhedron hull = convex_hull_3d(points);
    const FacetSet expected = brute_force_facets({points.begin(), points.end()});
    CAPTURE(seed);
    std::set<Point3> corners{std::ranges::min(points), std::ranges::max(points)};
    for (const auto& facet : expected) corners.insert(facet.begin(), facet.end());
    REQUIRE(std::ranges::equal(hull.vertices, corners));
    const bool flat = expected.size() == 2;  // brute force finds both of its sides
    if (flat) {
      REQUIRE(hull.facets.size() == 1);
      const std::vector<Point3> facet = *facets_as_points(hull).begin();
      REQUIRE(expected.contains(facet));
      REQUIRE(facing_axis(facet[0], facet[1], facet[2]).sign > 0);
    } else {
      REQUIRE(hull.facets.size() == expected.size());
      REQUIRE(facets_as_points(hull) == expected);
    }
    REQUIRE(std::ranges::is_sorted(hull.facets));
    std::ranges::reverse(points);
    REQUIRE(convex_hull_3d(points) == hull);
    ++seen[expected.empty() ? corners.size() - 1 : flat ? 2 : 3];
  }
  CHECK(std::ranges::min(seen) > 0);
}

TEST_CASE("a large hull in space is closed and holds every point") {
  for (unsigned seed = 0; seed < test::seeds(6); ++seed) {
    std::mt19937_64 random(seed);
    std::normal_distribution<double> normal;
    std::vector<Point3> points(seed % 6 == 1 ? 12000 : 1500);
    for (Point3& p : points) {
      const double x = normal(random), y = normal(random), z = normal(random);
      const double scale = (seed % 2 ? 6 : 1e9) / std::hypot(x, y, z);
      p = {std::round(x * scale), std::round(y * scale), std::round(z * scale)};
    }
    const Polyhedron hull = convex_hull_3d(points);
    std::set<std::pair<std::uint32_t, std::uint32_t>> edges;
    for (const auto& facet : hull.facets) {
      const Point3 a = hull.vertices[facet[0]], b = hull.vertices[facet[1]], c = hull.vertices[facet[2]];
      REQUIRE(std::ranges::none_of(points, [&](Point3 p) { return orient_3d(a, b, c, p) > 0; }));
      for (std::size_t i = 0; i < facet.size(); ++i) edges.emplace(facet[i], facet[(i + 1) % facet.size()]);
    }
    CHECK(std::ranges::all_of(edges, [&](auto edge) { return edges.contains({edge.second, edge.first}); }));
    CHECK(hull.vertices.size() + hull.facets.size() == edges.size() / 2 + 2);
    CHECK_THROWS_AS(convex_hull_3d(points, {.progress = [](double) { return false; }}), Cancelled);
  }
}

TEST_CASE("a solid lattice has the six facets of its box") {
  std::vector<Point3> points;
  points.reserve(8000);
  for (int i = 0; i < 8000; ++i)
    points.push_back({i % 20 * 0.1, i / 20 % 20 * 0.1, std::floor(i / 400.0) * 0.1});
  const Polyhedron hull = convex_hull_3d(points);
  CHECK(hull.vertices.size() == 8);
  CHECK(hull.facets ==
        std::vector<std::vector<std::uint32_t>>{
            {0, 1, 3, 2}, {0, 2, 6, 4}, {0, 4, 5, 1}, {1, 5, 7, 3}, {2, 3, 7, 6}, {4, 6, 7, 5}});
}
