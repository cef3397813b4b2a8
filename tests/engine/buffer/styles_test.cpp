// Caps, joins and sides: known sizes, and the union of the pieces that define them.
#include "overlace/boolean.hpp"
#include "overlace/buffer.hpp"
#include "support/catch.hpp"
#include "support/random_maps.hpp"
#include "support/rough_shapes.hpp"
#include "support/seeds.hpp"
#include "support/shapes.hpp"

using namespace overlace;
using namespace overlace::test;

namespace {

double buffered_area(const char* text, double distance, const BufferStyle& style) {
  const MultiPolygon result = buffer(layer_of({text}), 0, distance, style);
  REQUIRE(valid_for_geos(result));
  return area_of(result);
}

// The rectangles and joins on the right of a path. Mitres are not limited.
void add_right_pieces(const Ring& path, double distance, JoinStyle join, MultiPolygon& pieces) {
  const auto heading = [&](std::size_t i) {
    return std::atan2(path[i + 1].y - path[i].y, path[i + 1].x - path[i].x);
  };
  const auto beside = [&](Point p, double angle, double factor = 1) {
    return Point{p.x + factor * distance * std::sin(angle), p.y - factor * distance * std::cos(angle)};
  };
  for (std::size_t i = 0; i + 1 < path.size(); ++i) {
    pieces.push_back({{path[i], beside(path[i], heading(i)), beside(path[i + 1], heading(i)), path[i + 1]}});
    if (i == 0 && path[0] != path.back()) continue;
    const double before = heading(i ? i - 1 : path.size() - 2);
    const double turn = std::remainder(heading(i) - before, 2 * std::numbers::pi);
    if (turn <= 0) continue;
    Ring wedge{path[i], beside(path[i], before)};
    if (join == JoinStyle::mitre) wedge.push_back(beside(path[i], before + turn / 2, 1 / std::cos(turn / 2)));
    const double chords = join == JoinStyle::round ? std::ceil(turn / (std::numbers::pi / 16)) : 1;
    for (int chord = 1; chord < chords; ++chord)
      wedge.push_back(beside(path[i], before + turn * chord / chords));
    wedge.push_back(beside(path[i], heading(i)));
    pieces.push_back({wedge});
  }
}

double perimeter_of(const MultiPolygon& shape) {
  double length = 0;
  const auto add = [&](const Ring& ring) {
    for (std::size_t i = 1; i < ring.size(); ++i)
      length += std::hypot(ring[i].x - ring[i - 1].x, ring[i].y - ring[i - 1].y);
  };
  for (const Polygon& polygon : shape) add(polygon.shell), std::ranges::for_each(polygon.holes, add);
  return length;
}

}  // namespace

TEST_CASE("caps, joins and sides have their known areas") {
  const double disc = 16 * std::sin(std::numbers::pi / 16);
  const char *elbow = "LINESTRING(0 0,10 0,10 10)", *square = "POLYGON((0 0,10 0,10 10,0 10,0 0))";
  const auto is = [](double area) { return Approx(area).epsilon(1e-12); };
  CHECK(buffered_area("POINT(3 4)", 2, {}) == is(4 * disc));
  CHECK(buffered_area("POINT(3 4)", 2, {.segments = 1}) == is(8));
  CHECK(buffered_area("POINT(3 4)", 2, {.cap = CapStyle::square}) == 16);
  CHECK(buffered_area("POINT(3 4)", 2, {.cap = CapStyle::flat}) == 0);
  CHECK(buffered_area("LINESTRING(3 4,3 4)", 1, {}) == is(disc));
  CHECK(buffered_area("LINESTRING(0 0,5 0,0 0)", 1, {}) == is(10 + disc));
  CHECK(buffered_area(elbow, 1, {}) == is(39 + 1.25 * disc));
  CHECK(buffered_area(elbow, -1, {}) == 0);
  CHECK(buffered_area(elbow, 1, {CapStyle::flat, JoinStyle::mitre}) == 40);
  CHECK(buffered_area(elbow, 1, {CapStyle::square, JoinStyle::bevel}) == 43.5);
  CHECK(buffered_area(elbow, 1, {.side = BufferSide::left}) == 19);
  CHECK(buffered_area(elbow, 1, {.side = BufferSide::right}) == is(20 + disc / 4));
  CHECK(buffered_area("LINESTRING(0 0,10 0,10 10,0 10,0 0)", 1, {CapStyle::flat, JoinStyle::mitre}) == 80);
  CHECK(buffered_area("LINESTRING(0 0,10 0,10 10,0 10,0 0)", 1, {.side = BufferSide::left}) == 36);
  CHECK(buffered_area(square, 1, {}) == is(140 + disc));
  CHECK(buffered_area(square, 0, {}) == 100);
  CHECK(buffered_area(square, 1, {.join = JoinStyle::mitre, .mitre_limit = 1.2}) ==
        is(144 - 4 * std::pow(std::sqrt(2) - 1.2, 2)));
  CHECK(text_of(buffer(polygons_of(square), -1)) == "S(1 1,9 1,9 9,1 9,1 1)");
  CHECK(text_of(buffer(polygons_of(square), 1, {.join = JoinStyle::mitre})) ==
        "S(-1 -1,11 -1,11 11,-1 11,-1 -1)");
}

