// Half-planes, linear programs and arrangements, against brute force in small integers.
#include <map>
#include <numeric>
#include <random>
#include <set>

#include "overlace/arrangement.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"

using namespace overlace;

namespace {

// A point (x / w, y / w) in lowest terms, or the line x X + y Y + w = 0.
struct Homogeneous {
  std::int64_t x, y, w;
  friend auto operator<=>(const Homogeneous&, const Homogeneous&) = default;

  std::int64_t dot(const Homogeneous& v) const { return x * v.x + y * v.y + w * v.w; }
  Point rounded() const { return {double(x) / double(w), double(y) / double(w)}; }
};
using Equations = std::vector<Homogeneous>;

std::optional<Homogeneous> crossing_of(const Homogeneous& a, const Homogeneous& b) {
  const Homogeneous p{a.y * b.w - a.w * b.y, a.w * b.x - a.x * b.w, a.x * b.y - a.y * b.x};
  if (p.w == 0) return std::nullopt;
  const std::int64_t divisor = std::gcd(std::gcd(p.x, p.y), p.w) * (p.w > 0 ? 1 : -1);
  return Homogeneous{p.x / divisor, p.y / divisor, p.w / divisor};
}

std::set<Homogeneous> all_crossings(const Equations& equations) {
  std::set<Homogeneous> crossings;
  for (const Homogeneous& a : equations)
    for (const Homogeneous& b : equations)
      if (const auto p = crossing_of(a, b)) crossings.insert(*p);
  return crossings;
}

// Beyond every crossing of the lines drawn here.
constexpr std::int64_t far_away = 10000;

Equations boxed(Equations equations, std::int64_t radius = far_away) {
  equations.insert(equations.end(), {{1, 0, radius}, {-1, 0, radius}, {0, 1, radius}, {0, -1, radius}});
  return equations;
}

std::vector<Homogeneous> feasible_corners(const Equations& equations) {
  std::vector<Homogeneous> corners;
  for (const Homogeneous& p : all_crossings(equations))
    if (std::ranges::all_of(equations, [&](const Homogeneous& line) { return line.dot(p) >= 0; }))
      corners.push_back(p);
  return corners;
}

// Few directions and few points, so that many lines are parallel, equal, opposite or concurrent.
struct RandomLines {
  RandomLines(std::mt19937_64& random, unsigned most) {
    const auto reach = 1 + random() % 4;
    const bool round_origin = random() % 2;
    const auto draw = [&] { return std::int64_t(random() % (2 * reach + 1)) - std::int64_t(reach); };
    for (const auto count = random() % (most + 1); lines.size() < count;) {
      const std::int64_t x = draw(), y = draw(), dx = draw(), dy = draw();
      const Homogeneous e{-dy, dx, dy * x - dx * y};
      if ((dx == 0 && dy == 0) || (round_origin && e.w < 0)) continue;
      equations.push_back(e);
      // A line is the same at any scale, but these take the slower tiers of arithmetic.
      const double scale = std::array{1.0, 1.0, 0x1p-1000, 0x1p900, 1 + 0x1p-40}[random() % 5];
      lines.push_back(random() % 2
                          ? DirectedLine::equation(e.x * scale, e.y * scale, e.w * scale)
                          : DirectedLine::through({double(x), double(y)}, {double(x + dx), double(y + dy)}));
    }
  }
  Equations equations;
  std::vector<DirectedLine> lines;
};

void check_region(const ConvexRegion& region, const Equations& equations) {
  const std::vector<Homogeneous> in_box = feasible_corners(boxed(equations));
  std::vector<Point> expected, corners = region.corners();
  for (const Homogeneous& p : feasible_corners(equations)) expected.push_back(p.rounded());
  REQUIRE(region.dimension() == std::min<int>(in_box.size(), 3) - 1);
  REQUIRE(region.bounded() == (in_box.size() == expected.size()));
  REQUIRE(std::ranges::is_permutation(corners, expected));
  if (region.dimension() < 0) return;
  for (std::int64_t i = 0; i < 49; ++i) {
    const Homogeneous p{i % 7 - 3, i / 7 - 3, 1};
    REQUIRE(std::ranges::all_of(region.sides(), [&](const auto& side) {
              return side.side(p.rounded()) >= 0;
            }) == std::ranges::all_of(equations, [&](const Homogeneous& line) { return line.dot(p) >= 0; }));
  }
  if (region.dimension() == 2 && !corners.empty())
    REQUIRE(region.sides().size() == corners.size() + !region.bounded());
}

// The greatest value of the objective within a box, as the x of a point.
std::optional<Homogeneous> best_value(const Homogeneous& objective, const Equations& equations) {
  std::optional<Homogeneous> best;
  for (const Homogeneous& p : feasible_corners(equations))
    if (!best || objective.dot(p) * best->w > best->x * p.w) best = Homogeneous{objective.dot(p), 0, p.w};
  return best;
}

// Which side of each line a face lies on, which tells it from every other.
using SignVector = std::vector<int>;

SignVector signs_at(const Equations& equations, double x, double y) {
  SignVector signs;
  for (const Homogeneous& line : equations) signs.push_back(line.x * x + line.y * y + line.w > 0 ? 1 : -1);
  return signs;
}

// Just left of the line, between each two of its crossings with the others, and beyond the first and last.
std::vector<SignVector> brute_force_zone(const Equations& equations, const Homogeneous& line) {
  std::map<double, Point> stops;
  for (const Homogeneous& other : boxed(equations)) {
    const auto p = crossing_of(line, other);
    if (p) stops[double(line.y * p->x - line.x * p->y) / double(p->w)] = p->rounded();
  }
  std::vector<SignVector> zone;
  for (auto a = stops.begin(), b = std::next(a); b != stops.end(); a = b++)
    zone.push_back(signs_at(equations, (a->second.x + b->second.x) / 2 + 1e-8 * line.x,
                            (a->second.y + b->second.y) / 2 + 1e-8 * line.y));
  zone.erase(std::unique(zone.begin(), zone.end()), zone.end());
  return zone;
}

// Crossing an edge changes the side of its line alone, so one face's signs give those of all.
std::map<FaceId, SignVector> signs_of_faces(const Arrangement& arrangement, const Equations& equations,
                                            FaceId first, const SignVector& first_signs) {
  std::map<FaceId, SignVector> signs{{first, first_signs}};
  for (std::vector<FaceId> pending{first}; !pending.empty();) {
    const FaceId face = pending.back();
    pending.pop_back();
    for (const HalfEdgeId edge : arrangement.outer_boundary(face)) {
      const FaceId across = arrangement.face(arrangement.twin(edge));
      REQUIRE(arrangement.face(edge) == face);
      REQUIRE(arrangement.origin(arrangement.next(edge)) == arrangement.origin(arrangement.twin(edge)));
      REQUIRE(arrangement.line(edge).has_value() == (across != FaceId::outer));
      if (across == FaceId::outer) continue;
      const Homogeneous& line = equations[arrangement.line(edge).value()];
      SignVector flipped = signs[face];
      for (std::size_t i = 0; i < equations.size(); ++i) {
        const Homogeneous& e = equations[i];
        if (!crossing_of(e, line) && e.x * line.w == e.w * line.x && e.y * line.w == e.w * line.y)
          flipped[i] *= -1;
      }
      const auto [entry, added] = signs.emplace(across, flipped);
      REQUIRE(entry->second == flipped);
      if (added) pending.push_back(across);
    }
  }
  return signs;
}

}  // namespace

