// The grid, the tolerance, snapping, and merging slivers.
#include <charconv>

#include "engine/borders/rough_maps.hpp"
#include "support/catch.hpp"
#include "support/checker.hpp"
#include "support/random_maps.hpp"
#include "support/seeds.hpp"
#include "support/shapes.hpp"

using namespace overlace;
using namespace overlace::test;

namespace {

Layer shapes_of(const Rows& rows) {
  Layer shapes;
  for (std::size_t row = 0; row < rows.size(); ++row) rows.trace(row, shapes);
  return shapes;
}

double total_area(const Layer& shapes) {
  double area = 0;
  for (FeatureIndex row = 0; row < shapes.size(); ++row) area += area_of(shapes.polygons(row));
  return area;
}

// The furthest that a vertex or an edge's middle of one layer is from the other's paths.
double furthest_from(const Layer& moved, const Layer& original) {
  double furthest = 0;
  for (FeatureIndex row = 0; row < moved.size(); ++row) {
    for (std::size_t p = 0; p < moved.path_count(row); ++p) {
      Point previous = moved.path(row, p).points[0];
      for (const Point point : moved.path(row, p).points) {
        const Point middle{(point.x + previous.x) / 2, (point.y + previous.y) / 2};
        furthest =
            std::max({furthest, distance_to_paths(original, point), distance_to_paths(original, middle)});
        previous = point;
      }
    }
  }
  return furthest;
}

RandomMaps roomy_maps(unsigned seed) { return {seed, static_cast<RandomMaps::Style>(seed % 3)}; }

}  // namespace

TEST_CASE("a grid gives valid rows in decimal multiples, half a step from the input") {
  for (unsigned seed = 0; seed < seeds(400); ++seed) {
    RandomMaps random = roomy_maps(seed);
    const Layer layer = random.polygons(3);
    const double step = std::array{0.01, 0.1, 0.25, 0.03}[seed % 4];
    const Overlay overlay({&layer, 1}, {.grid = step});
    const Layer shapes = shapes_of(overlay.select({.overlaps = Overlaps::flat}));
    INFO("seed " << seed);
    REQUIRE(fault_in(overlay) == "");
    for (FeatureIndex row = 0; row < shapes.size(); ++row) REQUIRE(valid_for_geos(shapes.polygons(row)));
    for (const Point p : shapes.points())
      REQUIRE(p == Point{std::round(p.x * 100) / 100, std::round(p.y * 100) / 100});
    REQUIRE(furthest_from(shapes, layer) <= step * std::sqrt(0.5) + nearness_bound({&layer, 1}));
  }
  const Layer far = layer_of({"POINT(1e9 0)"});
  CHECK_THROWS_AS(Overlay({&far, 1}, {.grid = 1e-9}), std::invalid_argument);
  CHECK_THROWS_AS(Overlay({&far, 1}, {.grid = -1}), std::invalid_argument);
}

TEST_CASE("a tolerance leaves the first layer in place and moves no other further than itself") {
  for (unsigned seed = 0; seed < seeds(400); ++seed) {
    RandomMaps random = roomy_maps(seed);
    const std::vector<Layer> layers{random.polygons(2), random.lines(2), random.polygons(1)};
    const double tolerance = 0.3 * random.unit(), u = nearness_bound(layers);
    const Overlay overlay(layers, {.tolerance = tolerance});
    INFO("seed " << seed);
    REQUIRE(fault_in(overlay) == "");
    for (std::size_t layer = 0; layer < 3; ++layer)
      REQUIRE(furthest_from(shapes_of(overlay.dissolve(layer)), layers[layer]) <=
              (layer ? tolerance : 0) + u);
  }
}

TEST_CASE("a tolerance makes two surveys of a border one, whichever is the more detailed") {
  const Layer coarse =
      layer_of({"POLYGON((0 0,10 0,10 10,0 10,0 0))", "POLYGON((10 0,20 0,20 10,10 10,10 0))"});
  // It doubles back, so its vertices are not in order along the straight border.
  const Layer fine = layer_of({"POLYGON((0 0,10.1 0,9.8 3,10.2 5,10.3 4.5,10.4 7,9.9 10,0 10,0 0))",
                               "POLYGON((10.1 0,20 0,20 10,9.9 10,10.4 7,10.3 4.5,10.2 5,9.8 3,10.1 0))"});
  for (const std::vector<Layer>& layers : {std::vector{coarse, fine}, std::vector{fine, coarse}}) {
    CHECK(Overlay(layers).select({}).size() == 4);
    const Overlay overlay(layers, {.tolerance = 0.5});
    CHECK(overlay.select({}).size() == 2);
    CHECK(overlay.remarks().empty());
  }
}

