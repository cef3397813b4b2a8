#include "convex/seidel.hpp"
#include "kernel/finite.hpp"

namespace overlace {
namespace {

struct NumberedLines : detail::LineAlgebra {
  struct Line : DirectedLine {
    std::size_t position;
  };
};

}  // namespace

LinearSolution maximize(Point objective, std::span<const DirectedLine> half_planes) {
  using Lines = detail::LineGeometry<NumberedLines>;
  using Outcome = LinearSolution::Outcome;
  detail::check_finite(objective);
  const bool indifferent = objective == Point{0, 0};
  const Point up = indifferent ? Point{0, 1} : objective;
  const auto climbs = [&](const DirectedLine& line) {
    const int gain = Lines::gain(line, up);
    return (gain != 0 ? gain : Lines::gain(line, {up.y, -up.x})) > 0;
  };
  std::vector<Lines::Line> lines;
  lines.reserve(half_planes.size());
  for (const DirectedLine& line : half_planes) lines.push_back({line, lines.size()});
  const auto result = detail::solve_by_seidel<Lines>(lines, climbs);

  if (!result.certificate.empty()) {
    LinearSolution solution{Outcome::infeasible};
    for (const Lines::Line* line : result.certificate) solution.certificate.push_back(line->position);
    std::sort(solution.certificate.begin(), solution.certificate.end());
    return solution;
  }
  const Point point = detail::nearest_point(result.point);
  if (result.bounded || indifferent) return {Outcome::optimal, point};
  if (!result.line) return {Outcome::unbounded, point, objective};
  const DirectedLine& wall = *result.line;
  // The objective is constant along this line, and only the tie-breaker grows. The program is then unbounded
  // if the objective points into the half-plane, and otherwise the line is optimal.
  if (Lines::gain(wall, up) == 0)
    return climbs(wall) ? LinearSolution{Outcome::unbounded, point, objective}
                        : LinearSolution{Outcome::optimal, point};
  return {Outcome::unbounded, point, Lines::direction(climbs(wall) ? wall : wall.reversed())};
}

}  // namespace overlace
