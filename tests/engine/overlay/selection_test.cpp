// What each selection gives, for every kind of geometry.
#include <map>
#include <set>

#include "support/catch.hpp"
#include "support/checker.hpp"
#include "support/random_maps.hpp"
#include "support/seeds.hpp"
#include "support/shapes.hpp"

using namespace overlace;
using namespace overlace::test;

namespace {

using Texts = std::vector<std::string>;
using Shapes = std::initializer_list<const char*>;

Texts selected(Shapes a, Shapes b, const Selection& selection, const OverlayOptions& options = {}) {
  const Layer layers[] = {layer_of(a), layer_of(b)};
  return texts_of(Overlay(layers, options).select(selection), 2);
}

constexpr const char* west_box = "POLYGON((0 0,2 0,2 2,0 2,0 0))";
constexpr const char* east_box = "POLYGON((2 0,4 0,4 2,2 2,2 0))";

using Pairing = std::vector<int>;  // a feature of each layer, or -1

// The rows that should hold a point, worked out from the words in overlay.hpp.
std::multiset<Pairing> expected_pairings(Operation operation, std::vector<std::vector<int>> covering) {
  const auto layers = std::ssize(covering);
  const auto covered =
      std::ranges::count_if(covering, [](const auto& features) { return !features.empty(); });
  const bool first = !covering[0].empty();
  const bool wanted[] = {covered == layers, covered > 0,       first,      first && covered == 1,
                         covered == 1,      covered == layers, covered > 0};
  if (!wanted[static_cast<int>(operation)]) return {};
  for (auto layer = layers - 1, later = layers * 0; layer >= 0; --layer) {
    if ((operation == Operation::clip && layer > 0) || (operation == Operation::update && later))
      covering[layer].clear();
    later += !covering[layer].empty();
  }
  std::multiset<Pairing> pairings{{}};
  for (const std::vector<int>& features : covering) {
    std::multiset<Pairing> longer;
    for (const int feature : features.empty() ? std::vector{-1} : features) {
      for (Pairing pairing : pairings) {
        pairing.push_back(feature);
        longer.insert(pairing);
      }
    }
    pairings = longer;
  }
  return pairings;
}

Pairing pairing_of(const Rows& rows, std::size_t row, std::size_t layers) {
  Pairing pairing;
  for (std::size_t layer = 0; layer < layers; ++layer)
    pairing.push_back(rows.features(row, layer).empty() ? -1
                                                        : static_cast<int>(rows.features(row, layer)[0]));
  return pairing;
}

}  // namespace

TEST_CASE("every operation puts a point in exactly the rows that it should, for any number of layers") {
  for (unsigned seed = 0; seed < seeds(700); ++seed) {
    RandomMaps random(seed);
    std::vector<Layer> layers(1 + random.below(3));
    for (Layer& layer : layers) layer = random.triangles(1 + random.below(5));
    const auto operation = static_cast<Operation>(random.below(7));
    const Rows rows =
        Overlay(layers).select({operation, random.below(3) ? Overlaps::pairs : Overlaps::stack});
    Layer shapes;
    for (std::size_t row = 0; row < rows.size(); ++row) rows.trace(row, shapes);
    for (int i = 0; i < 10; ++i) {
      Point p{};
      if (!random.probe(layers, nearness_bound(layers), p)) continue;
      std::vector<std::vector<int>> covering(layers.size());
      for (std::size_t layer = 0; layer < layers.size(); ++layer)
        for (FeatureIndex feature = 0; feature < layers[layer].size(); ++feature)
          if (covers(layers[layer].polygons(feature), p))
            covering[layer].push_back(static_cast<int>(feature));
      std::multiset<Pairing> found;
      for (FeatureIndex row = 0; row < rows.size(); ++row)
        if (covers(shapes.polygons(row), p)) found.insert(pairing_of(rows, row, layers.size()));
      INFO("seed " << seed);
      REQUIRE(found == expected_pairings(operation, covering));
    }
  }
}

