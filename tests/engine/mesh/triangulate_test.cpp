#include "mesh/polygon_sweep.hpp"
#include "mesh/star_scan.hpp"
#include "mesh_checks.hpp"
#include "support/checker.hpp"

using namespace overlace;
using namespace overlace::test;

namespace {

constexpr Triangulation both_methods[] = {Triangulation::monotone, Triangulation::delaunay};

Ring square_ring(double x, double y, double side) {
  return {{x, y}, {x + side, y}, {x + side, y + side}, {x, y + side}};
}

// The rings' edges with the interior on their left.
std::vector<Segment> border_of(const MultiPolygon& polygons) {
  std::vector<Segment> border;
  const auto add = [&](Ring ring, int turn) {
    if (twice_area(ring).sign() != turn) std::reverse(ring.begin(), ring.end());
    for (std::size_t i = 0; i < ring.size(); ++i) border.push_back({ring[i], ring[(i + 1) % ring.size()]});
  };
  for (const Polygon& polygon : polygons) {
    add(polygon.shell, 1);
    for (const Ring& hole : polygon.holes) add(hole, -1);
  }
  return border;
}

// Anticlockwise triangles whose unshared sides are the border cover each point as often as it winds there.
void require_exact_cover(const MultiPolygon& polygons, const Mesh& mesh, Triangulation method) {
  const Sides sides = checked_sides(mesh);
  const std::vector<Segment> edges = border_of(polygons);
  std::set<Point> vertices;
  for (const Segment& edge : edges) vertices.insert(edge.from);
  REQUIRE(mesh.points.size() == vertices.size());
  const std::set<Segment> border = cut_at(edges, mesh.points);
  bool closed = true;
  for (const Segment& edge : border) closed &= sides.contains(edge);
  for (const auto& [side, apex] : sides)
    closed &= border.contains(side) || sides.contains({side.to, side.from});
  REQUIRE(closed);
  if (method == Triangulation::delaunay) REQUIRE(is_delaunay_except(sides, border));
}

std::vector<std::uint32_t> labels_at(const Mesh& mesh, Point p) {
  std::vector<std::uint32_t> labels;
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i)
    if (winding_around(corners_of(mesh, mesh.triangles[i]), p)) labels.push_back(mesh.labels[i]);
  return labels;
}

void require_same_interior(const MultiPolygon& polygons, const Mesh& mesh, Random& random, unsigned size) {
  bool same = true;
  for (int i = 0; i < 60; ++i) {
    const Point p{size * uniform(random), size * uniform(random)};
    same &= labels_at(mesh, p).size() == (covers(polygons, p) ? 1 : 0);
  }
  REQUIRE(same);
}

MultiPolygon scribbled_polygons(Random& random, unsigned size) {
  const auto ring = [&] {
    Ring points(random() % 4 ? 3 : 4 + random() % 4);
    for (Point& p : points) p = grid_point(random, size);
    return points;
  };
  MultiPolygon polygons(random() % 3 ? 1 : 2 + random() % 2);
  for (Polygon& polygon : polygons) {
    polygon.shell = random() % 3 ? ring() : square_ring(0, 0, size - 1);
    for (unsigned holes = random() % 2 ? 0 : random() % 4; holes > 0; --holes)
      polygon.holes.push_back(ring());
  }
  return polygons;
}

bool needs_no_repair(const MultiPolygon& polygons) {
  detail::PolygonSweep sweep;
  for (const Polygon& polygon : polygons) {
    sweep.add_ring(polygon.shell, PathKind::shell);
    for (const Ring& hole : polygon.holes) sweep.add_ring(hole, PathKind::hole);
  }
  Mesh mesh;
  return sweep.run(mesh);
}

// Star-shaped, with radii from half of `radius` up.
Ring star_ring(Random& random, Point centre, double radius, std::size_t corners) {
  Ring ring(corners);
  for (std::size_t i = 0; i < corners; ++i) {
    const double turn = 6.283185307179586 * double(i) / double(corners),
                 reach = radius * (1 + uniform(random)) / 2;
    ring[i] = {centre.x + reach * std::cos(turn), centre.y + reach * std::sin(turn)};
  }
  if (random() % 2) std::reverse(ring.begin(), ring.end());
  return ring;
}

}  // namespace

