#include <cmath>

#include "brute_force.hpp"
#include "support/catch.hpp"
#include "support/random_maps.hpp"
#include "support/seeds.hpp"
#include "support/shapes.hpp"

namespace overlace::test {
namespace {

// Points, lines, polygons that are mostly invalid, or a mix. Some vertices come from the earlier features.
void add_random_feature(RandomMaps& maps, Layer& layer) {
  const std::vector<Point> earlier(layer.points().begin(), layer.points().end());
  const auto add = [&](PathKind kind, std::size_t count) {
    std::vector<Point> points(count);
    std::size_t copied = maps.below(2) || earlier.empty() ? earlier.size() : maps.below(earlier.size());
    for (Point& p : points) p = copied < earlier.size() && maps.below(5) ? earlier[copied++] : maps.point();
    layer.add_path({kind, points});
  };
  layer.add_feature();
  const std::size_t kinds = maps.below(6), parts = kinds == 5 ? 3 : 1 + maps.below(3) / 2;
  for (std::size_t part = 0; part < parts; ++part) {
    const std::size_t kind = kinds == 5 ? maps.below(3) : (kinds + 1) / 2;
    if (kind == 0) add(PathKind::point, 1);
    if (kind == 1) add(PathKind::line, 2 + maps.below(3));
    if (kind == 2) add(PathKind::shell, 3 + maps.below(4) / 2 * maps.below(3));
    if (kind == 2 && maps.below(5) == 0) add(PathKind::hole, 3);
  }
}

void check_against_brute_force(const Layer& layer, FeatureIndex a, FeatureIndex b) {
  INFO(text_of(layer, a) << " and " << text_of(layer, b));
  const Verdict verdict = brute_force_compare(layer, a, layer, b);
  Layer first, second;
  first.add_feature(layer, a);
  second.add_feature(layer, b);
  const LayerIndex index(second);
  for (const Relation relation : exact_relations) {
    INFO("relation " << static_cast<int>(relation));
    REQUIRE(related(layer, a, relation, layer, b) == verdict.has(relation));
    REQUIRE(index.match(first, {.relation = relation, .measure = true}).size() == verdict.has(relation));
  }
  Box box = layer.bounds(a);
  box.add(layer.bounds(b));
  // Each of some dozens of crossings is rounded by far less than an overlay's bound.
  const double rounding = nearness_bound(std::span(&layer, 1)),
               width = box.max.x - box.min.x + box.max.y - box.min.y;
  for (const MatchedPair& pair : index.match(first, {.measure = true})) {
    REQUIRE(pair.shared[0] == verdict.shared[0]);
    REQUIRE(std::abs(pair.shared[1] - verdict.shared[1]) <= rounding);
    REQUIRE(std::abs(pair.shared[2] - verdict.shared[2]) <= rounding * width);
  }
}

}  // namespace

TEST_CASE("relations and shared sizes agree with rational arithmetic on a lattice") {
  for (unsigned seed = 0; seed < seeds(500); ++seed) {
    INFO("seed " << seed);
    RandomMaps maps(seed, RandomMaps::Style::lattice);
    Layer layer;
    for (int i = 0; i < 2; ++i) add_random_feature(maps, layer);
    check_against_brute_force(layer, seed % 2, 1 - seed % 2);
    if (seed % 8 == 0) check_against_brute_force(layer, 1, 1);
  }
}

TEST_CASE("relations and shared sizes agree with rational arithmetic where doubles barely differ") {
  for (unsigned seed = 0; seed < seeds(250); ++seed) {
    INFO("seed " << seed);
    RandomMaps maps(seed);
    Layer layer;
    for (int i = 0; i < 2; ++i) add_random_feature(maps, layer);
    check_against_brute_force(layer, seed % 2, 1 - seed % 2);
  }
}

TEST_CASE(
    "polygons that share stretches of their borders agree with rational arithmetic, far from the origin "
    "too") {
  for (unsigned seed = 0; seed < seeds(30); ++seed) {
    INFO("seed " << seed);
    RandomMaps maps(seed);
    const Point centre = seed % 2 ? Point{500'000, 5'600'000} : Point{0, 0};
    std::array<Ring, 2> rings;
    for (int corner = 0; corner < 12; ++corner) {
      const auto some_point = [&] {
        const double angle = (corner + maps.unit()) / 2, radius = 50 + 50 * maps.unit();
        return Point{centre.x + radius * std::cos(angle), centre.y + radius * std::sin(angle)};
      };
      rings[0].push_back(some_point());
      rings[1].push_back(maps.below(3) ? rings[0].back() : some_point());
    }
    if (seed % 3 == 0) std::reverse(rings[1].begin(), rings[1].end());
    Layer layer;
    layer.add_feature(MultiPolygon{{rings[0]}});
    // As a hole, the ring has its area on the other side.
    const Ring frame{
        {centre.x - 400, centre.y - 200}, {centre.x + 400, centre.y - 200}, {centre.x, centre.y + 400}};
    layer.add_feature(MultiPolygon{seed % 5 < 2 ? Polygon{frame, {rings[1]}} : Polygon{rings[1]}});
    check_against_brute_force(layer, seed / 2 % 2, 1 - seed / 2 % 2);
  }
}

TEST_CASE("distances agree with rational arithmetic") {
  std::size_t apart = 0;
  for (unsigned seed = 0; seed < all_seeds(200); ++seed) {
    RandomMaps maps(seed);
    // Only a shape that crosses itself has rounded corners.
    const bool plain = seed % 4 > 0;
    std::array<Layer, 2> layers;
    for (Layer& layer : layers) {
      if (!plain) {
        add_random_feature(maps, layer);
        continue;
      }
      const std::vector points{maps.point(), maps.point(), maps.point()};
      const std::size_t dimension = maps.below(3);
      layer.add_feature();
      layer.add_path({static_cast<PathKind>(dimension), std::span(points).first(dimension + 1)});
    }
    const auto& [a, b] = layers;
    INFO("seed " << seed << ": " << text_of(a, 0) << " and " << text_of(b, 0));
    const bool meet = brute_force_compare(a, 0, b, 0).has(Relation::intersects);
    const double truth = meet ? 0 : brute_force_distance(a, 0, b, 0), rounding = nearness_bound(layers);
    const LayerIndex index(b);
    const std::vector<NearPair> found = index.nearest(a, {});
    REQUIRE(found.size() == std::isfinite(truth));
    if (found.empty()) continue;
    const auto [feature, other, distance, link] = found[0];
    REQUIRE(std::abs(distance - truth) <= (plain ? 0 : rounding));
    REQUIRE((distance == 0) == meet);
    REQUIRE(std::abs(std::hypot(link.to.x - link.from.x, link.to.y - link.from.y) - distance) <= rounding);
    REQUIRE(index.match(a, {.distance = distance}).size() == 1);
    if (!meet) REQUIRE(index.match(a, {.distance = std::nextafter(distance, 0)}).empty());
    apart += !meet;
  }
  REQUIRE(apart > 50);
}

TEST_CASE("invalid polygons are read as in an overlay") {
  const Layer layer = layer_of({"POLYGON((0 0,4 4,4 0,0 4,0 0))", "POLYGON((0 0,2 0,2 2,5 5,2 2,0 2,0 0))",
                                "MULTIPOLYGON(((0 0,2 0,2 2,0 2,0 0)),((2 0,4 0,4 2,2 2,2 0)))",
                                "POLYGON((0 0,4 0,4 2,0 2,0 0))", "POLYGON((0 0,1 1,3 3,0 0))", "POINT(1 2)",
                                "POINT(3 2)", "POINT(2 2)", "POINT(5 5)"});
  const auto holds = [&](FeatureIndex a, Relation relation, FeatureIndex b) {
    return related(layer, a, relation, layer, b);
  };
  CHECK(holds(0, Relation::contains, 5));
  CHECK(holds(0, Relation::contains, 6));
  CHECK(holds(0, Relation::touches, 7));
  CHECK(!holds(1, Relation::intersects, 8));
  CHECK(holds(2, Relation::equals, 3));
  CHECK(!holds(4, Relation::intersects, 4));
  const std::vector<SizeByDimension> sizes = feature_sizes(layer);
  CHECK(sizes[0] == SizeByDimension{0, 0, 8});
  CHECK(sizes[1] == SizeByDimension{0, 0, 4});
  CHECK(sizes[4] == SizeByDimension{0, 0, 0});
}

TEST_CASE("a centre is the centroid of the highest dimension") {
  const Layer shapes =
      layer_of({"POLYGON((0 0,0 4,8 4,8 0,0 0),(4 1,6 1,6 3,4 3,4 1))", "LINESTRING(0 0,6 0,6 2)",
                "MULTIPOINT(0 0,1 0,5 3)", "GEOMETRYCOLLECTION(POINT(9 9),LINESTRING(0 0,2 2))"});
  const Layer centres =
      layer_of({"POINT(3.857142857142857 2)", "POINT(3.75 0.25)", "POINT(2 1)", "POINT(1 1)"});
  const auto pairs = LayerIndex(centres).match(shapes, {.relation = Relation::centre_in, .distance = 1e-14});
  REQUIRE(pairs.size() == 4);
  for (const MatchedPair& pair : pairs) CHECK(pair.feature == pair.other);
  CHECK(related(shapes, 2, Relation::centre_in, centres, 2));
  CHECK(!related(shapes, 2, Relation::centre_in, centres, 3));
}

TEST_CASE("huge and tiny coordinates have their relations and distances") {
  for (const double unit : {0x1p-1000, 0x1p-300, 0x1p300, 0x1p1000}) {
    Layer triangle, points;
    triangle.add_feature(MultiPolygon{{{{0, 0}, {8 * unit, 0}, {0, 6 * unit}}}});
    for (const Point p : {Point{4 * unit, 3 * unit}, {7 * unit, 7 * unit}, {11 * unit, -4 * unit}}) {
      points.add_feature();
      points.add_path({PathKind::point, {&p, 1}});
    }
    CHECK(related(points, 0, Relation::touches, triangle, 0));
    const std::vector<NearPair> found = LayerIndex(triangle).nearest(points, {});
    REQUIRE(found.size() == 3);
    CHECK(found[1].distance == 5 * unit);
    CHECK(found[2].distance == 5 * unit);
  }
}

}  // namespace overlace::test
