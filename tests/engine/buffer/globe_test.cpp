// Buffers on a globe: the two bounds against great circles on a sphere, and known distances on WGS 84.
#include <numbers>

#include "overlace/buffer.hpp"
#include "support/catch.hpp"
#include "support/checker.hpp"
#include "support/random_maps.hpp"
#include "support/rough_shapes.hpp"
#include "support/seeds.hpp"
#include "support/shapes.hpp"

using namespace overlace;
using namespace overlace::test;

namespace {

constexpr double one_degree = std::numbers::pi / 180;
constexpr Globe sphere{6'371'000, 0};

double great_circle(Point a, Point b) {
  const double north = std::sin((b.y - a.y) * one_degree / 2), east = std::sin((b.x - a.x) * one_degree / 2);
  const double square = north * north + std::cos(a.y * one_degree) * std::cos(b.y * one_degree) * east * east;
  return 2 * sphere.semi_major_axis * std::asin(std::sqrt(std::min(1.0, square)));
}

Point travelled(Point from, double azimuth, double metres) {
  const double arc = metres / sphere.semi_major_axis, latitude = from.y * one_degree;
  const double up =
      std::sin(latitude) * std::cos(arc) + std::cos(latitude) * std::sin(arc) * std::cos(azimuth);
  const double out =
      std::cos(latitude) * std::cos(arc) - std::sin(latitude) * std::sin(arc) * std::cos(azimuth);
  const double east = std::sin(arc) * std::sin(azimuth);
  return {std::remainder(from.x + std::atan2(east, out) / one_degree, 360),
          std::atan2(up, std::hypot(east, out)) / one_degree};
}

Point along_edge(Point a, Point b, double share) {
  return {std::lerp(a.x, b.x, share), std::lerp(a.y, b.y, share)};
}

// Each edge is searched in sixteen stretches, by thirds.
double metres_to_path(const Ring& path, Point p) {
  double nearest = great_circle(path[0], p);
  for (std::size_t i = 1; i < path.size(); ++i) {
    const auto at = [&](double share) { return great_circle(along_edge(path[i - 1], path[i], share), p); };
    for (int stretch = 0; stretch < 16; ++stretch) {
      double low = stretch / 16.0, high = low + 1 / 16.0;
      if (at(low) - 2 * great_circle(along_edge(path[i - 1], path[i], low),
                                     along_edge(path[i - 1], path[i], high)) >
          nearest)
        continue;
      for (int step = 0; step < 40; ++step) {
        const double third = (high - low) / 3;
        at(low + third) < at(high - third) ? high -= third : low += third;
      }
      nearest = std::min(nearest, at(low));
    }
  }
  return nearest;
}

MultiPolygon on_globe(const Layer& layer, double distance, const Globe& globe = sphere,
                      const BufferStyle& style = {}) {
  const Buffers result = buffer(layer, {.distances = {distance}, .style = style, .globe = globe});
  return result.rows.empty() ? MultiPolygon() : result.rows[0].shape;
}

Box bounds_of_shape(const MultiPolygon& shape) {
  Layer layer;
  return layer.bounds(layer.add_feature(shape));
}

}  // namespace

TEST_CASE("A buffer on a globe keeps its two bounds, across the seam and over the poles") {
  std::size_t inside = 0, outside = 0;
  for (unsigned seed = 0; seed < all_seeds(60); ++seed) {
    CAPTURE(seed);
    RandomMaps random(seed, RandomMaps::Style::uniform);
    const double size = std::pow(10, 3.2 * random.unit() - 2);
    const double furthest = 90 - 2 * size;
    const Point centre{random.below(2) ? 180 + size * (random.unit() - 0.5) : 360 * random.unit() - 180,
                       random.below(3)   ? furthest * (2 * random.unit() - 1)
                       : random.below(2) ? furthest
                                         : -furthest};
    const auto kind = static_cast<PathKind>(seed % 3);
    Ring path = island(kind == PathKind::point ? 1 : 7, {0, 0}, random.engine());
    for (Point& p : path) p = {centre.x + size * p.x, centre.y + size * p.y};
    if (kind == PathKind::shell) path.push_back(path[0]);
    const bool shrinks = kind == PathKind::shell && random.below(2);
    const double distance =
        std::min(1.7e7, size * 1e5 * std::pow(10, (shrinks ? 1.5 : 4) * random.unit() - 2));
    Layer layer;
    layer.add_feature();
    layer.add_path({kind, path});
    const MultiPolygon shape = on_globe(layer, shrinks ? -distance : distance);
    REQUIRE(valid_for_geos(shape));
    const double error = 1.5 * buffer_error(distance) + 0.001;
    for (int probe = 0; probe < 150; ++probe) {
      const std::size_t i = random.below(path.size());
      const Point start =
          along_edge(path[i], path[std::min(i + 1, path.size() - 1)], random.below(2) * random.unit());
      const Point p = travelled(
          start, 7 * random.unit(),
          probe % 3 ? distance + (probe % 3 == 1 ? -1.1 : 1.1) * error : 1.1 * distance * random.unit());
      const double metres = metres_to_path(path, p);
      if (std::abs(metres - distance) <= error) continue;
      const bool in_polygon =
          kind == PathKind::shell &&
          (covers({{path}}, p) || covers({{path}}, {p.x + 360, p.y}) || covers({{path}}, {p.x - 360, p.y}));
      const bool wanted = shrinks ? in_polygon && metres > distance : in_polygon || metres < distance;
      CAPTURE(p.x, p.y, metres, distance);
      REQUIRE(covers(shape, p) == wanted);
      ++(wanted ? inside : outside);
    }
  }
  CHECK(inside > 1500);
  CHECK(outside > 1500);
}

