#include "overlace/internal/predicates.hpp"

#include <random>

#include "kernel/exact.hpp"
#include "overlace/internal/hilbert.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"

using namespace overlace;
using namespace overlace::detail;

TEST_CASE("orientation agrees with exact arithmetic on nearly collinear points at any scale") {
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> unit(-1, 1);
  int seen[3] = {};
  for (unsigned i = 0; i < test::seeds(20000); ++i) {
    const int exponent = i % 2 ? static_cast<int>(random() % 2090) - 1070 : 0;
    const auto coordinate = [&] {
      return std::ldexp(i % 3 ? unit(random) : double(random() % 8) / 8, exponent);
    };
    const Point a{coordinate(), coordinate()}, b{coordinate(), coordinate()};
    const double t = i % 5 ? unit(random) : 0.5;
    const Point c{a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)};
    const int expected =
        ((Exact(b.x) - a.x) * (Exact(c.y) - a.y) - (Exact(b.y) - a.y) * (Exact(c.x) - a.x)).sign();
    REQUIRE(orient(a, b, c) == expected);
    ++seen[expected + 1];
  }
  CHECK(std::min({seen[0], seen[1], seen[2]}) > 0);
}

TEST_CASE("exact numbers keep every bit and divide to the nearest double") {
  CHECK((Exact(1e300) + 1e-300 - 1e300).sign() == 1);
  CHECK((Exact(-0.1) * 3 + 0.30000000000000004).sign() == 1);
  CHECK((Exact(-5) + 0x1p-80 + 5 - 0x1p-80).sign() == 0);
  std::mt19937_64 random(2);
  std::uniform_real_distribution<double> any(-1e6, 1e6);
  for (int i = 0; i < 2000; ++i) {
    const double a = any(random), b = any(random), factor = any(random);
    REQUIRE(quotient(Exact(a) * factor, Exact(b) * factor) == a / b);
  }
}

TEST_CASE("the Hilbert curve steps from each cell to a neighbour") {
  const HilbertCurve curve({{0, 0}, {32, 32}});
  std::vector<Point> cells;
  for (int x = 0; x < 32; ++x)
    for (int y = 0; y < 32; ++y) cells.push_back({x + 0.5, y + 0.5});
  std::sort(cells.begin(), cells.end(), [&](Point a, Point b) { return curve(a) < curve(b); });
  for (std::size_t i = 1; i < cells.size(); ++i)
    REQUIRE(std::abs(cells[i].x - cells[i - 1].x) + std::abs(cells[i].y - cells[i - 1].y) == 1);
}
