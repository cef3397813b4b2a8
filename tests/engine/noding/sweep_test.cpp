#include "noding/sweep.hpp"

#include <map>
#include <random>
#include <set>

#include "kernel/exact.hpp"
#include "noding/noder.hpp"
#include "support/catch.hpp"
#include "support/random_maps.hpp"
#include "support/seeds.hpp"

using namespace overlace;
using namespace overlace::detail;

namespace {

// On a small lattice that is stretched, and perhaps shaken, to fill the grid.
std::vector<GridSegment> random_segments(std::mt19937_64& random) {
  const std::int64_t cells = 2 + random() % 9, shake = random() % 3 ? 1 : 3;
  const std::int64_t stretch = std::int64_t{1} << (random() % 2 ? random() % 6 : 46);
  const auto coordinate = [&] {
    return (std::int64_t(random() % cells) - cells / 2) * stretch + std::int64_t(random() % shake);
  };
  std::vector<GridSegment> segments(2 + random() % 24);
  for (GridSegment& s : segments) s = {{coordinate(), coordinate()}, {coordinate(), coordinate()}};
  return segments;
}

bool lies_on(const GridSegment& s, const RationalPoint& p) {
  return s.from != s.to && side(s, p) == 0 && compare(p, {std::min(s.from, s.to)}) >= 0 &&
         compare(p, {std::max(s.from, s.to)}) <= 0;
}

std::vector<std::vector<Point>> noded_paths(std::span<const Layer> layers, NodingOptions options) {
  Workers workers;
  Soup soup = gather(layers, {}, workers);
  const Grid grid = grid_for(soup, 0, workers);
  const Noded noded = node(std::move(soup), grid, options, workers);
  std::vector<std::vector<Point>> paths(noded.paths.size());
  for (u32 offset = 0; offset < noded.vertices.size(); ++offset)
    paths[noded.paths.path_at(offset)].push_back(noded.at(offset));
  return paths;
}

}  // namespace

TEST_CASE("a crossing on the grid is the exact one") {
  std::mt19937_64 random(1);
  unsigned crossings = 0;
  for (unsigned i = 0; i < test::seeds(3000); ++i) {
    const std::vector<GridSegment> segments = random_segments(random);
    const GridSegment a = segments[0], b = segments[1];
    if (!properly_cross(a, b)) continue;
    ++crossings;
    const auto exact = [](std::int64_t value) { return Exact(static_cast<double>(value)); };
    const Exact bx = exact(b.to.x - b.from.x), by = exact(b.to.y - b.from.y);
    const Exact part = exact(b.from.x - a.from.x) * by - exact(b.from.y - a.from.y) * bx;
    const Exact whole = exact(a.to.x - a.from.x) * by - exact(a.to.y - a.from.y) * bx;
    const Pixel pixel = crossing(a, b).pixel();
    for (const auto axis : {&Pixel::x, &Pixel::y}) {
      const Exact off_centre =
          exact(a.from.*axis - pixel.*axis) * whole + part * exact(a.to.*axis - a.from.*axis);
      REQUIRE((off_centre + whole * 0.5).sign() * whole.sign() >= 0);
      REQUIRE((off_centre - whole * 0.5).sign() * whole.sign() < 0);
    }
    REQUIRE(meets_pixel(a, pixel));
    REQUIRE(meets_pixel(b, pixel));
    REQUIRE(compare(crossing(a, b), crossing(b, a)) == 0);
  }
  CHECK(crossings > test::seeds(100));
}

TEST_CASE("the sweep reports each meeting once, in order, with all its segments") {
  Workers workers;
  for (unsigned seed = 0; seed < test::seeds(1000); ++seed) {
    std::mt19937_64 random(seed);
    const std::vector<GridSegment> segments = random_segments(random);
    const auto earlier = [](const RationalPoint& p, const RationalPoint& q) { return compare(p, q) < 0; };
    std::set<RationalPoint, decltype(earlier)> candidates;
    for (const GridSegment& a : segments) {
      candidates.insert({RationalPoint{a.from}, RationalPoint{a.to}});
      for (const GridSegment& b : segments)
        if (properly_cross(a, b)) candidates.insert(crossing(a, b));
    }
    std::vector<std::pair<Pixel, std::set<u32>>> expected, found;
    for (const RationalPoint& point : candidates) {
      std::set<u32> through;
      for (u32 i = 0; i < segments.size(); ++i)
        if (lies_on(segments[i], point)) through.insert(i);
      if (through.size() > 1) expected.emplace_back(point.whole, through);
    }
    sweep_meetings(segments, workers, [&](const RationalPoint& point, std::span<const u32> through) {
      found.emplace_back(point.whole, std::set(through.begin(), through.end()));
    });
    INFO("seed " << seed);
    REQUIRE((found == expected));
  }
}

