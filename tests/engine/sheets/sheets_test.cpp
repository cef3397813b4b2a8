// Crowded layers: sheets give the rows that one subdivision would, without the layer's own crossings.
#include "overlace/internal/sheets.hpp"

#include <cmath>
#include <map>
#include <numbers>

#include "support/catch.hpp"
#include "support/random_maps.hpp"
#include "support/seeds.hpp"
#include "support/shapes.hpp"

using namespace overlace;
using namespace overlace::test;
using detail::Crowding;
using detail::SheetPlan;

namespace {

constexpr Operation operations[] = {Operation::intersection, Operation::union_,
                                    Operation::identity,     Operation::difference,
                                    Operation::clip,         Operation::symmetric_difference,
                                    Operation::update};

// The plan as if the layers with a bit in `crowded` were so, and the others were not.
SheetPlan forced_plan(std::span<const Layer> layers, unsigned crowded, const Selection& selection,
                      const OverlayOptions& options = {}) {
  std::vector<Crowding> surveys;
  for (std::size_t layer = 0; layer < layers.size(); ++layer) {
    Crowding& survey = surveys.emplace_back(detail::survey_crowding(layers[layer], !options.groups.empty()));
    survey.crossings = crowded >> layer & 1 ? 100 : 0;
    survey.overlaps = 0;
  }
  return {surveys, selection, options};
}

Layer discs(RandomMaps& maps, std::size_t count, double radius, int corners) {
  Layer layer;
  while (layer.size() < count) {
    const Point centre{maps.unit(), maps.unit()};
    Polygon disc;
    for (int i = 0; i < corners; ++i) {
      const double turn = 2 * std::numbers::pi * i / corners;
      disc.shell.push_back({centre.x + radius * std::cos(turn), centre.y + radius * std::sin(turn)});
    }
    layer.add_feature({&disc, 1});
  }
  return layer;
}

Layer random_layer(RandomMaps& maps, std::size_t features) {
  const std::size_t kind = maps.below(6);
  return kind == 0 ? maps.points(features) : kind < 3 ? maps.lines(features) : maps.polygons(features);
}

Layer only(const Layer& layer, FeatureIndex kept) {
  Layer one;
  for (FeatureIndex feature = 0; feature < layer.size(); ++feature)
    feature == kept ? one.add_feature(layer, feature) : one.add_feature();
  return one;
}

std::map<std::vector<int>, Sizes> sizes_by_key(const Rows& rows, std::size_t layers) {
  std::map<std::vector<int>, Sizes> sizes;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    std::vector<int> key;
    for (std::size_t layer = 0; layer < layers; ++layer)
      key.push_back(rows.features(row, layer).empty() ? -1 : int(rows.features(row, layer)[0]));
    Layer shape;
    rows.trace(row, shape);
    REQUIRE(valid_for_geos(shape.polygons(0)));
    REQUIRE(sizes.emplace(key, planar_sizes(shape, 0)).second);
  }
  return sizes;
}

void check_same_sizes(const Rows& found, const Rows& expected, std::size_t layers) {
  auto sizes = sizes_by_key(found, layers), right = sizes_by_key(expected, layers);
  for (const auto& [key, size] : sizes) right.try_emplace(key);
  for (const auto& [key, size] : right) {
    CAPTURE(key);
    for (const int dimension : {0, 1, 2})
      REQUIRE(sizes[key][dimension] == Approx(size[dimension]).margin(1e-9));
  }
}

}  // namespace

TEST_CASE("sheets give the rows and remarks of one subdivision") {
  std::size_t in_sheets = 0;
  for (unsigned seed = 0; seed < seeds(60); ++seed) {
    RandomMaps maps(seed, seed % 2 ? RandomMaps::Style::lattice : RandomMaps::Style::uniform);
    std::vector<Layer> layers;
    while (layers.size() < 2 + (seed % 5 == 0)) layers.push_back(random_layer(maps, 1 + maps.below(11)));
    OverlayOptions options;
    for (std::size_t layer = 0; seed % 7 == 0 && layer < layers.size(); ++layer) {
      options.groups.emplace_back(layers[layer].size());
      for (FeatureIndex& group : options.groups.back()) group = FeatureIndex(maps.below(4));
    }
    const Overlay overlay(layers, options);
    for (const Operation operation : operations) {
      const Selection selection{.operation = operation, .keep_lower_dimensions = seed % 4 == 0};
      const auto crowded = unsigned(1 + maps.below(3));
      CAPTURE(seed, operation, crowded);
      const SheetPlan plan = forced_plan(layers, crowded, selection, options);
      if (!plan.uses_sheets()) continue;
      ++in_sheets;
      const detail::SheetRows found = overlay_in_sheets(plan, layers, false, options);
      check_same_sizes(found.rows, overlay.select(selection), layers.size());
      REQUIRE(std::ranges::equal(found.remarks, overlay.remarks()));
    }
  }
  CHECK(in_sheets > seeds(200));
}

