// A point sees all of a polygon exactly if it lies on the inner side of every edge (Preparata and Shamos,
// "Computational Geometry", 1985, section 7.2).
#include <algorithm>

#include "kernel/finite.hpp"
#include "overlace/internal/predicates.hpp"
#include "overlace/visibility.hpp"

namespace overlace {
namespace {

// Adds the ring's edges, directed so that they turn the given way round it. Adds none if it has no area.
void add_edge_lines(Ring ring, int way, std::vector<DirectedLine>& lines) {
  detail::check_finite(ring);
  ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
  if (ring.size() > 1 && ring.front() == ring.back()) ring.pop_back();
  if (ring.size() < 3) return;
  std::rotate(ring.begin(), std::min_element(ring.begin(), ring.end()), ring.end());
  const int turn = detail::orient(ring.back(), ring[0], ring[1]);
  if (turn == 0) return;
  if (turn != way) std::reverse(ring.begin(), ring.end());
  for (std::size_t i = 0; i < ring.size(); ++i)
    lines.push_back(DirectedLine::through(ring[i], ring[(i + 1) % ring.size()]));
}

std::vector<DirectedLine> inner_half_planes(const Polygon& polygon) {
  std::vector<DirectedLine> lines;
  add_edge_lines(polygon.shell, 1, lines);
  // A polygon without area has an empty kernel, which the half-planes x >= 1 and x <= 0 express.
  if (lines.empty()) return {DirectedLine::equation(1, 0, -1), DirectedLine::equation(-1, 0, 0)};
  for (const Ring& hole : polygon.holes) add_edge_lines(hole, -1, lines);
  return lines;
}

}  // namespace

ConvexRegion kernel(const Polygon& polygon) { return ConvexRegion(inner_half_planes(polygon)); }

bool is_star_shaped(const Polygon& polygon) {
  return maximize({0, 0}, inner_half_planes(polygon)).outcome != LinearSolution::Outcome::infeasible;
}

}  // namespace overlace