TEST_CASE("the union of a result with one of its inputs has the same rows") {
  for (unsigned seed = 0; seed < seeds(600); ++seed) {
    using enum RandomMaps::Style;
    RandomMaps random(seed, std::array{lattice, decimal, uniform}[seed % 3]);
    std::vector<Layer> layers{random.triangles(1), random.triangles(1)};
    // A distant feature makes the first overlay's grid a million times coarser than the second's.
    if (seed % 2 && seed % 3 == 2) layers[1].add_feature(polygons_of("POLYGON((1e6 0,2e6 0,2e6 1,1e6 0))"));
    const Rows first = Overlay(layers).select({seed % 2 ? Operation::identity : Operation::union_});
    Layer result;
    for (std::size_t row = 0; row < first.size(); ++row) first.trace(row, result);
    INFO("seed " << seed);
    REQUIRE(Overlay(std::vector{result, layers[0]}).select({}).size() == first.size());
  }
}

TEST_CASE("overlaps within a layer") {
  const Layer layer = layer_of({west_box, "POLYGON((1 0,3 0,3 2,1 2,1 0))"});
  const Overlay overlay({&layer, 1});
  const std::string west = "S(0 0,1 0,1 2,0 2,0 0)", both = "S(1 0,2 0,2 2,1 2,1 0)",
                    east = "S(2 0,3 0,3 2,2 2,2 0)";
  CHECK(texts_of(overlay.select({.overlaps = Overlaps::flat}), 1) ==
        Texts{"0,1: " + both, "0: " + west, "1: " + east});
  CHECK(texts_of(overlay.select({.overlaps = Overlaps::stack}), 1) ==
        Texts{"0: " + west, "0: " + both, "1: " + both, "1: " + east});
  CHECK(texts_of(overlay.select({}), 1)[0] == "0: S(0 0,1 0,2 0,2 2,1 2,0 2,0 0)");
  CHECK(texts_of(Overlay({&layer, 1}, {.groups = {{7, 7}}}).dissolve(0), 1) ==
        Texts{"7: S(0 0,1 0,2 0,3 0,3 2,2 2,1 2,0 2,0 0)"});
}

TEST_CASE("gaps are the voids that polygons enclose") {
  const Texts rows = selected({"POLYGON((0 0,9 0,9 9,0 9,0 0),(1 1,3 1,3 3,1 3,1 1))"},
                              {"LINESTRING(1 1,3 3)", "LINESTRING(20 0,21 0,21 1,20 0)"}, {.gaps = true});
  CHECK(rows.size() == 4);
  CHECK(rows.back() == "|: S(1 1,3 1,3 3,1 3,1 1)");
}

TEST_CASE("lines keep their direction and stay whole") {
  CHECK(selected({"LINESTRING(5 1,-1 1)"}, {west_box, east_box}, {Operation::clip}) ==
        Texts{"0|: L(4 1,2 1,0 1)"});
  CHECK(selected({"LINESTRING(5 1,-1 1)"}, {west_box}, {Operation::identity}) ==
        Texts{"0|0: L(2 1,0 1)", "0|: L(0 1,-1 1) L(5 1,2 1)"});
  CHECK(selected({west_box}, {"LINESTRING(5 1,-1 1)"}, {Operation::intersection}) ==
        Texts{"0|0: L(2 1,0 1)"});
  SECTION("a loop") {
    const char* loop = "LINESTRING(1 1,3 1,3 1.5,0.5 1.5,1 1)";
    CHECK(selected({loop}, {west_box}, {Operation::clip}) == Texts{"0|: L(2 1.5,0.5 1.5,1 1,2 1)"});
    CHECK(selected({loop}, {west_box, east_box}, {Operation::clip}) ==
          Texts{"0|: L(1 1,2 1,3 1,3 1.5,2 1.5,0.5 1.5,1 1)"});
  }
  SECTION("crossing and retracing itself") {
    CHECK(selected({"LINESTRING(0 0,2 2,2 0,0 2,1 1)"}, {}, {.overlaps = Overlaps::stack}) ==
          Texts{"0|: L(0 0,1 1,2 2,2 0,1 1,0 2,1 1)"});
  }
  SECTION("against lines") {
    CHECK(selected({"LINESTRING(0 0,3 0)"}, {"LINESTRING(4 0,1 0)"}, {}) ==
          Texts{"0|0: L(1 0,3 0)", "0|: L(0 0,1 0)", "|0: L(4 0,3 0)"});
  }
  SECTION("in a group") {
    CHECK(selected({"LINESTRING(1 0,3 0)", "LINESTRING(0 0,2 0)"}, {}, {}, {.groups = {{0, 0}}}) ==
          Texts{"0|: L(0 0,1 0,2 0,3 0)"});
  }
}

