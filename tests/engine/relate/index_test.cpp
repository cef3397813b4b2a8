#include <cmath>
#include <numbers>

#include "brute_force.hpp"
#include "overlace/boolean.hpp"
#include "support/catch.hpp"
#include "support/random_maps.hpp"
#include "support/seeds.hpp"
#include "support/shapes.hpp"

namespace overlace::test {
namespace {

// Valid shapes of whole cells, with holes, islands and corners that touch, in which GEOS never has to round.
MultiPolygon random_cells(RandomMaps& maps, std::size_t side) {
  const auto left = static_cast<double>(maps.below(40 - side)),
             bottom = static_cast<double>(maps.below(40 - side));
  MultiPolygon cells;
  for (std::size_t i = 0; i < 2 * side * side; ++i) {
    const double x = left + maps.below(side), y = bottom + maps.below(side);
    cells.push_back({{{x, y}, {x + 1, y}, {x + 1, y + 1}, {x, y + 1}}});
  }
  return union_(cells, {});
}

// In general position, and some of them large enough for a tree of their own.
Ring random_star(RandomMaps& maps, std::size_t vertices) {
  const Point centre{40 * maps.unit(), 40 * maps.unit()};
  const double radius = vertices > 100 ? 15 : 3;
  Ring ring(vertices);
  for (std::size_t i = 0; i < vertices; ++i) {
    const double angle = 2 * std::numbers::pi * (i + maps.unit() / 4) / vertices;
    const double r = radius * (0.7 + 0.3 * std::sin(7 * angle) + 0.02 * maps.unit());
    ring[i] = {centre.x + r * std::cos(angle), centre.y + r * std::sin(angle)};
  }
  return ring;
}

Layer valid_features(RandomMaps& maps, std::size_t count) {
  Layer layer;
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t kind = maps.below(5);
    Ring path = random_star(maps, i % 12 == 0 ? 2500 : 4 + maps.below(30));
    if (kind < 2) {
      layer.add_feature(kind == 0 ? random_cells(maps, i % 4 ? 1 + maps.below(4) : 24)
                                  : MultiPolygon{{path}});
      continue;
    }
    if (kind > 2) path = {{std::round(path[0].x), std::round(path[0].y)}};
    for (std::size_t step = 0; kind == 3 && step < 5; ++step)
      path.push_back({path.back().x + (step % 2) * (1.0 + maps.below(3)), path.back().y + (1 - step % 2)});
    layer.add_feature();
    layer.add_path({kind == 4 ? PathKind::point : PathKind::line, path});
  }
  return layer;
}

GeosShape geos_feature(const Layer& layer, FeatureIndex feature) {
  const Path path = layer.path(feature, 0);
  if (path.kind == PathKind::shell) return geos_shape(layer.polygons(feature));
  GEOSCoordSequence* points = GEOSCoordSeq_copyFromBuffer_r(geos_context(), &path.points[0].x,
                                                            static_cast<unsigned>(path.points.size()), 0, 0);
  return GeosShape((path.kind == PathKind::line ? GEOSGeom_createLineString_r : GEOSGeom_createPoint_r)(
      geos_context(), points));
}

Verdict verdict_of_geos(const GEOSGeometry* a, const GEOSGeometry* b) {
  Verdict verdict;
  char* matrix = GEOSRelate_r(geos_context(), a, b);
  for (int i = 0; i < 9; ++i) verdict.matrix[i / 3][i % 3] = matrix[i] == 'F' ? -1 : matrix[i] - '0';
  GEOSFree_r(geos_context(), matrix);
  verdict.dimensions = {GEOSGeom_getDimensions_r(geos_context(), a),
                        GEOSGeom_getDimensions_r(geos_context(), b)};
  if (!verdict.has(Relation::intersects)) return verdict;
  const GeosShape common(GEOSIntersection_r(geos_context(), a, b));
  GEOSArea_r(geos_context(), common.get(), &verdict.shared[2]);
  if (std::min(verdict.dimensions[0], verdict.dimensions[1]) == 1)
    GEOSLength_r(geos_context(), common.get(), &verdict.shared[1]);
  return verdict;
}

using PairList = std::vector<std::pair<FeatureIndex, FeatureIndex>>;

template <class Pair>
PairList pairs_of(const std::vector<Pair>& found) {
  PairList pairs;
  for (const Pair& pair : found) pairs.emplace_back(pair.feature, pair.other);
  return pairs;
}

}  // namespace

