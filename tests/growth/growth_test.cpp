// Guarantee 7, by counting steps at n and at 10 n. A step is one basic block of the engine's machine code,
// so the counts do not depend on the machine's speed or load.
#include <oneapi/tbb/global_control.h>

#include "overlace/boolean.hpp"
#include "overlay/subdivision.hpp"
#include "support/catch.hpp"

using namespace overlace;

namespace {

thread_local std::uint64_t steps = 0;

// Ten times the input takes under 15 times the steps at n log n, 32 times at n^1.5, and 100 times at n^2.
constexpr double most_growth = 17;

double growth(int n, const std::function<void(int)>& work) {
  const tbb::global_control one_thread(tbb::global_control::max_allowed_parallelism, 1);
  const auto steps_at = [&](int size) {
    steps = 0;
    work(size);
    REQUIRE(steps > std::uint64_t(size));
    return static_cast<double>(steps);
  };
  const double few = steps_at(n);
  return steps_at(10 * n) / few;
}

Ring square(double x, double y, double side) {
  return {{x, y}, {x + side, y}, {x + side, y + side}, {x, y + side}};
}

// The boxes of all their long sides meet, though no two sides do.
MultiPolygon long_diagonals(int n) {
  MultiPolygon strips;
  const double size = n;
  for (int i = 0; i < n; ++i)
    strips.push_back({{{i + 0.0, 0}, {i + 0.5, 0}, {i + 0.5 + size, size}, {i + size, size}}});
  return strips;
}

Layer feature_each(const MultiPolygon& polygons) {
  Layer layer;
  for (const Polygon& polygon : polygons) layer.add_feature({&polygon, 1});
  return layer;
}

// The traced rows of the layer's intersection with a square around it.
Layer within_frame(const Layer& layer) {
  const std::vector<Layer> layers{layer, feature_each({{square(-1e6, -1e6, 2e6)}})};
  const Rows rows = Overlay(layers).select({Operation::intersection});
  Layer shapes;
  for (std::size_t row = 0; row < rows.size(); ++row) rows.trace(row, shapes);
  return shapes;
}

void overlay_diagonals(int n) {
  CHECK(within_frame(feature_each(long_diagonals(n))).size() == std::size_t(n));
}

void unite_diagonals(int n) { CHECK(union_(long_diagonals(n), {}).size() == std::size_t(n)); }

void cross_in_one_point(int n) {
  std::vector<Segment> spokes(n);
  for (int i = 0; i < n; ++i) spokes[i] = {{-1.0 * i, -1.0 * n}, {1.0 * i, 1.0 * n}};
  const std::vector<Meeting> meetings = segment_intersections(spokes);
  REQUIRE(meetings.size() == 1);
  CHECK((meetings[0].point == Point{0, 0} && meetings[0].segments.size() == spokes.size()));
}

void overlay_nested_features(int n) {
  MultiPolygon nested;
  for (int i = 1; i <= n; ++i) nested.push_back({square(-i, -i, 2 * i)});
  CHECK(within_frame(feature_each(nested)).points().size() == 5 * nested.size());
}

void overlay_holes_in_one_of_two_parts(int n) {
  MultiPolygon sieve{{square(0, 0, 1000)}, {square(-10, 0, 1)}};
  for (int i = 0; i < n; ++i)
    sieve[0].holes.push_back(square(1 + i % 50 * 2, 1 + std::floor(i / 50.0) * 2, 1));
  Layer layer;
  layer.add_feature(sieve);
  CHECK(within_frame(layer).polygons(0)[1].holes.size() == sieve[0].holes.size());
}

// Each line crosses all others, and has a single row.
void clip_lines_that_all_cross(int n) {
  std::vector<Layer> layers{{}, feature_each({{square(-1e6, -1e6, 2e6)}})};
  for (double i = 0; i < n; ++i) {
    layers[0].add_feature();
    layers[0].add_path({PathKind::line, std::array{Point{i, 0}, Point{n - i * i / n, 1000}}});
  }
  CHECK(select_rows(layers, {Operation::clip}).rows.size() == std::size_t(n));
}

// Each square's border crosses those of all others.
void dissolve_squares_that_all_cross(int n) {
  MultiPolygon pile;
  for (int i = 0; i < n; ++i) pile.push_back({square(i, i, 2 * n)});
  const Layer layer = feature_each(pile);
  CHECK(select_rows({&layer, 1}, {}, {.groups = {std::vector<FeatureIndex>(n, 0)}}).rows.size() == 1);
}

// Every tooth is level with every square.
void unite_comb_and_squares_between_its_teeth(int n) {
  MultiPolygon comb{{{{4.0 * n, -1}, {-1, -1}}}}, squares;
  for (int i = 0; i < n; ++i) {
    comb[0].shell.insert(comb[0].shell.end(), {{4.0 * i, 9}, {4.0 * i + 1, 0}, {4.0 * i + 3.5, 0}});
    squares.push_back({square(4.0 * i + 2, 3, 1)});
  }
  CHECK(union_(comb, squares).size() == squares.size() + 1);
}

}  // namespace

// The compiler calls this from each basic block of the counted engine.
extern "C" void __sanitizer_cov_trace_pc() { ++steps; }

TEST_CASE("7 Output-sensitive: ten times the hostile input takes little more than ten times the steps") {
  CHECK(growth(400, overlay_diagonals) < most_growth);
  CHECK(growth(400, unite_diagonals) < most_growth);
  CHECK(growth(1000, cross_in_one_point) < most_growth);
  CHECK(growth(400, overlay_nested_features) < most_growth);
  CHECK(growth(400, overlay_holes_in_one_of_two_parts) < most_growth);
  CHECK(growth(600, unite_comb_and_squares_between_its_teeth) < most_growth);
}

TEST_CASE("7 Output-sensitive: a crowded layer's own crossings are not paid for") {
  CHECK(growth(300, clip_lines_that_all_cross) < most_growth);
  CHECK(growth(300, dissolve_squares_that_all_cross) < most_growth);
}

TEST_CASE("the count of steps exposes a noder that never turns to the sweep") {
  const auto scan_all_pairs = [](int n) {
    const Layer layer = feature_each(long_diagonals(n));
    detail::subdivide({&layer, 1}, {}, {.scan_patience = 1 << 30});
  };
  CHECK(growth(50, scan_all_pairs) > 2 * most_growth);
}
