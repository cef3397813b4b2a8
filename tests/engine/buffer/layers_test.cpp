// Buffers of whole layers: rows, bands, groups, and what is refused.
#include "overlace/boolean.hpp"
#include "overlace/buffer.hpp"
#include "support/catch.hpp"
#include "support/rough_shapes.hpp"
#include "support/shapes.hpp"

using namespace overlace;
using namespace overlace::test;

namespace {

Layer scattered_tracks(std::size_t count, double side) {
  std::mt19937_64 random(count);
  std::uniform_real_distribution<double> place(0, side);
  Layer layer;
  while (layer.size() < count) {
    layer.add_feature();
    layer.add_path({PathKind::line, track(4, {place(random), place(random)}, 1, random)});
  }
  return layer;
}

}  // namespace

TEST_CASE("each feature has its own distance, and those that vanish or are invalid are named") {
  Layer layer = layer_of({"POLYGON((0 0,4 0,4 4,0 4,0 0))", "POLYGON((0 0,4 0,4 4,0 4,0 0))", "POINT(0 0)",
                          "POLYGON((0 0,4 4,4 0,0 4,0 0))", "POLYGON((0 0,1 1,2 2,0 0))"});
  layer.add_feature();
  const Buffers result = buffer(layer, {.feature_distances = {-1, -2, 0, 0, 1, 1}});
  REQUIRE(result.rows.size() == 2);
  CHECK((result.rows[0].source == 0 && area_of(result.rows[0].shape) == 4));
  CHECK((result.rows[1].source == 3 && area_of(result.rows[1].shape) == 8));
  CHECK(result.vanished == std::vector<FeatureIndex>{1, 2, 4});
  CHECK(result.repaired == std::vector<FeatureIndex>{3});
}

TEST_CASE("bands run from shrunk to grown") {
  const Buffers result = buffer(layer_of({"POLYGON((0 0,4 0,4 4,0 4,0 0))"}),
                                {.distances = {-3, -1, 0, 1}, .style = {.join = JoinStyle::mitre}});
  std::vector<std::pair<unsigned, double>> areas;
  for (const BufferRow& row : result.rows) areas.emplace_back(row.band, area_of(row.shape));
  CHECK(areas == decltype(areas){{1, 4}, {2, 12}, {3, 20}});
  CHECK(result.vanished.empty());
}

TEST_CASE("dissolved bands fit, also when they are closer than the error") {
  const Layer layer = scattered_tracks(60, 20);
  const Buffers result =
      buffer(layer, {.distances = {0.5, 1, 1.001, 3}, .groups = std::vector<FeatureIndex>(60)});
  REQUIRE(result.rows.size() == 4);
  Layer bands;
  for (const BufferRow& row : result.rows) {
    REQUIRE(valid_for_geos(row.shape));
    bands.add_feature(row.shape);
  }
  const Rows pieces = Overlay({&bands, 1}).select({.overlaps = Overlaps::flat});
  CHECK(pieces.size() == 4);
  MultiPolygon all;
  for (const BufferRow& row : result.rows) all = union_(all, row.shape);
  const MultiPolygon outer =
      buffer(layer, {.distances = {3}, .groups = std::vector<FeatureIndex>(60)}).rows[0].shape;
  CHECK(area_of(all) == Approx(area_of(outer)).epsilon(1e-12));
  CHECK(all[0].holes.size() == outer[0].holes.size());
}

TEST_CASE("lines that share ends are dissolved as they would be one by one, in any order and direction") {
  std::mt19937_64 random(7);
  const auto corner = [&] { return Point{double(random() % 6), double(random() % 6)}; };
  Layer layer, backwards;
  std::vector<Ring> lines(60);
  BufferOptions options{.groups = std::vector<FeatureIndex>(lines.size()), .style = {.segments = 64}};
  MultiPolygon expected;
  for (Ring& line : lines) {
    const Point start = corner();
    line = {start,
            {start.x + 0.3, start.y + 0.1},
            {start.x + double(random() % 2), double(random() % 2) + start.y}};
    layer.add_feature();
    layer.add_path({PathKind::line, line});
    const double distance = options.feature_distances.emplace_back(0.1 * double(layer.size() % 3));
    expected = union_(expected, buffer(layer, FeatureIndex(layer.size() - 1), distance, options.style));
  }
  const Buffers result = buffer(layer, options);
  CHECK(result.vanished.size() == 20);
  CHECK(area_of(difference(expected, result.rows[0].shape)) < 1e-3);
  CHECK(area_of(difference(result.rows[0].shape, expected)) < 1e-3);

  std::ranges::reverse(lines);
  std::ranges::reverse(options.feature_distances);
  for (Ring& line : lines) {
    std::ranges::reverse(line);
    backwards.add_feature();
    backwards.add_path({PathKind::line, line});
  }
  CHECK(buffer(backwards, options).rows[0].shape == result.rows[0].shape);
}

TEST_CASE("a group is the union of its features' buffers, in any order and on any threads") {
  const Layer layer = scattered_tracks(300, 30);
  Layer backwards;
  BufferOptions options{.distances = {2}};
  std::array<MultiPolygon, 2> expected;
  for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
    backwards.add_feature(layer, 299 - feature);
    options.groups.push_back(feature % 5 ? 7 : 3);
    expected[feature % 5 != 0].push_back(buffer(layer, feature, 2)[0]);
  }
  const Buffers result = buffer(layer, options);
  std::ranges::reverse(options.groups);
  options.control.threads = 1;
  const Buffers again = buffer(backwards, options);
  REQUIRE(result.rows.size() == 2);
  for (std::size_t row = 0; row < 2; ++row) {
    CHECK(result.rows[row].source == (row ? 7 : 3));
    CHECK(area_of(symmetric_difference(result.rows[row].shape, expected[row])) < 1e-3);
    CHECK(result.rows[row].shape == again.rows[row].shape);
  }
}

TEST_CASE("the direction and start of a ring do not change its buffer") {
  std::mt19937_64 random(1);
  const Ring ring = island(300, {0, 0}, random);
  Ring other(ring.rbegin(), ring.rend());
  std::rotate(other.begin(), other.begin() + 77, other.end());
  for (const double distance : {-0.3, 0.01, 2.0})
    CHECK(buffer({{ring}}, distance) == buffer({{other}}, distance));
}

TEST_CASE("a buffer can be cancelled, and refuses what it cannot do") {
  const Layer layer = layer_of({"POINT(0 0)", "POINT(1 0)"});
  CHECK_THROWS_AS(buffer(layer, {.distances = {1}, .control = {0, [](double) { return false; }}}), Cancelled);
  const std::vector<BufferOptions> refused{
      {},
      {.distances = {2, 1}},
      {.distances = {std::nan("")}},
      {.distances = {1e308}},
      {.distances = {1}, .feature_distances = {1, 1}},
      {.feature_distances = {1}},
      {.distances = {1}, .groups = {0}},
      {.distances = {1}, .style = {.mitre_limit = 0.5}},
      {.distances = {1}, .style = {.segments = 0}},
      {.distances = {1}, .style = {.max_error = 1e-30}},
  };
  for (const BufferOptions& options : refused) CHECK_THROWS_AS(buffer(layer, options), std::invalid_argument);
}