TEST_CASE("the boundary rule decides who gets what lies on a border") {
  const auto on_border = [](const char* shape, Boundary boundary, Operation operation = Operation::identity) {
    return selected({shape}, {west_box, east_box}, {.operation = operation, .boundary = boundary});
  };
  CHECK(on_border("LINESTRING(2 0,2 2)", Boundary::all) == Texts{"0|0: L(2 0,2 2)", "0|1: L(2 0,2 2)"});
  CHECK(on_border("LINESTRING(2 0,2 2)", Boundary::one) == Texts{"0|0: L(2 0,2 2)"});
  CHECK(on_border("LINESTRING(2 2,2 0)", Boundary::one) == Texts{"0|1: L(2 2,2 0)"});
  CHECK(on_border("LINESTRING(0 0,0 2)", Boundary::one) == Texts{"0|0: L(0 0,0 2)"});
  CHECK(on_border("LINESTRING(2 0,2 2)", Boundary::none) == Texts{"0|: L(2 0,2 2)"});
  CHECK(on_border("LINESTRING(2 0,2 2)", Boundary::none, Operation::clip) == Texts{"0|: L(2 0,2 2)"});
  CHECK(on_border("LINESTRING(0 0,0 2)", Boundary::none, Operation::clip).empty());
  CHECK(on_border("POINT(2 1)", Boundary::all) == Texts{"0|0: P(2 1)", "0|1: P(2 1)"});
  CHECK(on_border("POINT(2 1)", Boundary::one) == Texts{"0|1: P(2 1)"});
  CHECK(on_border("POINT(2 1)", Boundary::none) == Texts{"0|: P(2 1)"});
  CHECK(on_border("MULTIPOINT(1 1,9 9,1 1)", Boundary::none) == Texts{"0|0: P(1 1) P(1 1)", "0|: P(9 9)"});
}

TEST_CASE("lower dimensions come only when asked for") {
  const Selection touching{.operation = Operation::intersection, .keep_lower_dimensions = true};
  CHECK(selected({west_box}, {east_box}, {Operation::intersection}).empty());
  CHECK(selected({west_box}, {east_box}, touching) == Texts{"0|0: L(2 0,2 2)"});
  CHECK(selected({west_box}, {"LINESTRING(2 2,3 3)"}, touching) == Texts{"0|0: P(2 2)"});
  CHECK(selected({"LINESTRING(0 0,2 2)"}, {"LINESTRING(0 2,2 0)"}, touching) == Texts{"0|0: P(1 1)"});
  CHECK(selected({west_box}, {"MULTIPOLYGON(((1 1,3 1,3 3,1 3,1 1)),((0 0,-1 0,0 -1,0 0)))"}, touching) ==
        Texts{"0|0: S(1 1,2 1,2 2,1 2,1 1) P(0 0)"});
}

