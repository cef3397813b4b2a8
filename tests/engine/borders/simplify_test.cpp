// The guarantees of simplify(), by brute force and by comparing the subdivisions before and after.
#include <set>

#include "overlace/borders.hpp"
#include "overlace/internal/sizes.hpp"
#include "rough_maps.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"
#include "support/shapes.hpp"

using namespace overlace;
using namespace overlace::test;

namespace {

Layer only(const Layer& layer, FeatureIndex feature) {
  Layer alone;
  alone.add_feature(layer, feature);
  return alone;
}

Layer line_layer(const Ring& line) {
  Layer layer;
  layer.add_feature();
  layer.add_path({PathKind::line, line});
  return layer;
}

// From the vertices of one and five points on each edge, to the other.
double furthest_from(const Layer& one, const Layer& other) {
  double furthest = 0;
  for (std::size_t p = 0; p < one.path_count(0); ++p) {
    const std::span<const Point> points = one.path(0, p).points;
    for (std::size_t i = 1; i < points.size(); ++i)
      for (const double share : {0.0, 0.2, 0.5, 0.8, 1.0})
        furthest =
            std::max(furthest, distance_to_paths(other, {std::lerp(points[i - 1].x, points[i].x, share),
                                                         std::lerp(points[i - 1].y, points[i].y, share)}));
  }
  return furthest;
}

// Each face by its features and number of holes, and each junction by its place and the labels around it.
std::multiset<std::string> topology_of(const Layer& layer) {
  const Overlay map({&layer, 1});
  const auto name_of = [&](FaceId face) {
    std::string name = std::to_string(map.holes(face).size()) + " holes in";
    for (const FeatureIndex feature : map.label(face, 0)) name += " " + std::to_string(feature);
    return name + ";";
  };
  std::multiset<std::string> facts;
  for (std::uint32_t face = 0; face < map.face_count(); ++face) facts.insert(name_of(FaceId{face}));
  for (std::uint32_t vertex = 0; vertex < map.vertex_count(); ++vertex) {
    std::vector<std::string> around;
    for (const HalfEdgeId edge : map.edges_around(VertexId{vertex}))
      around.push_back(name_of(map.face(edge)));
    if (around.size() == 2) continue;
    std::ranges::sort(around);
    const Point at = map.position(VertexId{vertex});
    std::string fact = std::to_string(at.x) + " " + std::to_string(at.y);
    for (const std::string& name : around) fact += name;
    facts.insert(fact);
  }
  return facts;
}

void require_guarantees(const Layer& layer, const Layer& result, double distance) {
  REQUIRE(result.size() == layer.size());
  const std::set<Point> given(layer.points().begin(), layer.points().end());
  REQUIRE(std::ranges::all_of(result.points(), [&](Point p) { return given.contains(p); }));
  const double bound = distance + nearness_bound({&layer, 1});
  for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
    REQUIRE(result.path_count(feature) == layer.path_count(feature));
    REQUIRE(valid_for_geos(result.polygons(feature)));
    REQUIRE(furthest_from(only(layer, feature), only(result, feature)) <= bound);
    REQUIRE(furthest_from(only(result, feature), only(layer, feature)) <= bound);
  }
  REQUIRE(topology_of(result) == topology_of(layer));
}

// The inner vertices that the textbook method keeps.
std::size_t textbook_count(std::span<const Point> line, double distance) {
  const Layer chord = line_layer({line.front(), line.back()});
  std::size_t cut = 0;
  double furthest = distance;
  for (std::size_t i = 1; i + 1 < line.size(); ++i)
    if (const double d = distance_to_paths(chord, line[i]); d > furthest) furthest = d, cut = i;
  return cut ? 1 + textbook_count(line.first(cut + 1), distance) + textbook_count(line.subspan(cut), distance)
             : 0;
}

// Summed over both halves of each edge. With a distance, as the textbook would leave them.
std::size_t segments_in(const Layer& layer, std::optional<double> distance = {}) {
  const Overlay map({&layer, 1});
  std::size_t count = 0;
  for (std::uint32_t edge = 0; edge < map.half_edge_count(); ++edge) {
    const std::vector<Point> points = map.points(HalfEdgeId{edge});
    const std::size_t least = points[0] == points.back() ? 3 : 1;
    count += distance ? std::max(least, 1 + textbook_count(points, *distance)) : points.size() - 1;
  }
  return count;
}