TEST_CASE("slivers join the neighbour with the longest border, and no area is lost") {
  const Layer strips =
      layer_of({"POLYGON((0 0,4 0,4 4,0 4,0 0))", "POLYGON((4 0,4.25 0,4.25 4,4 4,4 0))",
                "POLYGON((4.25 0,9 0,9 3,4.25 3,4.25 0))", "POLYGON((20 0,20.5 0,20 1,20 0))"});
  const Overlay overlay({&strips, 1});
  for (const Selection& selection : {Selection{.min_area = 2}, Selection{.min_width = 0.5}}) {
    const Rows rows = overlay.select(selection);
    CHECK(texts_of(rows, 1) == std::vector<std::string>{"0: S(0 0,4 0,4.25 0,4.25 3,4.25 4,4 4,0 4,0 0)",
                                                        "2: S(4.25 0,9 0,9 3,4.25 3,4.25 0)",
                                                        "3: S(20 0,20.5 0,20 1,20 0)"});
    CHECK(rows.merged_pieces() == 1);
    CHECK(rows.merged_area() == 1);
  }
  for (unsigned seed = 0; seed < seeds(400); ++seed) {
    RandomMaps random = roomy_maps(seed);
    const std::vector<Layer> layers{random.polygons(2), random.polygons(2)};
    const Overlay map(layers);
    Selection selection{static_cast<Operation>(seed % 7), Overlaps::flat, Boundary::all, seed % 2 == 0};
    const double area = total_area(shapes_of(map.select(selection)));
    selection.min_area = 0.05 * random.unit();
    selection.min_width = 0.1 * random.unit();
    const Layer merged = shapes_of(map.select(selection));
    INFO("seed " << seed);
    REQUIRE(total_area(merged) == Approx(area).epsilon(1e-12).margin(1e-14));
    for (FeatureIndex row = 0; row < merged.size(); ++row) REQUIRE(valid_for_geos(merged.polygons(row)));
  }
}

TEST_CASE("snapping moves nothing further than its distance, in either direction") {
  for (unsigned seed = 0; seed < seeds(400); ++seed) {
    RandomMaps random = roomy_maps(seed);
    const std::vector<Layer> layers{random.polygons(2), random.lines(3)};
    const double distance = 0.3 * random.unit(), bound = distance + nearness_bound(layers);
    const Overlay overlay(layers, {.snap = distance});
    INFO("seed " << seed);
    REQUIRE(fault_in(overlay) == "");
    const Layer polygons = shapes_of(overlay.dissolve(0)), lines = shapes_of(overlay.dissolve(1));
    for (FeatureIndex row = 0; row < polygons.size(); ++row) REQUIRE(valid_for_geos(polygons.polygons(row)));
    REQUIRE(furthest_from(polygons, layers[0]) <= bound);
    REQUIRE(furthest_from(lines, layers[1]) <= bound);
    if (std::ranges::count(overlay.remarks(), 1U, &Remark::layer) == 0)
      REQUIRE(furthest_from(shapes_of(Overlay(layers).dissolve(1)), lines) <= bound);
  }
}

TEST_CASE("snapping adds no overlap to a clean layer") {
  for (unsigned seed = 0; seed < seeds(100); ++seed) {
    std::mt19937_64 random(seed);
    const Layer layer = rough_coverage(3, 4 + static_cast<int>(seed % 17), random);
    const Rows rows =
        Overlay({&layer, 1}, {.snap = 0.01 * (1 + seed % 40)}).select({.overlaps = Overlaps::flat});
    INFO("seed " << seed);
    for (std::size_t row = 0; row < rows.size(); ++row) REQUIRE(rows.features(row, 0).size() == 1);
  }
}

TEST_CASE("snapping brings loose ends onto what they miss or pass, which stays straight") {
  const Layer lines = layer_of({"LINESTRING(0 0,8 0,8 8,0 8,0 0.25)", "LINESTRING(2 0.375,2 0.625,2 8.25)",
                                "LINESTRING(2.25 4,7.75 4)"});
  CHECK(Overlay({&lines, 1}).polygonize().size() == 0);
  const Layer faces = shapes_of(Overlay({&lines, 1}, {.snap = 0.5}).polygonize());
  std::vector<double> areas;
  for (FeatureIndex face = 0; face < faces.size(); ++face) areas.push_back(area_of(faces.polygons(face)));
  std::sort(areas.begin(), areas.end());
  CHECK(areas == std::vector<double>{16, 24, 24});
}

TEST_CASE("snapping closes the slivers along a curve that two neighbours divide differently") {
  const auto side = [](int chords, Point far) {
    Ring ring{far};
    for (int i = 0; i <= chords; ++i)
      ring.push_back({100 * std::cos(1.5 * i / chords), 100 * std::sin(1.5 * i / chords)});
    return MultiPolygon{{ring}};
  };
  for (const int chords : {31, 47, 200, 2000}) {
    Layer layer;
    layer.add_feature(side(30, {0, 0}));
    layer.add_feature(side(chords, {200, 200}));
    const Selection all{.overlaps = Overlaps::flat, .gaps = true};
    CHECK(Overlay({&layer, 1}).select(all).size() > 2);
    CHECK(Overlay({&layer, 1}, {.snap = 0.1}).select(all).size() == 2);
  }
}