TEST_CASE("at a crowded vertex only features that share no edge touch in a point") {
  const Selection touching{.operation = Operation::intersection, .keep_lower_dimensions = true};
  CHECK(selected({"POLYGON((0 0,2 0,2 2,0 0))", "POLYGON((0 0,0 2,-2 2,0 0))",
                  "POLYGON((0 0,-2 0,-2 -2,0 0))", "POLYGON((-3 -3,3 -3,3 3,-3 3,-3 -3))"},
                 {"POLYGON((0 0,2 0,2 2,0 2,0 0))"}, touching) ==
        Texts{"0|0: S(0 0,2 0,2 2,0 0)", "1|0: L(0 0,0 2)", "2|0: P(0 0)", "3|0: S(0 0,2 0,2 2,0 2,0 0)"});
}

TEST_CASE("crossings and polygonize") {
  const Layer layers[] = {layer_of({"LINESTRING(0 0,4 4)", "LINESTRING(0 4,4 0)", "LINESTRING(4 4,5 5)"}),
                          layer_of({"LINESTRING(-1 1,5 1)"})};
  CHECK(texts_of(Overlay({layers, 1}).crossings(), 1) == Texts{"0,1: P(2 2)", "0,2: P(4 4)"});
  CHECK(texts_of(Overlay(layers).crossings(), 2) == Texts{"0|0: P(1 1)", "1|0: P(3 1)"});
  CHECK(texts_of(Overlay(layers).polygonize(), 2) == Texts{"|: S(1 1,3 1,2 2,1 1)"});
}

TEST_CASE("Z is kept at vertices and interpolated along the first input") {
  const char* slope = "POLYGON Z((0 0 0,4 0 40,4 4 40,0 4 0,0 0 0))";
  CHECK(selected({slope}, {"POLYGON Z((1 -1 7,3 -1 7,3 1 7,1 1 8,1 -1 7))"}, {Operation::intersection}) ==
        Texts{"0|0: S(1 0 10,3 0 30,3 1 7,1 1 8,1 0 10)"});
  CHECK(selected({slope}, {"POLYGON((1 -1,3 -1,3 1,1 1,1 -1))"}, {Operation::clip}) ==
        Texts{"0|: S(1 0 10,3 0 30,3 1 25,1 1 15,1 0 10)"});
  CHECK(selected({slope}, {"POLYGON((1 1,2 1,2 2,1 1))"}, {Operation::clip}) ==
        Texts{"0|: S(1 1 20,2 1 20,2 2 20,1 1 20)"});
  CHECK(selected({"LINESTRING Z(-2 1 0,6 1 8)"}, {slope}, {Operation::clip}) == Texts{"0|: L(0 1 2,4 1 6)"});
  // A pipe that drops at its start, within a piece, where it is cut, and at its end.
  CHECK(selected({"LINESTRING Z(1 1 9,1 1 8,1.5 1 8,1.5 1 7,1.5 1 7,2 1 7,2 1 5,4 1 3,4 1 0)"}, {west_box},
                 {Operation::identity}) ==
        Texts{"0|0: L(1 1 9,1 1 8,1.5 1 8,1.5 1 7,2 1 7,2 1 5)", "0|: L(2 1 5,4 1 3,4 1 0)"});
  CHECK(selected({"LINESTRING Z(5 5 0,3 5 1,3 5 2,5 7 3,5 5 4)"}, {}, {}) ==
        Texts{"0|: L(5 5 0,3 5 1,3 5 2,5 7 3,5 5 4)"});
  // Neighbours keep their own heights along a shared wall.
  CHECK(selected({"POLYGON Z((0 0 1,1 0 1,0 1 1,0 0 1))", "POLYGON Z((1 0 2,1 1 2,0 1 2,1 0 2))"}, {}, {}) ==
        Texts{"0|: S(0 0 1,1 0 1,0 1 1,0 0 1)", "1|: S(0 1 2,1 0 2,1 1 2,0 1 2)"});
}
