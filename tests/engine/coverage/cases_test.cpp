// Small coverages whose faults and cures are known exactly.
#include "overlace/coverage.hpp"
#include "support/catch.hpp"
#include "support/shapes.hpp"

using namespace overlace;
using namespace overlace::test;

namespace {

Layer boxes(std::initializer_list<Box> list) {
  Layer layer;
  for (const auto& [min, max] : list)
    layer.add_feature(MultiPolygon{{{min, {max.x, min.y}, max, {min.x, max.y}, min}}});
  return layer;
}

void check_areas(const Layer& layer, const CleanOptions& options, const std::vector<double>& expected) {
  const Layer cleaned = clean_coverage(layer, options).layer;
  std::vector<double> areas(cleaned.size());
  for (FeatureIndex feature = 0; feature < cleaned.size(); ++feature)
    areas[feature] = area_of(cleaned.polygons(feature));
  CHECK_THAT(areas, Catch::Matchers::Approx(expected).epsilon(1e-9));
}

using Texts = std::vector<std::string>;

Texts faults_of(const Layer& layer, std::optional<double> gap_width = {}) {
  const char* names[] = {"invalid", "duplicate", "overlap", "gap", "unmatched", "dangle"};
  const CoverageFaults found = check_coverage(layer, {.gap_width = gap_width});
  Texts texts;
  for (const Fault& fault : found.faults) {
    std::string text = names[static_cast<int>(fault.problem)];
    for (const FeatureIndex feature : fault.features) text += " " + std::to_string(feature);
    texts.push_back(text + ": " + text_of(found.shapes, static_cast<FeatureIndex>(texts.size())));
  }
  return texts;
}

}  // namespace

TEST_CASE("A crack and a narrow overlap are divided down the middle") {
  const Layer apart = boxes({{{0, 0}, {10, 10}}, {{10.5, 0}, {20, 10}}});
  check_areas(apart, {1}, {102.5, 97.5});
  check_areas(apart, {0.5}, {100, 95});
  CHECK(faults_of(apart, 1) == Texts{"gap 0 1: S(10 0,10.5 0,10.5 10,10 10,10 0)"});
  CHECK(faults_of(apart).empty());
  const Layer over = boxes({{{0, 0}, {10.5, 10}}, {{10, 0}, {20, 10}}});
  check_areas(over, {1}, {102.5, 97.5});
  CHECK(clean_coverage(over, {1}).changes[0].ceded == Approx(2.5));
  CHECK(faults_of(over) == Texts{"overlap 0 1: S(10 0,10.5 0,10.5 10,10 10,10 0)"});
}

TEST_CASE("Connected gaps go to those beside them") {
  check_areas(boxes({{{0, 0}, {9, 9}}, {{10, 0}, {19, 9}}, {{0, 10}, {9, 19}}, {{10, 10}, {19, 19}}}), {2},
              {90.25, 90.25, 90.25, 90.25});
}

TEST_CASE("A void is narrow by the largest circle that fits") {
  const Layer lake =
      layer_of({"POLYGON((0 0,9 0,9 9,0 9,0 0),(1 1,5 1,1 4,1 1))"});  // its incircle is 2 wide
  check_areas(lake, {2}, {75});
  check_areas(lake, {2.001}, {81});
  CHECK(faults_of(lake) == Texts{"gap 0: S(1 1,5 1,1 4,1 1)"});
  CHECK(faults_of(lake, 2).empty());
  CHECK(faults_of(lake, 0).empty());
}

TEST_CASE("An inlet of one feature and a notch between two are no cracks") {
  check_areas(layer_of({"POLYGON((0 0,9 0,9 9,5 9,5 1,4.5 1,4.5 9,0 9,0 0))"}), {2}, {77});
  check_areas(layer_of({"POLYGON((0 0,5 0,5 8,4.5 9,0 9,0 0))", "POLYGON((5 0,9 0,9 9,5.5 9,5 8,5 0))"}), {2},
              {44.75, 35.75});
}

TEST_CASE("A wide overlap goes by the rule") {
  const Layer layer = boxes({{{6, 2}, {12, 8}}, {{0, 0}, {10, 10}}});
  for (const OverlapRule rule : {OverlapRule::longest_border, OverlapRule::largest, OverlapRule::last})
    check_areas(layer, {1, rule}, {12, 100});
  for (const OverlapRule rule : {OverlapRule::smallest, OverlapRule::first})
    check_areas(layer, {1, rule}, {36, 76});
}

TEST_CASE("A narrow feature is kept unless another covers it") {
  check_areas(boxes({{{0, 0}, {10, 10}}, {{9.75, 0}, {10.25, 10}}, {{10, 0}, {20, 10}}}), {2},
              {97.5, 5, 97.5});
  const Layer inside = boxes({{{0, 0}, {10, 10}}, {{4, 1}, {4.5, 9}}});
  check_areas(inside, {2}, {100, 0});
  check_areas(inside, {2, OverlapRule::smallest}, {96, 4});
  CHECK(clean_coverage(inside, {2}).changes.back().covered);
}

TEST_CASE("Duplicates, unmatched borders, invalid rings and dangles are found") {
  CHECK(faults_of(boxes({{{0, 0}, {1, 1}}, {{0, 0}, {1, 1}}})) ==
        Texts{"duplicate 0 1: S(0 0,1 0,1 1,0 1,0 0)"});
  const Layer stepped = boxes({{{0, 0}, {2, 2}}, {{2, 0}, {3, 1}}});
  CHECK(faults_of(stepped) == Texts{"unmatched 0 1: L(2 0,2 1)"});
  CHECK(text_of(clean_coverage(stepped, {}).layer, 0) == "S(0 0,2 0,2 1,2 2,0 2,0 0)");
  CHECK(faults_of(layer_of({"POLYGON((0 0,2 2,2 0,0 2,0 0))"})) ==
        Texts{"invalid 0: S(0 0,2 2,2 0,0 2,0 0)"});
  CHECK(
      faults_of(layer_of({"LINESTRING(0 0,2 0,2 2,0 0)", "LINESTRING(1 0,1 -1)", "LINESTRING(1 -1,1 0)"})) ==
      Texts{"duplicate 1 2: L(1 0,1 -1)", "dangle 1 2: P(1 -1)"});
}

TEST_CASE("New vertices take their heights from the old border") {
  Layer layer = boxes({{{11, 0}, {20, 10}}});
  layer.add_feature();
  layer.add_path(
      {PathKind::shell, Ring{{0, 0}, {10, 0}, {10, 10}, {0, 10}}, std::vector<double>{1, 2, 3, 4}});
  const Layer cleaned = clean_coverage(layer, {2}).layer;
  CHECK_THAT(std::vector(cleaned.path(1, 0).z.begin(), cleaned.path(1, 0).z.end()),
             Catch::Matchers::Equals(std::vector<double>{1, 2, 2, 3, 3, 4, 1}));
}

TEST_CASE("A gap width must be usable") {
  CHECK_THROWS_AS(clean_coverage({}, {-1}), std::invalid_argument);
  CHECK(clean_coverage({}, {1}).layer.size() == 0);
}
