#include "mesh/cavity.hpp"
#include "mesh_checks.hpp"

using namespace overlace;
using namespace overlace::test;
using detail::compare_lengths;

namespace {

Exact squared_distance(Point a, Point b) {
  const Exact x = Exact(a.x) - b.x, y = Exact(a.y) - b.y;
  return x * x + y * y;
}

std::vector<Point> distinct_points(const std::vector<Point>& points) {
  const std::set<Point> set(points.begin(), points.end());
  return {set.begin(), set.end()};
}

// The triangles tile the hull with all the points, have the segments as sides, and are otherwise Delaunay.
void require_delaunay(const Mesh& mesh, const std::vector<Segment>& segments = {}) {
  const std::vector<Point> points = distinct_points(mesh.points);
  if (std::all_of(points.begin(), points.end(),
                  [&](Point p) { return orient(points[0], points.back(), p) == 0; })) {
    REQUIRE(mesh.triangles.empty());
    return;
  }
  const Sides sides = checked_sides(mesh);
  std::size_t hull = 0;
  bool convex = true;
  for (const auto& [side, apex] : sides) {
    if (sides.contains({side.to, side.from})) continue;
    ++hull;
    for (const Point p : points)
      convex &= orient(side.from, side.to, p) >= 0 && !strictly_within(side.from, side.to, p);
  }
  REQUIRE(convex);
  REQUIRE(mesh.triangles.size() == 2 * points.size() - hull - 2);
  const std::set<Segment> fixed = cut_at(segments, points);
  REQUIRE(std::all_of(fixed.begin(), fixed.end(), [&](Segment s) {
    return sides.contains(s) || sides.contains({s.to, s.from});
  }));
  REQUIRE(is_delaunay_except(sides, fixed));
}

bool segments_cross(Segment a, Segment b) {
  return orient(a.from, a.to, b.from) * orient(a.from, a.to, b.to) < 0 &&
         orient(b.from, b.to, a.from) * orient(b.from, b.to, a.to) < 0;
}

Layer layer_of_lines(const std::vector<Segment>& segments) {
  Layer layer;
  for (const Segment& segment : segments) {
    layer.add_feature();
    layer.add_path({PathKind::line, Ring{segment.from, segment.to}});
  }
  return layer;
}

// Prim's algorithm, over all pairs.
std::vector<Segment> slow_spanning_tree(std::vector<Point> points) {
  std::vector<Segment> tree;
  for (std::size_t joined = 1; joined < points.size(); ++joined) {
    std::size_t from = 0, to = joined;
    for (std::size_t a = 0; a < joined; ++a)
      for (std::size_t b = joined; b < points.size(); ++b)
        if (compare_lengths(points[a], points[b], points[from], points[to]) < 0) from = a, to = b;
    tree.push_back({points[from], points[to]});
    std::swap(points[joined], points[to]);
  }
  return tree;
}

// Valid cells whose unshared sides run once around the frame.
void require_tiling(const Layer& cells, const std::vector<Point>& points, const Box& frame) {
  REQUIRE(cells.size() == points.size());
  REQUIRE(std::ranges::none_of(triangulate(cells).remarks,
                               [](Remark r) { return r.kind != Remark::Kind::empty; }));
  std::set<Point> seen;
  std::set<Segment> sides;
  bool once = true, closed = true;
  for (FeatureIndex i = 0; i < cells.size(); ++i) {
    if (!seen.insert(points[i]).second) continue;
    for (std::size_t part = 0; part < cells.path_count(i); ++part) {
      const auto ring = cells.path(i, part).points;
      for (std::size_t j = 1; j < ring.size(); ++j) once &= sides.insert({ring[j - 1], ring[j]}).second;
    }
  }
  const double slack = 0x1p-44 * std::max({-frame.min.x, -frame.min.y, frame.max.x, frame.max.y});
  double around = 0;
  for (const auto& [a, b] : sides) {
    if (sides.contains({b, a})) continue;
    const auto along = [&, a = a, b = b](double Point::*axis, Point corner) {
      return std::abs(a.*axis - corner.*axis) <= slack && std::abs(b.*axis - corner.*axis) <= slack;
    };
    closed &= along(&Point::x, frame.min) || along(&Point::x, frame.max) || along(&Point::y, frame.min) ||
              along(&Point::y, frame.max);
    around +=
        std::abs(a.x - b.x) / (frame.max.x - frame.min.x) + std::abs(a.y - b.y) / (frame.max.y - frame.min.y);
  }
  REQUIRE(once);
  REQUIRE(closed);
  REQUIRE(around == Approx(points.empty() ? 0 : 4));
}

}  // namespace

