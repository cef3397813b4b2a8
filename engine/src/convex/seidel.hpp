// Linear programs in two variables, in expected O(n) (Seidel, "Small-dimensional linear programming and
// convex hulls made easy", 1991; unbounded ones as in de Berg et al., "Computational Geometry", 4.5).
#pragma once
#include <algorithm>

#include "convex/line_algebra.hpp"
#include "convex/shuffle.hpp"

namespace overlace::detail {

// Points into the half-planes that were solved.
template <class Line>
struct SeidelResult {
  // If infeasible, two or three that show it, and nothing else is set.
  std::vector<const Line*> certificate = {};
  // The optimum lies on `line`, or the objective grows without end along it. Null without half-planes.
  const Line* line = nullptr;
  bool bounded = false;
  // The optimum, or a feasible point of the line.
  Vector3<Exact> point = {0, 0, 1};
};

// `climbs(line)` tells whether the objective grows along a line. It breaks ties by a second objective,
// so that of two opposite lines exactly one climbs. Reorders the half-planes.
template <class Geometry, class Climbs>
auto solve_by_seidel(std::span<typename Geometry::Line> lines, const Climbs& climbs) {
  using Line = typename Geometry::Line;
  using Result = SeidelResult<Line>;
  shuffle_repeatably(lines);

  // Picture the objective as pointing up. These are the lines on the right and on the left that lean inwards
  // most, and so are the likeliest to bound it.
  Line *right = nullptr, *left = nullptr;
  for (Line& line : lines) {
    const bool on_right = climbs(line);
    Line*& wall = on_right ? right : left;
    const int lean = wall ? Geometry::turn(*wall, line) * (on_right ? 1 : -1) : 1;
    if (lean > 0 || (lean == 0 && Geometry::parallel_side(line, *wall) > 0)) wall = &line;
  }
  if (!right || !left || Geometry::turn(*right, *left) <= 0) {
    const Line* wall = left ? left : right;
    if (!wall) return Result{};
    const auto ray = Geometry::clip(*wall, lines);
    if (ray.excluder) return Result{{wall, ray.excluder}};
    const Line* cut = ray.start ? ray.start : ray.end;
    return Result{{},
                  wall,
                  false,
                  cut ? Geometry::template meet<Exact>(*wall, *cut) : Geometry::template foot<Exact>(*wall)};
  }

  std::swap(lines[0], *right);
  std::swap(lines[1], left == &lines[0] ? *right : *left);
  const Line *first = &lines[0], *second = &lines[1];  // the optimum so far is where they cross
  for (std::size_t i = 2; i < lines.size(); ++i) {
    if (Geometry::crossing_side(*first, *second, lines[i]) >= 0) continue;
    first = &lines[i];
    const auto feasible = Geometry::clip(*first, lines.first(i));
    if (feasible.excluder) return Result{{first, feasible.excluder}};
    if (feasible.dimension < 0) return Result{{first, feasible.start, feasible.end}};
    second = climbs(*first) ? feasible.end : feasible.start;
  }
  return Result{{}, first, true, Geometry::template meet<Exact>(*first, *second)};
}

}  // namespace overlace::detail