TEST_CASE("a polygon with holes has the triangles that Euler's formula gives, and they cover it exactly") {
  for (unsigned seed = 0; seed < seeds(150); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Polygon polygon{star_ring(random, {0, 0}, 20, 8 + random() % 150)};
    std::size_t vertices = polygon.shell.size();
    for (int cell = 0; cell < 25; ++cell) {
      if (random() % 3) continue;
      polygon.holes.push_back(
          star_ring(random, {cell % 5 * 2 - 4.0, (cell - cell % 5) * 0.4 - 4}, 0.9, 3 + random() % 9));
      vertices += polygon.holes.back().size();
    }
    for (const Triangulation method : both_methods) {
      const Mesh mesh = triangulate({&polygon, 1}, method);
      REQUIRE(mesh.remarks.empty());
      REQUIRE(mesh.triangles.size() == vertices + 2 * polygon.holes.size() - 2);
      require_exact_cover({polygon}, mesh, method);
    }
  }
}

TEST_CASE("whatever the sweep accepts on a tiny grid is covered exactly") {
  unsigned accepted = 0, with_holes = 0;
  for (unsigned seed = 0; seed < seeds(20000); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const unsigned size = 3 + seed % 6;
    const MultiPolygon polygons = scribbled_polygons(random, size);
    if (!needs_no_repair(polygons)) continue;
    ++accepted;
    with_holes += !polygons[0].holes.empty();
    const Mesh mesh = triangulate(polygons, both_methods[seed / 6 % 2]);
    require_exact_cover(polygons, mesh, both_methods[seed / 6 % 2]);
    require_same_interior(polygons, mesh, random, size);
  }
  CHECK(accepted > seeds(20000) / 5);
  CHECK(with_holes > 0);
}

TEST_CASE("star-shaped rings with collinear corners are covered exactly") {
  unsigned stars = 0;
  for (unsigned seed = 0; seed < seeds(4000); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Polygon polygon{star_ring(random, {0, 0}, 3 + seed % 9, 3 + random() % 12)};
    for (Point& p : polygon.shell) p = {std::round(p.x), std::round(p.y)};
    Mesh mesh;
    if (!detail::StarScan().run({PathKind::shell, polygon.shell}, mesh)) continue;
    ++stars;
    require_exact_cover({polygon}, mesh, Triangulation::monotone);
  }
  CHECK(stars > seeds(4000) / 2);
  const Ring pentagram{{0, 10}, {6, -8}, {-10, 3}, {10, 3}, {-6, -8}};
  Mesh mesh;
  CHECK_FALSE(detail::StarScan().run({PathKind::shell, pentagram}, mesh));
}

TEST_CASE("rings that touch need no repair and gain no vertex") {
  // Diamonds that touch each other at corners and the shell in mid-edge, and an island in one of them.
  MultiPolygon polygons{{square_ring(0, 0, 12)}, {{{1, 1}, {3, 1}, {2, 4}}}};
  for (const double x : {2, 6, 10})
    for (const double y : {2, 6})
      polygons[0].holes.push_back({{x - 2, y}, {x, y - 2}, {x + 2, y}, {x, y + 2}});
  for (const Triangulation method : both_methods) {
    const Mesh mesh = triangulate(polygons, method);
    CHECK(mesh.remarks.empty());
    require_exact_cover(polygons, mesh, method);
  }
}

TEST_CASE("a comb and a sieve with very many teeth and holes are triangulated") {
  constexpr int count = 30000;
  Polygon comb{{{2.0 * count, -1}, {0, -1}}}, sieve{square_ring(-1, -1, 2 * count + 1)};
  for (int i = 0; i < count; ++i) {
    comb.shell.insert(comb.shell.end(), {{2.0 * i, 1.0 + i % 7}, {2.0 * i + 1, 0}});
    sieve.holes.push_back(square_ring(2 * i, 0, 1));
  }
  CHECK(triangulate({&comb, 1}).triangles.size() == 2 * count);
  CHECK(triangulate({&sieve, 1}).triangles.size() == 6 * count + 2);
}