TEST_CASE("Distances are those of the ellipsoid") {
  // A degree of the equator, and the meridian from the equator to 10 degrees north.
  CHECK(bounds_of_shape(on_globe(layer_of({"POINT (0 0)"}), 111319.49079327, {})).max.x ==
        Approx(1).epsilon(1e-9));
  CHECK(bounds_of_shape(on_globe(layer_of({"POINT (0 0)"}), 1105854.83323, {})).max.y ==
        Approx(10).epsilon(1e-9));
  // From the pole to 80 degrees.
  const Box cap = bounds_of_shape(on_globe(layer_of({"POINT (0 90)"}), 1116825.85738, {}));
  CHECK(cap.min.y == Approx(80).epsilon(1e-9));
  CHECK((cap.min.x == -180 && cap.max == Point{180, 90}));
}

TEST_CASE("The seam and a pole's line are a border only where a polygon ends there") {
  const double degree = sphere.semi_major_axis * one_degree;
  const MultiPolygon cap =
      on_globe(layer_of({"POLYGON ((-180 -90,180 -90,180 -70,-180 -70,-180 -90))"}), -degree);
  CHECK(area_of(cap) == Approx(360 * 19).epsilon(1e-3));
  const MultiPolygon halves = on_globe(
      layer_of(
          {"MULTIPOLYGON (((179 -1,180 -1,180 1,179 1,179 -1)),((-180 -1,-179 -1,-179 1,-180 1,-180 -1)))"}),
      -degree / 2);
  CHECK(halves.size() == 2);
  CHECK(area_of(halves) == Approx(1).epsilon(5e-3));
  CHECK(area_of(on_globe(layer_of({"POLYGON ((178 -1,180 -1,180 1,178 1,178 -1))"}), -degree / 2)) ==
        Approx(1).epsilon(5e-3));
  CHECK(area_of(on_globe(layer_of({"POLYGON ((-180 -90,180 -90,180 90,-180 90,-180 -90))"}), -degree)) ==
        360 * 180);
}

TEST_CASE("A long line on a globe has its caps and its side") {
  const Layer line = layer_of({"LINESTRING (0 0,20 0)"});
  const double degree = sphere.semi_major_axis * one_degree;
  const auto area_with = [&](const BufferStyle& style) {
    const MultiPolygon shape = on_globe(line, degree, sphere, style);
    CHECK((shape.size() == 1 && shape[0].holes.empty()));
    return area_of(shape);
  };
  CHECK(area_with({.cap = CapStyle::flat}) == Approx(40).epsilon(1e-3));
  CHECK(area_with({.cap = CapStyle::square}) == Approx(44).epsilon(1e-3));
  CHECK(area_with({.join = JoinStyle::mitre}) == Approx(43.12).epsilon(1e-3));
  CHECK(area_with({.side = BufferSide::left}) == Approx(20).epsilon(1e-3));
  CHECK(bounds_of_shape(on_globe(line, degree, sphere, {.side = BufferSide::left})).max.y ==
        Approx(1).epsilon(1e-3));
  const Layer square = layer_of({"POLYGON ((0 -5,10 -5,10 5,0 5,0 -5))"});
  CHECK(area_of(on_globe(square, degree, sphere, {.join = JoinStyle::mitre})) == Approx(144).epsilon(2e-3));
}

TEST_CASE("Bands on a globe are dissolved, and what cannot be buffered there is refused") {
  const Layer points = layer_of({"POINT (179.9 0)", "POINT (-179.9 0)", "POINT (10 50)"});
  const Buffers bands = buffer(points, {.distances = {2e4, 5e4}, .groups = {0, 0, 0}, .globe = Globe{}});
  REQUIRE(bands.rows.size() == 2);
  CHECK(bands.rows[0].shape.size() == 3);
  CHECK(bands.rows[1].shape.size() == 3);
  CHECK(buffer(points, {.distances = {-5}, .globe = Globe{}}).vanished.size() == 3);
  CHECK_THROWS_AS(on_globe(points, 1.95e7), std::invalid_argument);
  CHECK_THROWS_AS(on_globe(layer_of({"POINT (0 91)"}), 1), std::invalid_argument);
}