TEST_CASE("the circle and length predicates agree with exact arithmetic") {
  Random random(1);
  int seen[3] = {};
  for (unsigned i = 0; i < seeds(20000); ++i) {
    const std::vector<Point> points = awkward_points(random, 12);
    if (points.size() < 4) continue;
    const Point a = points[0], b = points[1], c = points[2], d = points[3];
    const auto term = [&](Point p, Point q, Point r) {
      return squared_distance(p, d) * twice_area(Ring{d, q, r});
    };
    const int expected = (term(a, b, c) + term(b, c, a) + term(c, a, b)).sign();
    REQUIRE(detail::in_circle(a, b, c, d) == expected);
    REQUIRE(detail::exact_in_circle(a, b, c, d) == expected);
    REQUIRE(compare_lengths(a, b, c, d) == (squared_distance(a, b) - squared_distance(c, d)).sign());
    ++seen[expected + 1];
  }
  CHECK(std::min({seen[0], seen[1], seen[2]}) > 0);
}

TEST_CASE("every Delaunay edge passes the exact in-circle test, whatever the order of the points") {
  for (unsigned seed = 0; seed < seeds(1500); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    std::vector<Point> points = awkward_points(random, seed % 10 ? 25 : 300);
    const Mesh mesh = delaunay({points});
    REQUIRE(mesh.points == points);
    require_delaunay(mesh);
    std::reverse(points.begin(), points.end());
    REQUIRE(checked_sides(delaunay({points})) == checked_sides(mesh));
  }
}

TEST_CASE("a large triangulation is Delaunay and the same on one thread") {
  std::vector<Point> points = scattered_points(30000, 1);
  for (int x = 0; x < 150; ++x)
    for (int y = 0; y < 150; ++y) points.push_back({1 + 0.01 * x, 0.01 * y});
  const Mesh mesh = delaunay({points});
  require_delaunay(mesh);
  CHECK(delaunay({points}, {.threads = 1}).triangles == mesh.triangles);
  CHECK_THROWS_AS(delaunay({points}, {.progress = [](double share) { return share < 0.3; }}), Cancelled);
}

TEST_CASE("breaklines become sides, and all other edges stay Delaunay") {
  for (unsigned seed = 0; seed < seeds(1500); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const std::vector<Point> points = awkward_points(random, seed % 5 ? 30 : 200);
    std::vector<Segment> segments;
    for (std::size_t i = 0; i < std::min<std::size_t>(points.size(), 25); ++i) {
      const Segment added{points[random() % points.size()], points[random() % points.size()]};
      if (std::ranges::none_of(segments, [&](Segment s) { return segments_cross(s, added); }))
        segments.push_back(added);
    }
    const Layer breaklines = layer_of_lines(segments);
    require_delaunay(delaunay({points, {}, &breaklines}), segments);
  }
}

TEST_CASE("the gap beside a breakline is filled with Delaunay triangles, however deep its bays") {
  detail::Cavity cavity;
  for (unsigned seed = 0; seed < seeds(20000); ++seed) {
    CAPTURE(seed);
    // The corners lie on rays that fan out from the segment, so each can see it.
    Random random(seed);
    const unsigned size = seed % 2 ? 12 : 1000;
    std::set<double, std::greater<>> feet;
    std::multiset<double, std::greater<>> slants;
    for (unsigned i = 0; i < 3 + seed % 14; ++i) {
      feet.insert(1 + double(random() % (10 * size)));
      slants.insert(double(random() % 13) - 6);
    }
    Mesh mesh{{{10.0 * size + 1, 0}}};
    for (auto slant = slants.begin(); const double foot : feet) {
      const double height = 1 + double(random() % (size << random() % 4));
      mesh.points.push_back({foot + *slant++ * height, height});
    }
    mesh.points.push_back({0, 0});

    std::vector<std::uint32_t> next(mesh.points.size());
    std::iota(next.begin(), next.end(), 1);
    for (const auto& [from, to] : cavity.diagonals(mesh.points))
      mesh.triangles.push_back({from, std::exchange(next[from], to), to});
    mesh.triangles.push_back({0, next[0], next[next[0]]});
    REQUIRE(mesh.triangles.size() == mesh.points.size() - 2);
    REQUIRE(is_delaunay_except(checked_sides(mesh), {}));
  }
}

