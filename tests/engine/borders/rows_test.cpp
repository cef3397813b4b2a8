// borders() and split(), against GEOS and against the overlay's own selections.
#include <numeric>

#include "overlace/borders.hpp"
#include "overlace/internal/sizes.hpp"
#include "rough_maps.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"
#include "support/shapes.hpp"

using namespace overlace;
using namespace overlace::test;

namespace {

using Texts = std::vector<std::string>;

Layer traced_row(const Rows& rows, std::size_t row) {
  Layer shape;
  rows.trace(row, shape);
  return shape;
}

double geos_length(const GeosShape& shape) {
  double length = 0;
  GEOSLength_r(geos_context(), shape.get(), &length);
  return length;
}

Texts pieces_of(std::initializer_list<const char*> shapes, std::initializer_list<const char*> blades) {
  const Layer layers[] = {layer_of(shapes), layer_of(blades)};
  return texts_of(split(Overlay(layers)), 1);
}

}  // namespace

TEST_CASE("Borders are those that GEOS finds pair by pair, and add up to each perimeter") {
  for (unsigned seed = 0; seed < seeds(10); ++seed) {
    CAPTURE(seed);
    std::mt19937_64 random(seed);
    const Layer layer = rough_coverage(4, 6, random);
    const Rows rows = borders(Overlay({&layer, 1}), {.corners = true});
    std::map<std::pair<FeatureIndex, FeatureIndex>, double> shared;
    std::vector<double> perimeters(layer.size());
    for (std::size_t row = 0; row < rows.size(); ++row) {
      const double length = length_of(traced_row(rows, row), 0);
      perimeters[rows.features(row, 0)[0]] += length;
      for (const FeatureIndex other : rows.features(row, 1)) {
        perimeters[other] += length;
        REQUIRE(shared.emplace(std::pair(rows.features(row, 0)[0], other), length).second);
      }
    }
    for (FeatureIndex a = 0; a < layer.size(); ++a) {
      const GeosShape first = geos_shape(layer.polygons(a));
      CHECK(perimeters[a] == Approx(geos_length(first)));
      for (FeatureIndex b = a + 1; b < layer.size(); ++b) {
        const GeosShape common(
            GEOSIntersection_r(geos_context(), first.get(), geos_shape(layer.polygons(b)).get()));
        REQUIRE(shared.contains({a, b}) == !GEOSisEmpty_r(geos_context(), common.get()));
        CHECK(shared[{a, b}] == Approx(geos_length(common)));
      }
    }
  }
}

TEST_CASE("A border has its first feature on the left, also where the vertices differ") {
  const Layer layer = layer_of({"POLYGON ((0 0,2 0,2 2,0 2,0 0))", "POLYGON ((2 1,3 1,3 2,2 2,2 1))",
                                "POLYGON ((2 0,2 -1,3 -1,2 0))"});
  const Overlay map({&layer, 1});
  CHECK(texts_of(borders(map, {.inner_only = true}), 2) == Texts{"0|1: L(2 1,2 2)"});
  CHECK(texts_of(borders(map, {.inner_only = true, .corners = true}), 2) ==
        Texts{"0|1: L(2 1,2 2)", "0|2: P(2 0)"});
  CHECK(borders(map).size() == 4);
  const Layer crossing = layer_of({"POLYGON ((0 0,2 0,2 2,0 2,0 0))", "POLYGON ((1 1,3 1,3 3,1 3,1 1))"});
  CHECK(borders(Overlay({&crossing, 1}), {.inner_only = true, .corners = true}).size() == 0);
}

TEST_CASE("Only a blade that parts a polygon cuts it") {
  const char* square = "POLYGON ((0 0,4 0,4 4,0 4,0 0))";
  CHECK(pieces_of({square}, {"LINESTRING (2 -1,2 5)"}) ==
        Texts{"0: S(0 0,2 0,2 4,0 4,0 0)", "0: S(2 0,4 0,4 4,2 4,2 0)"});
  CHECK(pieces_of({square}, {"LINESTRING (0 0,2 2)", "POINT (1 3)"}) == Texts{"0: S(0 0,4 0,4 4,0 4,0 0)"});
  CHECK(pieces_of({"POLYGON ((0 0,4 0,4 4,0 4,0 0),(1 1,3 1,2 3,1 1))"}, {"LINESTRING (0 0,1 1)"}).size() ==
        1);
  CHECK(pieces_of({square}, {"POLYGON ((1 1,3 1,2 3,1 1))"}).size() == 2);
  CHECK(pieces_of({square, "POLYGON ((1 1,5 1,5 3,1 1))"}, {}).size() == 2);
}

TEST_CASE("A line is cut by lines, borders and points, and not by its own layer") {
  CHECK(pieces_of({"LINESTRING Z (9 0 9,0 0 0)"}, {"POINT (3 0)", "LINESTRING (5 0,5 1)"}) ==
        Texts{"0: L(3 0 3,0 0 0)", "0: L(5 0 5,3 0 3)", "0: L(9 0 9,5 0 5)"});
  CHECK(pieces_of({"LINESTRING (0 0,9 0)"}, {"LINESTRING (2 0,4 0)", "LINESTRING (4 0,6 0)"}) ==
        Texts{"0: L(0 0,2 0)", "0: L(2 0,4 0,6 0)", "0: L(6 0,9 0)"});
  CHECK(pieces_of({"LINESTRING Z (1 1 0,1 1 5)"}, {"POINT (1 1)"}) == Texts{"0: L(1 1 0,1 1 5)"});
  CHECK(pieces_of({"LINESTRING (0 0,4 4,4 0,0 4)", "LINESTRING (1 -1,1 5)"}, {}).size() == 2);
}

TEST_CASE("The pieces of a feature are the valid faces that it makes with the blades alone") {
  for (unsigned seed = 0; seed < seeds(200); ++seed) {
    CAPTURE(seed);
    RandomMaps maps(seed, RandomMaps::Style::uniform);
    const Layer layers[] = {maps.triangles(4), seed % 2 ? maps.lines(3) : maps.triangles(2)};
    const Rows rows = split(Overlay(layers));
    std::vector<std::vector<double>> areas(layers[0].size());
    for (std::size_t row = 0; row < rows.size(); ++row) {
      const MultiPolygon piece = traced_row(rows, row).polygons(0);
      REQUIRE((piece.size() == 1 && valid_for_geos(piece)));
      areas[rows.features(row, 0)[0]].push_back(area_of(piece));
    }
    for (FeatureIndex feature = 0; feature < areas.size(); ++feature) {
      Layer pair[] = {{}, layers[1]};
      pair[0].add_feature(layers[0], feature);
      const Overlay map(pair);
      std::size_t faces = 0;
      for (std::uint32_t face = 0; face < map.face_count(); ++face)
        faces += map.label(FaceId{face}, 0).size();
      CHECK(areas[feature].size() == faces);
      CHECK(std::accumulate(areas[feature].begin(), areas[feature].end(), 0.0) ==
            Approx(planar_sizes(layers[0], feature)[2]));
    }
  }
}