TEST_CASE("half-planes, and two regions, intersect as brute force says") {
  std::set<std::pair<int, bool>> kinds;
  for (unsigned seed = 0; seed < test::seeds(4000); ++seed) {
    std::mt19937_64 random(seed);
    const RandomLines a(random, seed % 4 ? 5 : 16), b(random, 4);
    CAPTURE(seed);
    const ConvexRegion region(a.lines);
    check_region(region, a.equations);
    kinds.emplace(region.dimension(), region.bounded());
    Equations both = a.equations;
    both.insert(both.end(), b.equations.begin(), b.equations.end());
    check_region(region.intersect(ConvexRegion(b.lines)), both);
  }
  CHECK(kinds.size() == 6);
}

TEST_CASE("the corners of a region run anticlockwise, from infinity if it is unbounded") {
  std::vector lines{DirectedLine::equation(1, 1, -1), DirectedLine::equation(0, 1, 0),
                    DirectedLine::equation(1, 0, 0)};
  CHECK(ConvexRegion(lines).corners() == std::vector<Point>{{0, 1}, {1, 0}});
  lines[0] = lines[0].reversed();
  CHECK(ConvexRegion(lines).corners() == std::vector<Point>{{1, 0}, {0, 1}, {0, 0}});
}

TEST_CASE("an envelope lists the lines that are outermost between crossings") {
  for (unsigned seed = 0; seed < test::seeds(1500); ++seed) {
    std::mt19937_64 random(seed);
    RandomLines input(random, 12);
    for (std::size_t i = input.lines.size(); i-- > 0;) {
      if (input.equations[i].y != 0) continue;
      input.equations.erase(input.equations.begin() + i);
      input.lines.erase(input.lines.begin() + i);
    }
    std::set<double> xs{-far_away, far_away};
    for (const Homogeneous& p : all_crossings(input.equations)) xs.insert(p.rounded().x);
    std::vector<std::size_t> upper, lower;
    for (auto a = xs.begin(), b = std::next(a); b != xs.end() && !input.lines.empty(); a = b++) {
      const double x = std::round((*a + *b) * 0x1p19) * 0x1p-20;  // short enough for exact products
      const auto height = [&](const Homogeneous& line) { return -(line.x * x + line.w) / line.y; };
      upper.push_back(std::ranges::max_element(input.equations, {}, height) - input.equations.begin());
      lower.push_back(std::ranges::min_element(input.equations, {}, height) - input.equations.begin());
    }
    for (auto* envelope : {&upper, &lower})
      envelope->erase(std::unique(envelope->begin(), envelope->end()), envelope->end());
    CAPTURE(seed);
    REQUIRE(upper_envelope(input.lines) == upper);
    REQUIRE(lower_envelope(input.lines) == lower);
  }
}