TEST_CASE("breaklines that cross meet at a new vertex") {
  const Layer cross = layer_of_lines({{{0, 0}, {4, 4}}, {{0, 4}, {4, 0}}});
  const Ring corners{{0, 0}, {4, 0}, {4, 4}, {0, 4}};
  const std::vector<double> z{0, 4, 8, 4};
  const Mesh mesh = delaunay({corners, z, &cross});
  require_delaunay(mesh, {{{0, 0}, {4, 4}}, {{0, 4}, {4, 0}}});
  CHECK(mesh.triangles.size() == 4);
  CHECK(interpolate({corners, z, &cross}, Ring{{2, 2}}) == std::vector<double>{4});
  for (unsigned seed = 0; seed < seeds(400); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const std::vector<Point> points = awkward_points(random, 30);
    std::vector<Segment> segments;
    for (std::size_t i = 1; i < points.size(); i += 3) segments.push_back({points[i - 1], points[i]});
    const Layer breaklines = layer_of_lines(segments);
    checked_sides(delaunay({points, {}, &breaklines}));
  }
}

TEST_CASE("the Gabriel graph and the spanning tree agree with brute force") {
  for (unsigned seed = 0; seed < seeds(500); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const std::vector<Point> points = awkward_points(random, 25);
    std::vector<std::uint32_t> firsts;
    for (std::uint32_t i = 0; i < points.size(); ++i)
      if (std::find(points.begin(), points.end(), points[i]) == points.begin() + i) firsts.push_back(i);
    std::vector<Link> gabriel;
    for (const std::uint32_t a : firsts) {
      for (const std::uint32_t b : firsts) {
        const auto is_clear = [&](std::uint32_t c) {
          return c == a || c == b || detail::dot_sign(points[c], points[a], points[c], points[b]) > 0;
        };
        if (a < b && std::ranges::all_of(firsts, is_clear)) gabriel.push_back({a, b});
      }
    }
    REQUIRE(proximity_graph(points, Graph::gabriel) == gabriel);
    REQUIRE(std::ranges::includes(proximity_graph(points, Graph::delaunay), gabriel));

    // All minimum spanning trees have the same lengths.
    std::vector<Segment> tree, expected = slow_spanning_tree(distinct_points(points));
    std::vector<std::size_t> component(points.size());
    std::iota(component.begin(), component.end(), 0);
    for (const auto& [a, b] : proximity_graph(points, Graph::emst)) {
      const std::size_t one = component[a], other = component[b];
      REQUIRE(one != other);
      std::replace(component.begin(), component.end(), one, other);
      tree.push_back({points[a], points[b]});
    }
    const auto order = [](Segment a, Segment b) { return compare_lengths(a.from, a.to, b.from, b.to); };
    for (auto* edges : {&tree, &expected})
      std::ranges::sort(*edges, [&](Segment a, Segment b) { return order(a, b) < 0; });
    REQUIRE(std::ranges::equal(tree, expected, [&](Segment a, Segment b) { return order(a, b) == 0; }));
  }
}

TEST_CASE("a Voronoi cell holds the places that are nearest to its point") {
  for (unsigned seed = 0; seed < seeds(300); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    std::vector<Point> points = scattered_points(1 + random() % 40, seed);
    for (Point& p : points)
      p = seed % 3 == 0 ? p : Point{std::floor(8 * p.x) / 10, seed % 3 == 1 ? std::floor(8 * p.y) / 10 : 0};
    const Point low{uniform(random) - 0.5, uniform(random) - 0.5};
    const Box frame{low, {low.x + 0.1 + uniform(random), low.y + 0.1 + uniform(random)}};
    const Layer cells = voronoi(points, frame);
    require_tiling(cells, points, frame);
    bool right = true;
    for (int i = 0; i < 50; ++i) {
      const Point p{std::lerp(low.x, frame.max.x, uniform(random)),
                    std::lerp(low.y, frame.max.y, uniform(random))};
      const Point nearest =
          std::ranges::min(points, [&](Point a, Point b) { return compare_lengths(p, a, p, b) < 0; });
      for (FeatureIndex j = 0; j < points.size(); ++j)
        right &=
            (cells.path_count(j) && winding_around(cells.path(j, 0).points, p)) == (points[j] == nearest);
    }
    REQUIRE(right);
  }
}