// Of the overlaps and of the enclosed gaps.
std::pair<double, double> faulty_areas(const Layer& layer) {
  const Rows rows = Overlay({&layer, 1}).select({.overlaps = Overlaps::flat, .gaps = true});
  std::pair<double, double> areas;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    Layer shape;
    rows.trace(row, shape);
    if (const std::size_t depth = rows.features(row, 0).size(); depth != 1)
      (depth ? areas.first : areas.second) += planar_sizes(shape, 0)[2];
  }
  return areas;
}

std::string simplified_text(std::initializer_list<const char*> texts, const SimplifyOptions& options) {
  const Layer result = simplify(layer_of(texts), options).layer;
  std::string text;
  for (FeatureIndex feature = 0; feature < result.size(); ++feature)
    text += (feature ? " | " : "") + text_of(result, feature);
  return text;
}

}  // namespace

TEST_CASE("A simplified coverage is near, fitting, the same map, and sparse") {
  for (unsigned seed = 0; seed < seeds(24); ++seed) {
    CAPTURE(seed);
    std::mt19937_64 random(seed);
    const Layer layer = rough_coverage(4, 24, random);
    const double distance = 0.005 * std::pow(2, seed % 12);
    const Layer result = simplify(layer, {distance}).layer;
    require_guarantees(layer, result, distance);
    // Beyond the size of a cell, the textbook would have most of them collapse.
    if (distance < 0.2) CHECK(segments_in(result) <= 1.1 * segments_in(layer, distance));
  }
}

TEST_CASE("Lines that are much closer together than the distance are thinned without crossing") {
  for (unsigned seed = 0; seed < seeds(6); ++seed) {
    CAPTURE(seed);
    std::mt19937_64 random(seed);
    const Layer layer = contour_lines(12, seed % 2 ? 0.01 : 0.03, random);
    const Layer result = simplify(layer, {0.1}).layer;
    require_guarantees(layer, result, 0.1);
    CHECK(segments_in(result) <= 1.1 * segments_in(layer, 0.1));
  }
}

TEST_CASE("Tracks keep their crossings and gain none, and points stay on their sides") {
  for (unsigned seed = 0; seed < seeds(40); ++seed) {
    CAPTURE(seed);
    std::mt19937_64 random(seed);
    RandomMaps maps(seed, RandomMaps::Style::uniform);
    Layer layer = rough_coverage(2, 12, random);
    for (int i = 0; i < 3; ++i) layer.add_feature(line_layer(track(60, {1, 1}, 1.5, random)), 0);
    const Layer points = maps.points(20);
    for (FeatureIndex i = 0; i < points.size(); ++i) layer.add_feature(points, i);
    const double distance = 0.1 * std::pow(2, seed % 8);
    const Layer result = simplify(layer, {distance}).layer;
    require_guarantees(layer, result, distance);
    CHECK(result.points().size() < layer.points().size());
  }
}

TEST_CASE("The slivers of a dirty coverage do not grow") {
  for (unsigned seed = 0; seed < seeds(12); ++seed) {
    CAPTURE(seed);
    std::mt19937_64 random(seed);
    const Layer layer = shaken(rough_coverage(3, 24, random), 0.01, random);
    const double distance = seed % 2 ? 0.05 : 0.3;
    const Layer result = simplify(layer, {distance}).layer;
    require_guarantees(layer, result, distance);
    CHECK(faulty_areas(result).first <= faulty_areas(layer).first + 1e-12);
  }
  const char* below = "POLYGON ((0 -9,8 -9,8 0,6 1,4 0,2 1,0 0,0 -9))";
  const char* above = "POLYGON ((0 0,2 1.01,4 0.01,6 1.01,8 0,8 9,0 9,0 0))";
  const Layer cracked = layer_of({below, above});
  CHECK(faulty_areas(simplify(cracked, {2}).layer).second <= faulty_areas(cracked).second);
}

