#include <cmath>
#include <numbers>

#include "overlace/relate.hpp"
#include "support/catch.hpp"
#include "support/random_maps.hpp"
#include "support/seeds.hpp"
#include "support/shapes.hpp"

namespace overlace::test {
namespace {

constexpr double radius = 6371000, degree = std::numbers::pi / 180;

GeodesicMetric::Course great_circle(Point p, Point q) {
  const double run = (q.x - p.x) * degree, sp = std::sin(p.y * degree), cp = std::cos(p.y * degree);
  const double sq = std::sin(q.y * degree), cq = std::cos(q.y * degree);
  const double east = cq * std::sin(run), north = cp * sq - sp * cq * std::cos(run);
  return {radius * std::atan2(std::hypot(east, north), sp * sq + cp * cq * std::cos(run)),
          std::atan2(east, north) / degree,
          std::atan2(cp * std::sin(run), cp * sq * std::cos(run) - sp * cq) / degree};
}

const GeodesicMetric sphere{radius, 0, great_circle};

Point between(const Segment& s, double t) {
  return {s.from.x + t * (s.to.x - s.from.x), s.from.y + t * (s.to.y - s.from.y)};
}

// Samples both edges, and then again and again around the best pair.
double sampled_distance(const Segment& a, const Segment& b) {
  double best = HUGE_VAL;
  Point at{0.5, 0.5};
  for (double width = 0.5; width > 1e-12; width /= 3) {
    const Point centre = at;
    const int steps = width == 0.5 ? 40 : 6;
    for (int i = -steps; i <= steps; ++i) {
      for (int j = -steps; j <= steps; ++j) {
        const Point t{std::clamp(centre.x + width * i / steps, 0.0, 1.0),
                      std::clamp(centre.y + width * j / steps, 0.0, 1.0)};
        const double distance = great_circle(between(a, t.x), between(b, t.y)).distance;
        if (distance < best) std::tie(best, at) = std::pair(distance, t);
      }
    }
  }
  return best;
}

double geodesic_distance(const Layer& a, const Layer& b) {
  return LayerIndex(b, sphere).nearest(a, {}).at(0).distance;
}

}  // namespace

TEST_CASE("no points of two edges on the globe are nearer than the link found") {
  for (unsigned seed = 0; seed < seeds(60); ++seed) {
    INFO("seed " << seed);
    RandomMaps maps(seed, RandomMaps::Style::uniform);
    const double width = std::pow(10, 2.3 - seed % 5);
    const Point centre{360 * maps.unit() - 180, 178 * maps.unit() - 89};
    const auto point = [&] {
      return Point{centre.x + width * (maps.unit() - 0.5),
                   std::clamp(centre.y + width * (maps.unit() - 0.5), -90.0, 90.0)};
    };
    const std::array<Segment, 2> edges{{{point(), point()}, {point(), point()}}};
    std::array<Layer, 2> layers;
    for (const int i : {0, 1}) {
      layers[i].add_feature();
      layers[i].add_path({PathKind::line, std::array{edges[i].from, edges[i].to}});
    }
    const NearPair found = LayerIndex(layers[1], sphere).nearest(layers[0], {}).at(0);
    REQUIRE(found.distance <= sampled_distance(edges[0], edges[1]) + 1e-6);
    REQUIRE(std::abs(found.distance - great_circle(found.link.from, found.link.to).distance) < 1e-6);
    REQUIRE(distance_to_paths(layers[0], found.link.from) < 1e-11);
    REQUIRE(distance_to_paths(layers[1], found.link.to) < 1e-11);
  }
}

TEST_CASE("distances run across the antimeridian and over a pole") {
  const auto degrees_between = [](const char* a, const char* b) {
    return Approx(geodesic_distance(layer_of({a}), layer_of({b})) / radius / degree).epsilon(0).margin(1e-11);
  };
  CHECK(degrees_between("POINT(179.5 0)", "LINESTRING(-179 -30,-179 20)") == 1.5);
  CHECK(degrees_between("POINT(10 89)", "POINT(-170 88)") == 3);
  CHECK(degrees_between("POINT(33.3 70)", "LINESTRING(-180 60,180 60)") == 10);
  CHECK(degrees_between("POINT(200 5)", "POLYGON((-170 0,-150 0,-150 10,-170 10,-170 0))") == 0);
  CHECK(degrees_between("LINESTRING(170 5,180 5)", "LINESTRING(-180 0,-180 9)") == 0);
  CHECK_THROWS_AS(LayerIndex(layer_of({"POINT(500000 5600000)"}), sphere), std::invalid_argument);
}

TEST_CASE("the tree finds the nearest points of the globe") {
  RandomMaps maps(1, RandomMaps::Style::uniform);
  std::array<Layer, 2> layers;
  for (std::size_t i = 0; i < 400; ++i) {
    const Point p{360 * maps.unit() - 180, 180 * maps.unit() - 90};
    layers[i % 2].add_feature();
    layers[i % 2].add_path({PathKind::point, {&p, 1}});
  }
  const std::vector<NearPair> found = LayerIndex(layers[1], sphere).nearest(layers[0], {});
  REQUIRE(found.size() == 200);
  for (const NearPair& pair : found) {
    double least = HUGE_VAL;
    for (const Point q : layers[1].points())
      least = std::min(least, great_circle(layers[0].points()[pair.feature], q).distance);
    REQUIRE(pair.distance == least);
  }
}

TEST_CASE("sizes on the ellipsoid are those of edges as drawn") {
  const Layer layer = layer_of({"POLYGON((-180 -90,180 -90,180 90,-180 90,-180 -90))", "LINESTRING(7 0,7 90)",
                                "LINESTRING(-180 0,180 0)", "POLYGON((0 0,90 0,0 90,0 0))"});
  // The surface, the quarter meridian and the equator of WGS 84.
  const std::vector<SizeByDimension> sizes =
      feature_sizes(layer, GeodesicMetric{6378137, 1 / 298.257223563, great_circle});
  CHECK(sizes[0][2] == Approx(510065621724088.4).epsilon(1e-13));
  CHECK(sizes[1][1] == Approx(10001965.729313).epsilon(1e-12));
  CHECK(sizes[2][1] == Approx(40075016.685578).epsilon(1e-12));
  // On a sphere, the integral of the sine from 0 to 90 degrees.
  CHECK(feature_sizes(layer, sphere)[3][2] == Approx(radius * radius).epsilon(1e-13));
  const auto pairs = LayerIndex(layer_of({"POLYGON((-9 -9,60 -9,60 90,-9 90,-9 -9))"}), sphere)
                         .match(layer, {.measure = true});
  CHECK(pairs.back().shared[2] == Approx(radius * radius * std::cos(30 * degree)).epsilon(1e-13));
}

}  // namespace overlace::test
