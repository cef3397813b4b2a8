// The guarantees of overlace/coverage.hpp on spoiled coverages. GEOS measures.
#include "engine/coverage/spoiled_maps.hpp"
#include "overlace/coverage.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"
#include "support/shapes.hpp"

using namespace overlace;
using namespace overlace::test;

namespace {

double geos_distance(const GeosShape& shape, Point point) {
  const GeosShape probe(GEOSGeom_createPointFromXY_r(geos_context(), point.x, point.y));
  double distance = 0;
  GEOSDistance_r(geos_context(), shape.get(), probe.get(), &distance);
  return distance;
}

Layer repaired_copy(const Layer& layer) {
  Layer out;
  for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
    Layer one;
    one.add_feature(layer, feature);
    const Rows rows = Overlay({&one, 1}).dissolve(0);
    rows.size() ? rows.trace(0, out) : void(out.add_feature());
  }
  return out;
}

double area_of_rows(const Rows& rows) {
  Layer shapes;
  double area = 0;
  for (FeatureIndex row = 0; row < rows.size(); ++row)
    rows.trace(row, shapes), area += area_of(shapes.polygons(row));
  return area;
}

void require_clean(const Layer& given, const CleanOptions& options, const CleanedCoverage& cleaned) {
  REQUIRE(cleaned.layer.size() == given.size());
  for (FeatureIndex feature = 0; feature < given.size(); ++feature)
    REQUIRE(valid_for_geos(cleaned.layer.polygons(feature)));
  const CoverageFaults left = check_coverage(cleaned.layer, {.gap_width = options.gap_width});
  if (!left.faults.empty()) FAIL(static_cast<int>(left.faults[0].problem) << ": " << text_of(left.shapes, 0));
  const CleanedCoverage again = clean_coverage(cleaned.layer, options);
  REQUIRE(again.changes.empty());
  REQUIRE(std::ranges::equal(again.layer.points(), cleaned.layer.points()));
}

void require_near(const Layer& given, const Layer& cleaned, double width) {
  const Layer before = repaired_copy(given);
  for (FeatureIndex feature = 0; feature < given.size(); ++feature) {
    const GeosShape was = geos_shape(before.polygons(feature));
    double furthest = 0;
    for (std::size_t path = 0; path < cleaned.path_count(feature); ++path) {
      const std::span<const Point> ring = cleaned.path(feature, path).points;
      for (std::size_t i = 1; i < ring.size(); ++i) {
        const Point middle{(ring[i - 1].x + ring[i].x) / 2, (ring[i - 1].y + ring[i].y) / 2};
        furthest = std::max({furthest, geos_distance(was, ring[i]), geos_distance(was, middle)});
      }
    }
    REQUIRE(furthest <= width);
  }
}

void require_no_narrow_void(const Layer& cleaned, double width) {
  const Rows rows = Overlay({&cleaned, 1}).select({.gaps = true});
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (!rows.features(row, 0).empty()) continue;
    Layer shape;
    rows.trace(row, shape);
    const GeosShape core(
        GEOSBuffer_r(geos_context(), geos_shape(shape.polygons(0)).get(), -0.49 * width, 16));
    REQUIRE(GEOSisEmpty_r(geos_context(), core.get()) == 0);
  }
}

void require_area_accounted(const Layer& given, const CleanedCoverage& cleaned) {
  const Layer both[] = {given, cleaned.layer}, reversed[] = {cleaned.layer, given};
  const Selection difference{.operation = Operation::difference, .overlaps = Overlaps::flat};
  REQUIRE(area_of_rows(Overlay(both).select(difference)) < 1e-11);
  double gained = 0;
  for (const FeatureChange& change : cleaned.changes) {
    gained += change.gained;
    REQUIRE((change.covered || change.collapsed) == (cleaned.layer.path_count(change.feature) == 0));
  }
  REQUIRE(area_of_rows(Overlay(reversed).select(difference)) == Approx(gained).margin(1e-11));
}

}  // namespace

TEST_CASE("A spoiled coverage becomes clean, and nothing moves far or is lost") {
  for (unsigned seed = 0; seed < seeds(60); ++seed) {
    CAPTURE(seed);
    std::mt19937_64 random(seed);
    const Layer truth = rough_coverage(3, 4 + static_cast<int>(seed % 17), random);
    const Layer given = spoiled(truth, Spoiling{static_cast<int>(seed % spoilings)}, 0.01, random);
    const CleanOptions options{std::array{0.06, 0.02, 0.2, 0.005, 0.1}[seed / spoilings % 5],
                               OverlapRule{static_cast<int>(random() % 5)}};
    const CleanedCoverage cleaned = clean_coverage(given, options);
    require_clean(given, options, cleaned);
    require_near(given, cleaned.layer, options.gap_width);
    require_no_narrow_void(cleaned.layer, options.gap_width);
    require_area_accounted(given, cleaned);
    // The smallest features are islands, which a neighbour may come to cover.
    for (const FeatureChange& change : cleaned.changes)
      if (change.covered) REQUIRE(area_of(truth.polygons(change.feature)) < 0.01);
  }
}

TEST_CASE("Any polygons at any scale become clean") {
  for (unsigned seed = 0; seed < seeds(300); ++seed) {
    CAPTURE(seed);
    RandomMaps maps(seed);
    const Layer given = seed % 2 ? maps.polygons(5) : maps.triangles(8);
    Box box;
    for (const Point point : given.points()) box.add(point);
    const CleanOptions options{(box.max.x - box.min.x) * std::array{0.0, 0.01, 0.1, 0.5}[maps.below(4)],
                               OverlapRule{static_cast<int>(maps.below(5))}};
    const CleanedCoverage cleaned = clean_coverage(given, options);
    require_clean(given, options, cleaned);
    require_near(given, cleaned.layer, options.gap_width + 2 * nearness_bound({&given, 1}));
  }
}

TEST_CASE("A clean layer comes back bit for bit, and so does what lies far from a fault") {
  for (unsigned seed = 0; seed < seeds(10); ++seed) {
    CAPTURE(seed);
    std::mt19937_64 random(seed);
    Layer layer = rough_coverage(4, 12, random);
    const std::size_t sound = layer.size();
    CHECK(check_coverage(layer, {.gap_width = 0.005}).faults.empty());
    CHECK(clean_coverage(layer, {.gap_width = 0.005}).changes.empty());
    layer.add_feature(polygons_of("POLYGON((6 0,7 0,7 1,6 1,6 0))"));
    layer.add_feature(polygons_of("POLYGON((7.001 0,8 0,8 1,7.001 1,7.001 0))"));
    const CleanedCoverage cleaned = clean_coverage(layer, {.gap_width = 0.005});
    CHECK(cleaned.changes.size() == 2);
    for (FeatureIndex feature = 0; feature < sound; ++feature)
      REQUIRE(text_of(cleaned.layer, feature) == text_of(layer, feature));
  }
}

TEST_CASE("Threads do not change what is cleaned") {
  std::mt19937_64 random(1);
  const Layer given = spoiled(rough_coverage(14, 10, random), Spoiling::drawn_anew, 0.01, random);
  CHECK(std::ranges::equal(
      clean_coverage(given, {.gap_width = 0.05, .control = {.threads = 1}}).layer.points(),
      clean_coverage(given, {.gap_width = 0.05, .control = {.threads = 4}}).layer.points()));
}