TEST_CASE("duality is its own inverse and keeps above and below") {
  std::mt19937_64 random(1);
  const auto draw = [&] { return Point{(random() % 9 - 4.0) * 0.1, (random() % 9 - 4.0) * 0.01}; };
  for (int i = 0; i < 500; ++i) {
    const Point p = draw(), q = draw();
    REQUIRE(dual(dual(p)) == p);
    REQUIRE(dual(q).side(p) == dual(p).side(q));
  }
  CHECK(dual(Point{2, 3}).side({5, 7}) == 0);
  CHECK(dual(Point{2, 3}).side({5, 8}) == 1);
  CHECK(dual(DirectedLine::through({5, 7}, {0, -3})) == Point{2, 3});
}

TEST_CASE("what is no line, or has no slope, is refused") {
  const std::vector vertical{DirectedLine::equation(1, 0, 0)};
  CHECK_THROWS_AS(DirectedLine::through({1, 2}, {1, 2}), std::invalid_argument);
  CHECK_THROWS_AS(DirectedLine::through({1, 2}, {HUGE_VAL, 2}), std::invalid_argument);
  CHECK_THROWS_AS(DirectedLine::equation(0, 0, 1), std::invalid_argument);
  CHECK_THROWS_AS(dual(vertical[0]), std::invalid_argument);
  CHECK_THROWS_AS(upper_envelope(vertical), std::invalid_argument);
  CHECK_THROWS_AS(maximize({std::nan(""), 0}, vertical), std::invalid_argument);
  CHECK_THROWS_AS(Arrangement(std::vector(40000, vertical[0])), std::length_error);
  CHECK_THROWS_AS(Arrangement(vertical, {.progress = [](double) { return false; }}), Cancelled);
}