TEST_CASE("the sweep finds every segment near a point") {
  Workers workers;
  for (unsigned seed = 0; seed < test::seeds(1000); ++seed) {
    std::mt19937_64 random(seed);
    const std::vector<GridSegment> segments = random_segments(random);
    std::vector<Pixel> points;
    const auto shake = [&] { return std::int64_t(random() % 11) - 5; };
    for (const GridSegment& s : segments) {
      points.push_back({s.from.x + shake(), s.from.y + shake()});
      points.push_back({(s.from.x + s.to.x) / 2 + shake(), (s.from.y + s.to.y) / 2 + shake()});
    }
    std::set<std::pair<u32, u32>> found;
    sweep_near(segments, points, 3, workers, [&](u32 point, u32 segment) { found.emplace(point, segment); });
    int missed = 0;
    for (u32 p = 0; p < points.size(); ++p)
      for (u32 s = 0; s < segments.size(); ++s)
        missed += segments[s].from != segments[s].to && within(segments[s], points[p], 3) &&
                  !found.contains({p, s});
    INFO("seed " << seed);
    REQUIRE(missed == 0);
  }
}

TEST_CASE("noding does not depend on the tiles, nor on whether they are scanned or swept") {
  for (unsigned seed = 0; seed < test::seeds(700); ++seed) {
    test::RandomMaps random(seed);
    const Layer layers[] = {random.polygons(3), random.lines(2), random.points(seed % 2 ? 40 : 2)};
    const auto expected = noded_paths(layers, {.scan_patience = 1'000'000});
    INFO("seed " << seed);
    REQUIRE((noded_paths(layers, {.scan_patience = 0}) == expected));
    REQUIRE((noded_paths(layers, {.tile_load = 2}) == expected));
  }
}

TEST_CASE("long lines that are each crossed very often are noded as the sweep would") {
  for (unsigned seed = 0; seed < test::seeds(3); ++seed) {
    test::RandomMaps random(seed, test::RandomMaps::Style::uniform);
    // At the smaller scale, crossings lie a few pixels from other lines.
    const double scale = seed % 3 ? 0x1p-37 : 1;
    Layer layer;
    while (layer.size() < 180) {
      layer.add_feature();
      layer.add_path({PathKind::line, std::array{Point{1, 1 + scale * random.unit()},
                                                 Point{1 + scale, 1 + scale * random.unit()}}});
    }
    INFO("seed " << seed);
    REQUIRE((noded_paths({&layer, 1}, {.scan_patience = 1'000'000}) ==
             noded_paths({&layer, 1}, {.scan_patience = 0})));
  }
}

TEST_CASE("noding many small shapes does not depend on the tiles") {
  for (unsigned seed = 0; seed < test::seeds(14); ++seed) {
    test::RandomMaps random(seed,
                            seed % 2 ? test::RandomMaps::Style::decimal : test::RandomMaps::Style::lattice);
    // The smaller scale makes shapes a few pixels wide, so that much happens on the tiles' borders.
    const double scale = seed % 4 < 2 ? 1 : 0x1p-46, spread = seed % 2 ? 8 : 80;
    Layer layer;
    for (int i = 0; i < 400; ++i) {
      const Point at{std::round(random.unit() * spread), std::round(random.unit() * spread)};
      Ring ring(4);
      for (Point& p : ring) {
        p = random.point();
        p = {1 + (p.x + at.x) * scale, 1 + (p.y + at.y) * scale};
      }
      layer.add_feature(MultiPolygon{{ring}});
    }
    INFO("seed " << seed);
    REQUIRE(
        (noded_paths({&layer, 1}, {.tile_load = 20}) == noded_paths({&layer, 1}, {.tile_load = 100'000})));
  }
}
