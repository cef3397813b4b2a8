// The boolean functions' filter gives what the subdivision gives, bit for bit, or else nothing.
#include "overlay/clear_rings.hpp"

#include "noding/noder.hpp"
#include "support/catch.hpp"
#include "support/checkerboard.hpp"
#include "support/random_maps.hpp"
#include "support/rough_shapes.hpp"
#include "support/seeds.hpp"
#include "support/shapes.hpp"

using namespace overlace;
using namespace overlace::test;

namespace {

using detail::BooleanOperation;

constexpr BooleanOperation boolean_operations[] = {BooleanOperation::intersection, BooleanOperation::union_,
                                                   BooleanOperation::difference,
                                                   BooleanOperation::symmetric_difference};

std::optional<MultiPolygon> checked_filter(const MultiPolygon& a, const MultiPolygon& b,
                                           BooleanOperation operation) {
  detail::Workers workers;
  detail::Soup operands = detail::gather_operands(a, b);
  const detail::Grid grid = detail::grid_for(operands, 0, workers);
  std::optional<MultiPolygon> result = detail::combine_clear_rings(operands, grid, operation, workers);
  if (!result) return result;
  const MultiPolygon expected = detail::combine_in_subdivision(std::move(operands), grid, operation, workers);
  REQUIRE((*result == expected));
  return result;
}

// The ring may run either way, start anywhere, and be closed or not.
Polygon any_way_round(Ring ring, RandomMaps& random) {
  if (random.below(2)) std::ranges::reverse(ring);
  std::rotate(ring.begin(), ring.begin() + random.below(ring.size()), ring.end());
  if (random.below(2)) ring.push_back(ring[0]);
  return {ring};
}

// Stars of very different sizes, so that they may also lie within each other.
MultiPolygon scattered_stars(RandomMaps& random) {
  MultiPolygon stars;
  for (std::size_t count = random.below(5); stars.size() < count;) {
    const Point centre{6 * random.unit(), 6 * random.unit()};
    const double size = 4 * std::pow(0.1, random.unit());
    Ring ring(4 + random.below(24));
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const double angle = 6.28 * (double(i) + 0.9 * random.unit()) / double(ring.size());
      const double radius = size * (0.2 + random.unit());
      ring[i] = {centre.x + radius * std::cos(angle), centre.y + radius * std::sin(angle)};
    }
    stars.push_back(any_way_round(ring, random));
  }
  return stars;
}

Polygon upright_box(double left, double bottom, double right, double top) {
  return {{{left, bottom}, {right, bottom}, {right, top}, {left, top}}};
}

}  // namespace

TEST_CASE("the filter agrees with the subdivision on scattered, nested and overlapping rings") {
  unsigned taken = 0, with_holes = 0;
  const unsigned tries = seeds(10000);
  for (unsigned seed = 0; seed < tries; ++seed) {
    RandomMaps random(seed, RandomMaps::Style::uniform);
    const MultiPolygon a = scattered_stars(random), b = scattered_stars(random);
    INFO("seed " << seed);
    const auto result = checked_filter(a, b, boolean_operations[seed % 4]);
    if (!result) continue;
    ++taken;
    with_holes +=
        result->size() > 1 && std::ranges::any_of(*result, [](auto& p) { return !p.holes.empty(); });
  }
  CHECK(taken > tries / 4);
  CHECK(with_holes > tries / 200);
}

TEST_CASE("the filter agrees with the subdivision where things come within a few pixels") {
  unsigned taken = 0;
  const unsigned tries = seeds(30000);
  for (unsigned seed = 0; seed < tries; ++seed) {
    RandomMaps random(seed / 2);
    const int width = -44 + int(random.below(8)), height = -44 + int(random.below(8));
    const auto shape = [&] {
      Ring ring(3 + random.below(2));
      for (Point& p : ring)
        p = seed % 2 ? random.point()
                     : Point{1 + std::ldexp(random.unit(), width), 1 + std::ldexp(random.unit(), height)};
      return MultiPolygon{any_way_round(ring, random)};
    };
    const MultiPolygon a = shape(), b = shape();
    INFO("seed " << seed);
    taken += checked_filter(a, b, boolean_operations[random.below(4)]).has_value();
  }
  CHECK(taken > tries / 10);
}

TEST_CASE("the filter takes operands that fill many tiles") {
  std::mt19937_64 random(1);
  const MultiPolygon west{{island(5000, {0, 0}, random)}}, east{{island(5000, {0.7, 0.3}, random)}};
  for (const BooleanOperation operation : boolean_operations) {
    for (const double angle : {0.0, 0.3})
      CHECK(checked_filter(checkerboard(30, 0, angle), checkerboard(30, 15, angle), operation));
    CHECK(checked_filter(checkerboard(30, 0),
                         {upright_box(-5, -5, 405, 405), upright_box(415, 5, 1000, 1000)}, operation));
    CHECK(checked_filter(west, east, operation));
  }
}

TEST_CASE("the filter gives a hole to the innermost shell around it") {
  // Two frames, one within the other. The first operand holds their uprights, and the second their bars.
  MultiPolygon uprights, bars;
  for (const double size : {20.0, 10.0}) {
    for (const double at : {-size, size}) {
      uprights.push_back(upright_box(at - 1, -size - 2, at + 1, size + 2));
      bars.push_back(upright_box(-size - 2, at - 1, size + 2, at + 1));
    }
  }
  const auto frames = checked_filter(uprights, bars, BooleanOperation::union_);
  REQUIRE((frames && frames->size() == 2));
  CHECK(
      (frames->front().holes == std::vector<Ring>{{{-19, -19}, {-19, 19}, {19, 19}, {19, -19}, {-19, -19}}}));
  CHECK((frames->back().holes == std::vector<Ring>{{{-9, -9}, {-9, 9}, {9, 9}, {9, -9}, {-9, -9}}}));
}