TEST_CASE("the largest error chooses the fewest segments") {
  const Layer point = layer_of({"POINT(0 0)"});
  for (const double error : {500.0, 1.0, 0.01, 1e-5}) {
    const auto segments =
        static_cast<unsigned>(buffer(point, 0, 100, {.max_error = error})[0].shell.size() / 4);
    CHECK(buffer_error(100, {.segments = segments}) <= error);
    CHECK((segments == 1 || buffer_error(100, {.segments = segments - 1}) > error));
  }
}

TEST_CASE("every style is the union of its pieces, also where they are crowded") {
  for (unsigned seed = 0; seed < seeds(36); ++seed) {
    CAPTURE(seed);
    RandomMaps random(seed, RandomMaps::Style::uniform);
    const auto join = static_cast<JoinStyle>(seed % 3);
    const unsigned kind = seed / 3 % 4;
    const bool is_line = kind < 2, both = kind == 0, shrink = kind == 3;
    Ring path = is_line ? track(70, {0, 0}, 2.5 * random.unit(), random.engine())
                        : island(90, {0, 0}, random.engine());
    if (!is_line || random.below(4) == 0) path.push_back(path[0]);
    const double distance = (is_line ? 30 : shrink ? 0.6 : 3) * std::pow(30, -random.unit());
    Layer layer;
    layer.add_feature();
    layer.add_path({is_line ? PathKind::line : PathKind::shell, path});
    const BufferStyle style{CapStyle::flat, join, 1e6, both ? BufferSide::both : BufferSide::right};
    const MultiPolygon result = buffer(layer, 0, shrink ? -distance : distance, style);
    REQUIRE(valid_for_geos(result));

    MultiPolygon pieces;
    if (!shrink) add_right_pieces(path, distance, join, pieces);
    if (both || shrink) add_right_pieces({path.rbegin(), path.rend()}, distance, join, pieces);
    const MultiPolygon expected = (shrink ? difference : union_)(layer.polygons(0), pieces);
    // Only round joins bridge dents. The margin of the others is that of slight turns.
    const double error = join == JoinStyle::round ? buffer_error(distance) : 1e-6 * distance;
    REQUIRE(area_of(symmetric_difference(result, expected)) <= error * perimeter_of(expected));
    // A crack has no area, but it has length.
    if (join != JoinStyle::round)
      REQUIRE(perimeter_of(result) == Approx(perimeter_of(expected)).epsilon(1e-5));
  }
}

TEST_CASE("every style is valid on degenerate shapes") {
  for (unsigned seed = 0; seed < seeds(200); ++seed) {
    CAPTURE(seed);
    RandomMaps random(seed);
    const Layer layer = seed % 2 ? random.lines(1) : random.polygons(1);
    const BufferStyle style{static_cast<CapStyle>(random.below(3)), static_cast<JoinStyle>(random.below(3)),
                            1.0 + double(random.below(9)), static_cast<BufferSide>(random.below(3))};
    const double distance = std::abs(random.point().x - random.point().x) / (seed % 4 ? 2 : -8);
    REQUIRE(valid_for_geos(buffer(layer, 0, distance, style)));
  }
}

TEST_CASE("the smallest and largest maps are buffered like any other") {
  const MultiPolygon shape = polygons_of("POLYGON((0 0,8 0,8 8,4 1,0 8,0 0))");
  const auto scaled = [](MultiPolygon polygons, int exponent) {
    for (Point& p : polygons[0].shell) p = {std::ldexp(p.x, exponent), std::ldexp(p.y, exponent)};
    return polygons;
  };
  for (const int exponent : {-900, 900}) {
    CHECK(area_of(scaled(buffer(scaled(shape, exponent), std::ldexp(5, exponent)), -exponent)) ==
          Approx(area_of(buffer(shape, 5))).epsilon(1e-12));
  }
}