TEST_CASE("the inner Voronoi cells of a turned grid have four corners") {
  std::vector<Point> points;
  for (int x = 0; x < 9; ++x)
    for (int y = 0; y < 9; ++y) points.push_back({500000 + 0.8 * x - 0.6 * y, 5600000 + 0.6 * x + 0.8 * y});
  const Layer cells = voronoi(points, {{499000, 5599000}, {501000, 5601000}});
  for (int x = 1; x < 8; ++x)
    for (int y = 1; y < 8; ++y) CHECK(cells.path(9 * x + y, 0).points.size() == 5);
}

TEST_CASE("Voronoi cells are valid and fill the frame for any points") {
  for (unsigned seed = 0; seed < seeds(1500); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const std::vector<Point> points = awkward_points(random, 40);
    double reach = 0x1p-1000;
    for (const Point p : points) reach = std::max({reach, std::abs(p.x), std::abs(p.y)});
    const Box frame{{-reach, -0.7 * reach}, {1.3 * reach, reach}};
    require_tiling(voronoi(points, frame), points, frame);
  }
}

TEST_CASE("interpolation agrees with trying every triangle") {
  for (unsigned seed = 0; seed < seeds(400); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const std::vector<Point> points = awkward_points(random, 20);
    if (points.size() < 2) continue;
    std::vector<double> z(points.size());
    for (double& height : z) height = uniform(random);
    const Layer breakline = layer_of_lines({{points[0], points[1]}});
    const Samples samples{points, z, &breakline};
    std::vector<Point> places = points;
    for (std::size_t i = 1; i < points.size(); ++i)
      places.push_back({std::lerp(points[i - 1].x, points[i].x, uniform(random)),
                        std::midpoint(points[i - 1].y, points[i].y)});
    const Mesh mesh = delaunay(samples);
    const std::vector<double> heights = interpolate(samples, places);
    for (std::size_t i = 0; i < places.size(); ++i) {
      double expected = NAN;
      for (const Triangle& ids : mesh.triangles) {
        const auto [a, b, c] = corners_of(mesh, ids);
        const Point p = places[i];
        if (orient(a, b, p) < 0 || orient(b, c, p) < 0 || orient(c, a, p) < 0) continue;
        expected = quotient(twice_area(Ring{p, b, c}) * z[ids[0]] + twice_area(Ring{a, p, c}) * z[ids[1]] +
                                twice_area(Ring{a, b, p}) * z[ids[2]],
                            twice_area(Ring{a, b, c}));
      }
      REQUIRE(std::isnan(heights[i]) == std::isnan(expected));
      if (!std::isnan(expected)) REQUIRE(std::abs(heights[i] - expected) <= (i < points.size() ? 0 : 1e-11));
    }
  }
}

TEST_CASE("points without a height are draped over the others") {
  const Ring points{{0, 0}, {0, 0}, {4, 0}, {0, 4}};
  const std::vector<double> z{NAN, 10, 14, 18};
  const Layer breakline = layer_of_lines({{{1, 1}, {9, 0}}});
  CHECK(delaunay({points, z, &breakline}).z == std::vector<double>{10, 10, 14, 18, 13, 14});
}

TEST_CASE("unusable points and frames are refused") {
  const Ring bad{{0, 0}, {1, NAN}, {1, 0}}, good{{0, 0}, {0, 1}, {1, 0}};
  const std::vector<double> two(2), three(3);
  CHECK_THROWS_AS(delaunay({bad}), std::invalid_argument);
  CHECK_THROWS_AS(delaunay({good, two}), std::invalid_argument);
  CHECK_THROWS_AS(interpolate({good, three}, bad), std::invalid_argument);
  CHECK_THROWS_AS(proximity_graph(bad, Graph::emst), std::invalid_argument);
  CHECK_THROWS_AS(voronoi(good, {{1, 0}, {0, 1}}), std::invalid_argument);
  CHECK_THROWS_AS(voronoi(good, {{0, 0}, {1e305, 1}}), std::invalid_argument);
}
