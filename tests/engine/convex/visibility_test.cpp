#include "overlace/visibility.hpp"

#include <algorithm>
#include <random>

#include "overlace/boolean.hpp"
#include "overlace/internal/predicates.hpp"
#include "overlace/mesh.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"

using namespace overlace;
using namespace overlace::detail;

namespace {

// Squares and half squares of a grid, joined: rooms with collinear walls, and holes that touch.
MultiPolygon random_floor_plans(unsigned seed) {
  std::mt19937_64 random(seed);
  const unsigned size = 1 + seed % 7;
  MultiPolygon cells;
  for (double x = 0; x < size; ++x) {
    for (double y = 0; y < size; ++y) {
      Ring cell{{x, y}, {x + 1, y}, {x + 1, y + 1}, {x, y + 1}};
      if (random() % 4 == 0) cell.erase(cell.begin() + random() % 4);
      if (random() % 6 != 0) cells.push_back({cell});
    }
  }
  return union_(cells, {});
}

// A ring that winds at random among the points of a grid, as valid polygons.
MultiPolygon random_tangle(unsigned seed) {
  std::mt19937_64 random(seed);
  Ring ring(3 + random() % 30);
  for (Point& p : ring) p = {double(random() % 20), double(random() % 20)};
  return union_({{ring}}, {});
}

MultiPolygon random_rooms(unsigned seed) { return seed % 3 ? random_floor_plans(seed) : random_tangle(seed); }

std::vector<Segment> walls_of(const Polygon& polygon) {
  std::vector<Segment> walls;
  std::vector<Ring> rings = polygon.holes;
  rings.push_back(polygon.shell);
  for (const Ring& ring : rings)
    for (std::size_t i = 1; i < ring.size(); ++i) walls.push_back({ring[i - 1], ring[i]});
  return walls;
}

// A guard sees all of a triangle exactly if no wall enters the interior of their hull.
bool sees_triangle(Point guard, std::vector<Point> triangle, std::span<const Segment> walls) {
  triangle.push_back(guard);
  const ConvexHull hull(triangle);
  const auto view = hull.corners();
  return std::ranges::all_of(walls, [&](const Segment& wall) {
    int left = 0, right = 0;
    for (std::size_t i = 0; i < view.size(); ++i) {
      const Point a = view[i], b = view[(i + 1) % view.size()];
      if (orient(a, b, wall.from) <= 0 && orient(a, b, wall.to) <= 0) return true;
      left += orient(wall.from, wall.to, a) > 0;
      right += orient(wall.from, wall.to, a) < 0;
    }
    return left == 0 || right == 0;
  });
}

// The outline as a solid of height 1; facet 0 is its bottom, 1 its top and 2 + i the wall on edge i.
Polyhedron prism(const Ring& outline) {
  const auto n = static_cast<std::uint32_t>(outline.size());
  Polyhedron solid{{}, {{}, {}}};
  for (std::uint32_t i = 0; i < n; ++i) {
    solid.vertices.insert(solid.vertices.end(),
                          {{outline[i].x, outline[i].y, 0}, {outline[i].x, outline[i].y, 1}});
    solid.facets[0].push_back(2 * (n - 1 - i));
    solid.facets[1].push_back(2 * i + 1);
    solid.facets.push_back({2 * i, 2 * ((i + 1) % n), 2 * ((i + 1) % n) + 1, 2 * i + 1});
  }
  return solid;
}

Point3 cross_of(Point3 a, Point3 b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
double dot_of(Point3 a, Point3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

}  // namespace

TEST_CASE("guards see every triangle, and are no more than the bound") {
  int with_holes = 0;
  for (unsigned seed = 0; seed < test::seeds(600); ++seed) {
    for (const Polygon& room : random_rooms(seed)) {
      const std::vector<Segment> walls = walls_of(room);
      const std::vector<Point> posts = guards(room);
      CAPTURE(seed);
      REQUIRE(posts.size() <= (walls.size() + 2 * room.holes.size()) / 3);
      REQUIRE(std::ranges::is_sorted(posts));
      for (const Point post : posts) REQUIRE(std::ranges::count(walls, post, &Segment::from) > 0);
      const Mesh mesh = triangulate(std::span(&room, 1));
      REQUIRE(!mesh.triangles.empty());
      for (const auto [a, b, c] : mesh.triangles) {
        const std::vector<Point> triangle{mesh.points[a], mesh.points[b], mesh.points[c]};
        REQUIRE(std::ranges::any_of(posts, [&](Point post) { return sees_triangle(post, triangle, walls); }));
      }
      with_holes += !room.holes.empty();
    }
  }
  CHECK(with_holes > static_cast<int>(test::seeds(50)));
}

TEST_CASE("a comb needs a guard for each tooth, a convex room one, and no area none") {
  Ring comb{{100, 0}}, round;
  for (double x = 100; x > 0; x -= 10) comb.insert(comb.end(), {{x, 1}, {x - 1, 50}, {x - 2, 1}});
  comb.push_back({8, 0});
  for (double x = 0; x < 500; ++x) round.push_back({x, x * x});
  CHECK(guards({comb}).size() == 10);
  CHECK(guards({round}).size() == 1);
  CHECK(guards({}).empty());
  CHECK(guards({{{0, 0}, {1, 1}, {2, 2}}}).empty());
}

TEST_CASE("the kernel holds exactly the points that see every triangle") {
  int stars = 0, others = 0;
  for (unsigned seed = 0; seed < test::seeds(300); ++seed) {
    for (Polygon room : random_floor_plans(seed)) {
      const std::vector<Segment> walls = walls_of(room);
      const Mesh mesh = triangulate(std::span(&room, 1));
      if (seed % 2) std::ranges::reverse(room.shell);
      const ConvexRegion region = kernel(room);
      CAPTURE(seed);
      REQUIRE(is_star_shaped(room) == (region.dimension() >= 0));
      ++(region.dimension() >= 0 ? stars : others);
      // Walls on this grid cross at halves.
      for (int i = 0; i < 17 * 17; ++i) {
        const Point p{i % 17 * 0.5 - 0.5, std::floor(i / 17.0) * 0.5 - 0.5};
        const bool sees_all = std::ranges::all_of(mesh.triangles, [&](const Triangle& t) {
          return sees_triangle(p, {mesh.points[t[0]], mesh.points[t[1]], mesh.points[t[2]]}, walls);
        });
        const auto admits = [&](const DirectedLine& side) { return side.side(p) >= 0; };
        REQUIRE(sees_all == (region.dimension() >= 0 && std::ranges::all_of(region.sides(), admits)));
      }
    }
  }
  CHECK(std::min(stars, others) > static_cast<int>(test::seeds(50)));
  CHECK(kernel({}).dimension() == -1);
  CHECK_FALSE(is_star_shaped({{{0, 0}, {1, 1}, {2, 2}}}));
}

TEST_CASE("a convex solid leaves its mould if some direction along two facets is free") {
  int free = 0, stuck = 0;
  for (unsigned seed = 0; seed < test::seeds(400); ++seed) {
    std::mt19937_64 random(seed);
    std::vector<Point3> points(4 + random() % 8), normals;
    const auto draw = [&] { return double(random() % (2 + seed % 4)); };
    for (Point3& p : points) p = {draw(), draw(), draw()};
    const Polyhedron solid = convex_hull_3d(points);
    if (solid.facets.size() < 4) continue;
    for (const auto& facet : solid.facets) {
      const Point3 a = solid.vertices[facet[0]], b = solid.vertices[facet[1]], c = solid.vertices[facet[2]];
      normals.push_back(cross_of({b.x - a.x, b.y - a.y, b.z - a.z}, {c.x - a.x, c.y - a.y, c.z - a.z}));
    }
    for (std::size_t top = 0; top < normals.size(); ++top) {
      const auto is_free = [&](Point3 direction) {
        for (std::size_t i = 0; i < normals.size(); ++i)
          if ((dot_of(normals[i], direction) > 1e-12) != (i == top)) return false;
        return true;
      };
      bool expected = false;
      for (const Point3& a : normals)
        for (const Point3& b : normals) expected |= is_free(cross_of(a, b));
      const auto direction = removal_direction(solid, top);
      CAPTURE(seed, top);
      REQUIRE(direction.has_value() == expected);
      if (direction) REQUIRE(is_free(*direction));
      ++(expected ? free : stuck);
    }
  }
  CHECK(std::min(free, stuck) > static_cast<int>(test::seeds(100)));
}

TEST_CASE("a solid with a slot leaves its mould only where nothing overhangs") {
  Polyhedron slotted = prism({{0, 0}, {3, 0}, {3, 2}, {2, 2}, {2, 1}, {1, 1}, {1, 2}, {0, 2}});
  CHECK(removal_direction(slotted, 1) == Point3{0, 0, 1});
  CHECK(removal_direction(slotted, 2) == Point3{0, -1, 0});
  CHECK_FALSE(removal_direction(slotted, 3));  // the slot's far wall faces the same way
  CHECK_FALSE(removal_direction(slotted, 4));  // and so does its floor
  // The top goes on in a second facet.
  CHECK(removal_direction(prism({{0, 0}, {1, 0}, {2, 0}, {2, 1}, {0, 1}}), 2) == Point3{0, -1, 0});

  CHECK_THROWS_AS(removal_direction(slotted, 10), std::invalid_argument);
  slotted.facets.push_back({0, 1, 99});
  CHECK_THROWS_AS(removal_direction(slotted, 0), std::invalid_argument);
  slotted.facets.back() = {0, 1, 1};
  CHECK_THROWS_AS(removal_direction(slotted, 0), std::invalid_argument);
}