TEST_CASE("a linear program gives the optimum, a ray or a certificate") {
  using Outcome = LinearSolution::Outcome;
  std::set<Outcome> outcomes;
  for (unsigned seed = 0; seed < test::seeds(5000); ++seed) {
    std::mt19937_64 random(seed);
    const RandomLines input(random, seed % 4 ? 5 : 16);
    const Homogeneous objective{std::int64_t(random() % 5) - 2, std::int64_t(random() % 5) - 2, 0};
    const LinearSolution found = maximize({double(objective.x), double(objective.y)}, input.lines);
    const auto best = best_value(objective, boxed(input.equations));
    outcomes.insert(found.outcome);
    CAPTURE(seed);
    if (!best) {
      REQUIRE(found.outcome == Outcome::infeasible);
      Equations certificate;
      for (const std::size_t i : found.certificate) certificate.push_back(input.equations.at(i));
      REQUIRE(certificate.size() <= 3);
      REQUIRE(feasible_corners(boxed(certificate)).empty());
      continue;
    }
    const auto slope = [](const Homogeneous& line, Point v) { return line.x * v.x + line.y * v.y; };
    for (const Homogeneous& line : input.equations) REQUIRE(slope(line, found.point) + line.w > -1e-12);
    if (best_value(objective, boxed(input.equations, 2 * far_away))->rounded() == best->rounded()) {
      REQUIRE(found.outcome == Outcome::optimal);
      REQUIRE(std::abs(slope(objective, found.point) - best->rounded().x) < 1e-12);
    } else {
      REQUIRE(found.outcome == Outcome::unbounded);
      REQUIRE(slope(objective, found.direction) > 0);
      for (const Homogeneous& line : input.equations) REQUIRE(slope(line, found.direction) >= 0);
    }
  }
  CHECK(outcomes.size() == 3);
}

TEST_CASE("an arrangement has the vertices, faces and zones that brute force finds") {
  for (unsigned seed = 0; seed < test::seeds(700); ++seed) {
    std::mt19937_64 random(seed);
    const RandomLines input(random, seed % 3 ? 4 : 14), queries(random, 5);
    const Arrangement arrangement(input.lines);
    CAPTURE(seed);
    REQUIRE(arrangement.vertex_count() + arrangement.face_count() == arrangement.half_edge_count() / 2 + 2);
    std::multiset<Point> positions, crossings;
    for (std::uint32_t v = 0; v < arrangement.vertex_count(); ++v)
      if (const auto p = arrangement.position(VertexId{v})) positions.insert(*p);
    for (const Homogeneous& p : all_crossings(input.equations)) crossings.insert(p.rounded());
    REQUIRE(positions == crossings);

    auto signs = signs_of_faces(arrangement, input.equations, arrangement.zone(dual(Point{0, 0})).at(0),
                                brute_force_zone(input.equations, {0, 1, 0}).at(0));
    REQUIRE(signs.size() + 1 == arrangement.face_count());
    std::set<SignVector> cells{signs.begin()->second};
    for (const RandomLines* lines : {&input, &queries}) {
      for (std::size_t i = 0; i < lines->lines.size(); ++i) {
        const Homogeneous e = lines->equations[i];
        for (const int way : {1, -1}) {
          std::vector<SignVector> zone;
          for (const FaceId face : arrangement.zone(way > 0 ? lines->lines[i] : lines->lines[i].reversed()))
            zone.push_back(signs.at(face));
          REQUIRE(zone == brute_force_zone(input.equations, {way * e.x, way * e.y, way * e.w}));
          cells.insert(zone.begin(), zone.end());
        }
      }
    }
    REQUIRE(cells.size() == signs.size());
  }
}

TEST_CASE("the smallest triangle is as small as any triple") {
  int with_area = 0;
  for (unsigned seed = 0; seed < test::seeds(2500); ++seed) {
    std::mt19937_64 random(seed);
    std::vector<Point> points(random() % (seed % 2 ? 8 : 25));
    const unsigned width = std::array{4, 12, 1000}[seed % 3], height = seed % 5 ? 1000 : 8;
    for (Point& p : points) p = {double(random() % width), double(random() % height)};
    const auto area = [&](std::size_t i, std::size_t j, std::size_t k) {
      const Point a = points.at(i), b = points.at(j), c = points.at(k);
      return std::abs((b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x));
    };
    double least = HUGE_VAL;
    for (std::size_t i = 0; i < points.size(); ++i)
      for (std::size_t j = 0; j < i; ++j)
        for (std::size_t k = 0; k < j; ++k) least = std::min(least, area(i, j, k));
    const auto found = smallest_triangle(points);
    CAPTURE(seed);
    REQUIRE(found.has_value() == (points.size() >= 3));
    if (!found) continue;
    const auto [i, j, k] = *found;
    REQUIRE((i < j && j < k));
    REQUIRE(area(i, j, k) == least);
    with_area += least > 0;
  }
  CHECK(with_area > static_cast<int>(test::seeds(500)));
}