TEST_CASE("a sheet is, bit for bit, the overlay of its feature with all of the other layer") {
  for (unsigned seed = 0; seed < seeds(140); ++seed) {
    CAPTURE(seed);
    RandomMaps maps(seed);
    Layer layers[] = {seed % 3 ? maps.lines(6) : maps.triangles(6), maps.triangles(8)};
    // Long paths, of which a sheet takes only stretches.
    for (const PathKind kind : {PathKind::shell, PathKind::line}) {
      if (seed % 2) continue;
      std::vector<Point> points;
      while (points.size() < 150) points.push_back(maps.point());
      std::ranges::sort(points);
      layers[1].add_feature();
      layers[1].add_path({kind, points});
    }
    const Selection selection{.operation = Operation::identity};
    const SheetPlan plan = forced_plan(layers, 1, selection);
    if (!plan.uses_sheets()) continue;
    const detail::SheetRows found = overlay_in_sheets(plan, layers, false, {});
    std::vector<std::string> expected;
    for (FeatureIndex feature = 0; feature < layers[0].size(); ++feature) {
      const Overlay alone(std::array{only(layers[0], feature), layers[1]},
                          {.magnitude = found.resolution * 0x1p49});
      std::ranges::copy(texts_of(alone.select(selection), 2), std::back_inserter(expected));
    }
    std::ranges::sort(expected);
    REQUIRE(texts_of(found.rows, 2) == expected);
  }
}

TEST_CASE("a line gets no vertex where another of its layer crosses it") {
  const Layer layers[] = {layer_of({"LINESTRING(0 0,8 8)", "LINESTRING(0 8,8 0)"}),
                          layer_of({"POLYGON((1 1,7 1,7 7,1 7,1 1))"})};
  CHECK(texts_of(select_rows(layers, {.operation = Operation::clip}).rows, 2) ==
        std::vector<std::string>{"0|: L(1 1,7 7)", "1|: L(1 7,7 1)"});
}

TEST_CASE("a deep pile is dissolved and masks within a limit that its crossings are far beyond") {
  RandomMaps maps(1, RandomMaps::Style::uniform);
  const Layer layers[] = {layer_of({"POLYGON((-1 -1,2 -1,2 2,-1 2,-1 -1))"}), discs(maps, 300, 0.4, 16)};
  OverlayOptions options{.max_crossings = 3000};
  CHECK_THROWS_AS(Overlay(layers, options), std::length_error);
  const Overlay overlay(layers);
  const Selection outside{.operation = Operation::difference};
  check_same_sizes(select_rows(layers, outside, options).rows, overlay.select(outside), 2);

  options.groups = {std::vector<FeatureIndex>(300, 0)};
  Layer united;
  select_rows({&layers[1], 1}, {}, options).rows.trace(0, united);
  const double bare = sizes_by_key(overlay.select(outside), 2).begin()->second[2];
  CHECK(planar_sizes(united, 0)[2] == Approx(9 - bare).epsilon(1e-12));
}

TEST_CASE("the order of a crowded layer and the number of threads change neither its rows nor their order") {
  RandomMaps maps(2, RandomMaps::Style::uniform);
  const Layer layers[] = {discs(maps, 3, 0.5, 90), discs(maps, 100, 0.3, 12)};
  Layer reversed[] = {layers[0], {}};
  for (FeatureIndex feature = 100; feature-- > 0;) {
    MultiPolygon shape = layers[1].polygons(feature);
    std::ranges::reverse(shape[0].shell);
    reversed[1].add_feature(shape);
  }
  REQUIRE(detail::plan_sheets(layers, {}, {}).uses_sheets());
  CHECK(texts_in_order(select_rows(layers, {}).rows, 1) ==
        texts_in_order(select_rows(reversed, {}, {.control = {.threads = 1}}).rows, 1));
}

TEST_CASE("neighbours whose border agrees only but for rounding are not crowded") {
  Layer strips;
  for (int strip = 0; strip < 40; ++strip) {
    Polygon shape;
    for (const int side : {0, 1}) {
      const int steps = 3 + 4 * side;
      for (int i = 0; i <= steps; ++i) {
        const double along = double(side ? steps - i : i) / steps;
        shape.shell.push_back({0.1 * (strip + side) + 30 * along, 70 * along});
      }
    }
    strips.add_feature({&shape, 1});
  }
  CHECK(detail::survey_crowding(strips, false).degree() < 1);
  CHECK_FALSE(detail::plan_sheets({&strips, 1}, {}, {}).uses_sheets());
}

TEST_CASE("two crowded layers of lines are overlaid in pairs if they are few, and else in one subdivision") {
  const auto plan_for = [](std::size_t features) {
    const Crowding tracks{
        .features = features, .segments = 900 * features, .crossings = 20, .has_lines_or_points = true};
    return SheetPlan(std::array{tracks, tracks}, {.operation = Operation::intersection}, {});
  };
  CHECK(plan_for(30).apart.size() == 2);
  CHECK(plan_for(30).uses_sheets());
  CHECK_FALSE(plan_for(3000).uses_sheets());
}

TEST_CASE("the survey counts the rings around a ring") {
  Layer nested;
  for (double side = 1; side <= 21; ++side) {
    const Polygon square{{{-side, -side}, {side, -side}, {side, side}, {-side, side}}};
    nested.add_feature({&square, 1});
  }
  const Crowding found = detail::survey_crowding(nested, false);
  CHECK(found.segments == 84);
  CHECK(found.crossings == 0);
  CHECK(found.overlaps == 10);
}