TEST_CASE("layers match as GEOS says, pair by pair") {
  for (unsigned seed = 0; seed < seeds(2); ++seed) {
    INFO("seed " << seed);
    RandomMaps maps(seed, RandomMaps::Style::uniform);
    const Layer first = valid_features(maps, 40);
    Layer second = valid_features(maps, 40);
    for (FeatureIndex i = 1; i < 6; ++i) second.add_feature(first, i);
    std::vector<GeosShape> others;
    for (FeatureIndex b = 0; b < second.size(); ++b) others.push_back(geos_feature(second, b));
    std::vector<std::vector<Verdict>> verdicts(first.size());
    for (FeatureIndex a = 0; a < first.size(); ++a) {
      const GeosShape shape = geos_feature(first, a);
      for (const GeosShape& other : others) verdicts[a].push_back(verdict_of_geos(shape.get(), other.get()));
    }

    const LayerIndex index(second);
    for (const Relation relation : exact_relations) {
      INFO("relation " << static_cast<int>(relation));
      PairList expected;
      for (FeatureIndex a = 0; a < first.size(); ++a)
        for (FeatureIndex b = 0; b < second.size(); ++b)
          if (verdicts[a][b].has(relation)) expected.emplace_back(a, b);
      REQUIRE(pairs_of(index.match(first, {.relation = relation})) == expected);
    }
    for (const MatchedPair& pair : index.match(first, {.measure = true}))
      for (const int dimension : {1, 2})
        REQUIRE(pair.shared[dimension] ==
                Approx(verdicts[pair.feature][pair.other].shared[dimension]).epsilon(0).margin(1e-10));
    for (const NearPair& pair : index.nearest(first, {.count = 12})) {
      if (verdicts[pair.feature][pair.other].has(Relation::intersects)) {
        REQUIRE(pair.distance == 0);
        continue;
      }
      double distance = 0;
      GEOSDistanceIndexed_r(geos_context(), geos_feature(first, pair.feature).get(), others[pair.other].get(),
                            &distance);
      REQUIRE(pair.distance == Approx(distance).epsilon(0).margin(1e-12));
    }
  }
}

TEST_CASE("each rule keeps what it would from the list of all pairs") {
  using Keep = MatchRule::Keep;
  RandomMaps maps(7, RandomMaps::Style::uniform);
  const Layer first = valid_features(maps, 60), second = valid_features(maps, 60);
  const LayerIndex index(second);
  const std::vector<NearPair> all = index.nearest(first, {.count = 1000});
  REQUIRE(all.size() == first.size() * second.size());
  PairList three, tied, near;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const std::size_t rank = i % second.size();
    if (rank > 0)
      REQUIRE(std::pair(all[i - 1].distance, all[i - 1].other) < std::pair(all[i].distance, all[i].other));
    if (rank < 3) three.emplace_back(all[i].feature, all[i].other);
    if (all[i].distance <= all[i - rank + 2].distance) tied.emplace_back(all[i].feature, all[i].other);
    if (all[i].distance <= 2) near.emplace_back(all[i].feature, all[i].other);
  }
  CHECK(pairs_of(index.nearest(first, {.count = 3}, {.threads = 1})) == three);
  CHECK(pairs_of(index.nearest(first, {.count = 3, .with_ties = true})) == tied);
  CHECK(tied != three);
  CHECK(pairs_of(index.nearest(first, {.count = 1000, .max_distance = 2})) == near);
  std::sort(near.begin(), near.end());
  CHECK(pairs_of(index.match(first, {.distance = 2})) == near);
  near.erase(std::unique(near.begin(), near.end(), [](auto p, auto q) { return p.first == q.first; }),
             near.end());
  CHECK(pairs_of(index.match(first, {.distance = 2, .keep = Keep::first})) == near);
  CHECK(index.match(first, {.distance = 2, .keep = Keep::any}).size() == near.size());

  const std::vector<SizeByDimension> sizes = feature_sizes(first);
  std::vector<MatchedPair> largest, halves;
  const auto rank = [](const MatchedPair& p) {
    const int dimension = p.shared[2] > 0 ? 2 : p.shared[1] > 0;
    return std::pair(dimension, std::round(p.shared[dimension] * 1e6));
  };
  for (const MatchedPair& pair : index.match(first, {.measure = true})) {
    if (largest.empty() || largest.back().feature != pair.feature) largest.push_back(pair);
    if (rank(pair) > rank(largest.back())) largest.back() = pair;
    const SizeByDimension& whole = sizes[pair.feature];
    const int dimension = whole[2] > 0 ? 2 : whole[1] > 0;
    if (pair.shared[dimension] >= whole[dimension] / 2) halves.push_back(pair);
  }
  CHECK(pairs_of(index.match(first, {.keep = Keep::largest})) == pairs_of(largest));
  CHECK(pairs_of(index.match(first, {.min_share = 0.5})) == pairs_of(halves));
}

TEST_CASE("empty features match nothing, and rules that make no sense are refused") {
  const Layer layer = layer_of({"POINT EMPTY", "POINT(1 1)", "POLYGON((0 0,1 1,2 2,0 0))"}), none;
  const LayerIndex index(layer);
  CHECK(pairs_of(index.match(layer, {.distance = HUGE_VAL})) == PairList{{1, 1}});
  CHECK(pairs_of(index.nearest(layer, {.count = 3})) == PairList{{1, 1}});
  CHECK(index.match(none, {}).empty());
  CHECK(LayerIndex(none).nearest(layer, {}).empty());
  CHECK_THROWS_AS(index.match(layer, {.distance = -1}), std::invalid_argument);
  CHECK_THROWS_AS(index.match(layer, {.relation = Relation::touches, .distance = 1}), std::invalid_argument);
  CHECK_THROWS_AS(index.match(layer, {.min_share = 2}), std::invalid_argument);
  CHECK_THROWS_AS(index.nearest(layer, {.count = 0}), std::invalid_argument);
  CHECK_THROWS_AS(index.match(layer, {}, {.progress = [](double) { return false; }}), Cancelled);
}

}  // namespace overlace::test
