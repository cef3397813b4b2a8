#include <cmath>
#include <thread>

#include "search/window_trees.hpp"
#include "support/catch.hpp"
#include "support/lattice.hpp"
#include "support/seeds.hpp"

namespace overlace::test {
namespace {

constexpr Box whole_plane{{-HUGE_VAL, -HUGE_VAL}, {HUGE_VAL, HUGE_VAL}};

bool cross_properly(const Segment& s, const Segment& t) {
  return turn(s.from, s.to, t.from) * turn(s.from, s.to, t.to) < 0 &&
         turn(t.from, t.to, s.from) * turn(t.from, t.to, s.to) < 0;
}

std::vector<Segment> uncrossed_segments(Lattice& lattice, unsigned tries) {
  std::vector<Segment> segments;
  for (unsigned i = 0; i < tries; ++i) {
    const Segment s{lattice.point(), lattice.point()};
    if (those_that(segments, [&](const Segment& t) { return cross_properly(s, t); }).empty())
      segments.push_back(s);
  }
  return segments;
}

// The height and slope of a segment that is at or above a point and goes on to its right. Small
// fractions that are equal, or differ, do so after rounding too.
std::pair<double, double> height_above(Segment s, Point p) {
  if (s.to < s.from) std::swap(s.from, s.to);
  if (p.x < s.from.x || p.x >= s.to.x || turn(s.from, s.to, p) > 0) return {HUGE_VAL, 0};
  const double run = s.to.x - s.from.x, rise = s.to.y - s.from.y;
  return {(s.from.y * run + rise * (p.x - s.from.x)) / run, rise / run};
}

void check_above(const std::vector<Segment>& segments, Point p, std::optional<std::uint32_t> answer) {
  std::pair<double, double> lowest{HUGE_VAL, 0};
  for (const Segment& s : segments) lowest = std::min(lowest, height_above(s, p));
  REQUIRE(answer.has_value() == (lowest.first < HUGE_VAL));
  if (answer) REQUIRE((height_above(segments[*answer], p) == lowest));
}

// So long and close that every box around some of them covers most of the others.
std::vector<Segment> long_diagonals(unsigned count) {
  std::vector<Segment> segments;
  for (unsigned i = 0; i < count; ++i)
    segments.push_back({{i / 4.0, -(i / 4.0)}, {i / 4.0 + 2048, 2048 - i / 4.0}});
  return segments;
}

}  // namespace

TEST_CASE("the interval tree agrees with brute force") {
  for (unsigned seed = 0; seed < seeds(200); ++seed) {
    CAPTURE(seed);
    Lattice lattice(seed);
    std::vector<Interval> intervals;
    for (const Point p : lattice.points(seed % 200)) intervals.push_back({p.x, p.y});
    const IntervalTree tree(intervals);
    for (int i = 0; i < 30; ++i) {
      const double x = lattice.query().x;
      REQUIRE(ask(tree, &IntervalTree::stab, x) ==
              those_that(intervals, [&](Interval v) { return (v.low - x) * (v.high - x) <= 0; }));
    }
  }
}

TEST_CASE("the priority search tree and the range tree agree with brute force") {
  for (unsigned seed = 0; seed < seeds(200); ++seed) {
    CAPTURE(seed);
    Lattice lattice(seed);
    const std::vector<Point> points = lattice.points(seed % 200 < 70 ? seed % 200 : lattice.below(1200));
    const PrioritySearchTree priority(points);
    const RangeTree range(points);
    for (int i = 0; i < 30; ++i) {
      Box box = i ? lattice.window() : whole_plane;
      const auto inside = [&](Point p) { return box.contains(p); };
      REQUIRE(ask(range, &RangeTree::window, box) == those_that(points, inside));
      REQUIRE(range.count(box) == those_that(points, inside).size());
      box.min.x = -HUGE_VAL;
      REQUIRE(ask(priority, &PrioritySearchTree::left_of, box.max.x, Interval{box.min.y, box.max.y}) ==
              those_that(points, inside));
    }
  }
}

TEST_CASE("windows over axis-parallel segments agree with brute force") {
  for (unsigned seed = 0; seed < seeds(200); ++seed) {
    CAPTURE(seed);
    Lattice lattice(seed);
    std::vector<Segment> segments;
    for (const Point p : lattice.points(seed % 200)) {
      const Point q = lattice.point();
      segments.push_back({p, lattice.below(2) ? Point{q.x, p.y} : Point{p.x, q.y}});
    }
    const AxisParallelIndex index(segments);
    REQUIRE(ask(index, &AxisParallelIndex::window, whole_plane).size() == segments.size());
    for (int i = 0; i < 30; ++i) {
      const Box box = lattice.window();
      REQUIRE(ask(index, &AxisParallelIndex::window, box) == segments_meeting(segments, box));
    }
  }
}

TEST_CASE("searches over segments that touch and overlap agree with brute force") {
  for (unsigned seed = 0; seed < seeds(300); ++seed) {
    CAPTURE(seed);
    Lattice lattice(seed);
    const std::vector<Segment> segments = uncrossed_segments(lattice, 2 * (seed % 300));
    const SegmentTree tree(segments);
    const SegmentIndex index(segments);
    const detail::WindowTrees trees(segments);
    REQUIRE(ask(index, &SegmentIndex::window, whole_plane).size() == segments.size());
    for (int i = 0; i < 40; ++i) {
      const Box box = lattice.window();
      const double x = box.min.x;
      REQUIRE(ask(tree, &SegmentTree::crossing, x, Interval{box.min.y, box.max.y}) ==
              segments_meeting(segments, {box.min, {x, box.max.y}}));
      REQUIRE(ask(tree, &SegmentTree::crossing, x, Interval{-HUGE_VAL, HUGE_VAL}) ==
              segments_meeting(segments, {{x, -99}, {x, 99}}));
      REQUIRE(ask(index, &SegmentIndex::window, box) == segments_meeting(segments, box));
      REQUIRE(ask(trees, &detail::WindowTrees::window, box) == segments_meeting(segments, box));
      check_above(segments, box.min, tree.above(box.min));
      check_above(segments, box.min, index.above(box.min));
    }
  }
}

TEST_CASE("the segment tree refuses every crossing") {
  for (unsigned seed = 0; seed < seeds(1000); ++seed) {
    CAPTURE(seed);
    Lattice lattice(seed);
    std::vector<Segment> segments = uncrossed_segments(lattice, seed % 41);
    const Segment extra{lattice.point(), lattice.point()};
    const Found crossed = those_that(segments, [&](const Segment& s) {
      return s.from.x != s.to.x && extra.from.x != extra.to.x && cross_properly(s, extra);
    });
    segments.insert(segments.begin() + lattice.below(segments.size() + 1), extra);
    if (crossed.empty()) {
      REQUIRE_NOTHROW(SegmentTree(segments));
    } else {
      REQUIRE_THROWS_AS(SegmentTree(segments), std::invalid_argument);
    }
  }
}

TEST_CASE("the segment index answers alike before, while and after it builds its trees") {
  std::vector<Segment> segments = long_diagonals(2000);
  SECTION("without crossings") {}
  SECTION("with a crossing, which rules the trees out") { segments.push_back({{1, 900}, {1900, 1}}); }
  const SegmentIndex index(segments);
  std::vector<unsigned> mistakes(3);
  std::vector<std::thread> threads;
  for (unsigned thread = 0; thread < mistakes.size(); ++thread) {
    threads.emplace_back([&, thread] {
      Lattice lattice(thread);
      for (int i = 0; i < 1000; ++i) {
        const Point p{500.0 + lattice.below(1500), 1.0 * lattice.below(1500)};
        const Box box{p, {p.x + lattice.below(3), p.y + lattice.below(3)}};
        mistakes[thread] += ask(index, &SegmentIndex::window, box) != segments_meeting(segments, box);
      }
    });
  }
  for (std::thread& thread : threads) thread.join();
  REQUIRE(mistakes == std::vector<unsigned>(3));
  segments.resize(2000);
  const SegmentIndex uncrossed(segments);
  for (int i = 0; i < 1000; ++i) {
    const Point p{600 + i / 2.0, 1.0 * (i * 7 % 400)};
    check_above(segments, p, uncrossed.above(p));
  }
}

TEST_CASE("searches tell one step of a double from touching, at any scale") {
  for (const double scale : {0x1p-1000, 1.0, 0x1p1020}) {
    const std::vector<Segment> segments{{{-3 * scale, -9 * scale}, {3 * scale, 9 * scale}}};
    const SegmentIndex index(segments);
    const Point on{scale, 3 * scale}, over{on.x, std::nextafter(on.y, HUGE_VAL)};
    CHECK(ask(index, &SegmentIndex::window, Box{{0, on.y}, on}) == Found{0});
    CHECK(ask(index, &SegmentIndex::window, Box{{0, over.y}, over}).empty());
    CHECK(SegmentTree(segments).above(on).has_value());
    CHECK_FALSE(SegmentTree(segments).above(over).has_value());
  }
}

TEST_CASE("searches refuse what is not a number, and find nothing between swapped bounds") {
  const std::vector<Point> points{{1, 1}}, bad{{1, 1}, {HUGE_VAL, 0}};
  const std::vector<Segment> level{{{0, 1}, {2, 1}}}, slanted{{{0, 0}, {2, 2}}};
  const Box swapped{{2, 2}, {0, 0}}, unknown{{0, 0}, {2, std::nan("")}};
  CHECK_THROWS_WITH(RangeTree(bad), "item 1 is not finite");
  CHECK_THROWS_WITH(AxisParallelIndex(slanted), "segment 0 is neither horizontal nor vertical");
  CHECK_THROWS_AS(RangeTree(points).count(unknown), std::invalid_argument);
  CHECK_THROWS_AS(ask(SegmentIndex(level), &SegmentIndex::window, unknown), std::invalid_argument);
  CHECK(RangeTree(points).count(swapped) == 0);
  CHECK(ask(AxisParallelIndex(level), &AxisParallelIndex::window, swapped).empty());
  CHECK(ask(SegmentIndex(slanted), &SegmentIndex::window, swapped).empty());
}

}  // namespace overlace::test