TEST_CASE("a layer's triangles keep their feature and heights, on any number of threads") {
  Layer layer;
  layer.add_feature();
  layer.add_path({PathKind::line, square_ring(0, 0, 1)});
  for (int i = 1; i <= 9000; ++i) {
    const Ring ring{{0, 0}, {0, 0}, {0, 2.0 * i}, {1.0 * i, 2.0 * i}, {1.0 * i, 0}, {0, 0}};
    std::vector<double> z, m;
    for (const Point p : ring) z.push_back(p.x + p.y), m.push_back(p.x - p.y);
    layer.add_feature();
    layer.add_path({PathKind::shell, ring, z, m});
  }
  const Mesh mesh = triangulate(layer);
  CHECK(mesh.remarks == std::vector<Remark>{{Remark::Kind::empty, 0, 0}});
  REQUIRE(mesh.triangles.size() == 18000);
  bool right = true;
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    const double feature = mesh.labels[i];
    right &= mesh.labels[i] == 1 + i / 2 &&
             (twice_area(corners_of(mesh, mesh.triangles[i])) - 2 * feature * feature).sign() == 0;
    for (const std::uint32_t corner : mesh.triangles[i]) {
      const Point p = mesh.points[corner];
      right &= mesh.z[corner] == p.x + p.y && mesh.m[corner] == p.x - p.y;
    }
  }
  CHECK(right);
  CHECK(triangulate(layer, Triangulation::monotone, {.threads = 1}).triangles == mesh.triangles);
  CHECK_THROWS_AS(triangulate(layer, Triangulation::monotone, {.progress = [](double) { return false; }}),
                  Cancelled);
  CHECK(triangulate(Layer()).triangles.empty());
}

TEST_CASE("invalid polygons are triangulated as the overlay reads them") {
  const Polygon bow_tie{{{0, 0}, {2, 2}, {2, 0}, {0, 2}}}, flat{{{0, 0}, {1, 1}, {3, 3}}};
  CHECK(triangulate({&bow_tie, 1}).triangles.size() == 2);
  CHECK(triangulate({&bow_tie, 1}).remarks == std::vector<Remark>{{Remark::Kind::repaired, 0, 0}});
  CHECK(triangulate({&flat, 1}).remarks == std::vector<Remark>{{Remark::Kind::collapsed, 0, 0}});
  for (unsigned seed = 0; seed < seeds(3000); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const unsigned size = 3 + seed % 6;
    const MultiPolygon polygons = scribbled_polygons(random, size);
    const Mesh mesh = triangulate(polygons, both_methods[seed / 6 % 2]);
    checked_sides(mesh);
    require_same_interior(polygons, mesh, random, size);
  }
}

TEST_CASE("a subdivision's triangles fit, keep every edge and carry their face's label") {
  for (unsigned seed = 0; seed < seeds(600); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const MultiPolygon shapes[] = {{{square_ring(-1, -1, 9)}}, scribbled_polygons(random, 7)};
    Layer layers[3];
    for (int i = 0; i < 2; ++i) layers[i].add_feature(shapes[i]);
    layers[2].add_feature();
    for (int i = 0; i < 2; ++i)
      layers[2].add_path({PathKind::line, Ring{grid_point(random, 7), grid_point(random, 7)}});
    const Overlay overlay(layers);
    const Mesh mesh = triangulate(overlay, both_methods[seed % 2]);
    const Sides sides = checked_sides(mesh);
    REQUIRE(mesh.triangles.size() == 2 * mesh.points.size() - 4 - 2);

    std::set<Segment> edges;
    for (std::uint32_t edge = 0; edge < overlay.half_edge_count(); ++edge) {
      const std::vector<Point> chain = overlay.points(HalfEdgeId{edge});
      for (std::size_t i = 1; i < chain.size() && overlay.face(HalfEdgeId{edge}) != FaceId::outer; ++i)
        if (chain[i - 1] != chain[i]) edges.insert({chain[i - 1], chain[i]});
    }
    REQUIRE(
        std::all_of(edges.begin(), edges.end(), [&](const Segment& edge) { return sides.contains(edge); }));
    if (seed % 2) REQUIRE(is_delaunay_except(sides, edges));
    for (int i = 0; i < 20; ++i) {
      const Point p{7 * uniform(random), 7 * uniform(random)};
      const std::vector<std::uint32_t> faces = labels_at(mesh, p);
      REQUIRE(faces.size() == 1);
      REQUIRE(overlay.label(FaceId{faces[0]}, 1).empty() != covers(shapes[1], p));
    }
  }
}