TEST_CASE("Simplifying any tangle gives valid polygons, and no first overlap") {
  for (unsigned seed = 0; seed < seeds(400); ++seed) {
    CAPTURE(seed);
    RandomMaps maps(seed);
    const Layer layer = seed % 2 ? maps.polygons(3) : maps.triangles(3);
    const double u = nearness_bound({&layer, 1});
    const Simplified result = simplify(layer, {std::ldexp(u, 38 + static_cast<int>(maps.below(8)))});
    for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
      if (std::ranges::count(result.remarks, Remark{Remark::Kind::collapsed, 0, feature})) continue;
      REQUIRE(result.layer.path_count(feature) > 0);
      REQUIRE(valid_for_geos(result.layer.polygons(feature)));
    }
    if (const auto [overlap, gap] = faulty_areas(layer); overlap == 0)
      CHECK(faulty_areas(result.layer).first <= 0x1p46 * u * u);
  }
}

TEST_CASE("Neither the order of features nor a cut from a larger layer changes what is certain") {
  std::size_t certain = 0, uncertain = 0;
  for (unsigned seed = 0; seed < all_seeds(12); ++seed) {
    CAPTURE(seed);
    std::mt19937_64 random(seed);
    Layer layer = seed % 3 ? rough_coverage(8, 12, random) : contour_lines(50, 0.2, random);
    if (seed % 3 == 2) layer = shaken(layer, 0.01, random);
    const double distance = seed % 2 ? 0.1 : 0.5;
    const Layer whole = simplify(layer, {.distance = distance, .magnitude = 30}).layer;
    const Box window{{-1, 1.3}, {6.5, 7.2}};
    Layer cut;
    std::vector<FeatureIndex> numbers;
    for (auto feature = static_cast<FeatureIndex>(layer.size()); feature-- > 0;)
      if (layer.bounds(feature).meets(window)) cut.add_feature(layer, feature), numbers.push_back(feature);
    const Simplified part = simplify(cut, {.distance = distance, .complete_within = window, .magnitude = 30});
    uncertain += part.uncertain.size();
    for (FeatureIndex i = 0; i < cut.size(); ++i) {
      if (std::ranges::binary_search(part.uncertain, i)) continue;
      REQUIRE(text_of(part.layer, i) == text_of(whole, numbers[i]));
      ++certain;
    }
  }
  CHECK(certain > 100);
  CHECK(uncertain > 100);
}

TEST_CASE("Small cases of simplifying") {
  CHECK(simplified_text({"POLYGON ((0 0,0 2,0 4,2 4,4 4,4 2,4 0,2 0,0 0))"}, {0}) ==
        "S(0 0,4 0,4 4,0 4,0 0)");
  CHECK(simplified_text({"POLYGON ((0 0,4 0,4 3,0 4,0 0))"}, {100}) == "S(0 0,4 3,0 4,0 0)");
  CHECK(simplified_text({"LINESTRING (9 0,5 1,0 0)"}, {2}) == "L(9 0,0 0)");
  CHECK(simplified_text({"LINESTRING (0 0,5 1,9 0)", "POINT (5 0.5)"}, {2}) == "L(0 0,5 1,9 0) | P(5 0.5)");
  CHECK(simplified_text({"LINESTRING (0 0,9 0,5 0.1)"}, {2}) == "L(0 0,9 0,5 0.1)");
  CHECK(simplified_text({"LINESTRING (0 0,5 1,9 0)", "LINESTRING (0 0,5 -2,9 0)"}, {3}) ==
        "L(0 0,9 0) | L(0 0,5 -2,9 0)");
  CHECK(simplified_text({"LINESTRING Z (0 0 1,5 1 2,9 0 3)"}, {2}) == "L(0 0 1,9 0 3)");
  CHECK(simplified_text(
            {"POLYGON ((0 0,2 -0.1,4 0,4.1 2,4 4,0 4,0 0))", "POLYGON ((4 0,8 0,8 4,4 4,4.1 2,4 0))"},
            {.distance = 1, .keep_outline = true}) ==
        "S(0 0,2 -0.1,4 0,4 4,0 4,0 0) | S(4 0,8 0,8 4,4 4,4 0)");
  CHECK(simplify(Layer(), {1}).layer.size() == 0);
  CHECK_THROWS_AS(simplify(Layer(), {-1}), std::invalid_argument);
}

TEST_CASE("A long saw does not run deep") {
  Ring saw;
  for (int i = 0; i < 100'000; ++i) saw.push_back({static_cast<double>(i), i % 2 * 10.0});
  CHECK(simplify(line_layer(saw), {0.5}).layer.points().size() == saw.size());
}
