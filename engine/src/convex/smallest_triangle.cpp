// The smallest triangle in O(n^2) (Chazelle, Guibas and Lee, "The power of geometric duality", 1985).
// The point nearest to the line through two others is, in the dual arrangement, the line straight above
// or below a vertex: across the face from it.
#include <algorithm>
#include <numeric>

#include "convex/line_algebra.hpp"
#include "convex/line_dcel.hpp"
#include "overlace/arrangement.hpp"

namespace overlace {
namespace detail {
namespace {

using PointTriple = std::array<std::size_t, 3>;

class SmallestTriangleSoFar {
 public:
  explicit SmallestTriangleSoFar(std::span<const Point> points) : points_(points), turn_(turn({0, 1, 2})) {}

  void offer(const PointTriple& triple) {
    const int offered_turn = turn(triple);
    const auto saving = [&]<class N>(N) { return area<N>(best_) * turn_ - area<N>(triple) * offered_turn; };
    if (polynomial_sign(saving) <= 0) return;
    best_ = triple;
    turn_ = offered_turn;
  }
  bool flat() const { return turn_ == 0; }
  PointTriple ascending() {
    std::sort(best_.begin(), best_.end());
    return best_;
  }

 private:
  int turn(const PointTriple& t) const { return orient(points_[t[0]], points_[t[1]], points_[t[2]]); }
  template <class N>
  N area(const PointTriple& t) const {
    const Point a = points_[t[0]], b = points_[t[1]], c = points_[t[2]];
    return (N(b.x) - a.x) * (N(c.y) - a.y) - (N(b.y) - a.y) * (N(c.x) - a.x);
  }

  std::span<const Point> points_;
  PointTriple best_{0, 1, 2};
  int turn_;
};

// Equal points and vertical triples have no vertex in the arrangement. They are neighbours in order.
void offer_neighbours_in_order(std::span<const Point> points, SmallestTriangleSoFar& smallest) {
  std::vector<std::size_t> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, before, [&](std::size_t i) { return points[i]; });
  for (std::size_t i = 2; i < order.size(); ++i) smallest.offer({order[i - 2], order[i - 1], order[i]});
}

// Three lines through a vertex are three collinear points.
void offer_concurrent_lines(const LineDcel& dcel, SmallestTriangleSoFar& smallest) {
  for (LineDcel::Index edge = 0; edge < dcel.edges.size() && !smallest.flat(); ++edge) {
    const LineDcel::Vertex vertex = dcel.vertices[dcel.edges[edge].origin];
    const LineDcel::Index line = dcel.edges[edge].line;
    if (vertex.finite() && line != vertex.line && line != vertex.other)
      smallest.offer({vertex.line, vertex.other, line});
  }
}

// Merges the floor and the ceiling of a face from left to right, pairing each vertex with the edge opposite.
void offer_across_face(const LineDcel& dcel, std::span<const LineDcel::Index> floor,
                       std::span<const LineDcel::Index> ceiling, SmallestTriangleSoFar& smallest) {
  const auto floor_bends_first = [&] {
    const DirectedLine &a = dcel.lines[floor[0]], &b = dcel.lines[floor[1]];
    const DirectedLine &c = dcel.lines[ceiling[0]], &d = dcel.lines[ceiling[1]];
    // Both crossings have a positive z, as the floor bends left and the ceiling right.
    return polynomial_sign([&]<class N>(N) {
             const Vector3<N> below = DirectedLines::meet<N>(a, b), above = DirectedLines::meet<N>(d, c);
             return below.x * above.z - above.x * below.z;
           }) < 0;
  };
  while (floor.size() + ceiling.size() > 2) {
    const bool on_floor = ceiling.size() == 1 || (floor.size() > 1 && floor_bends_first());
    std::span<const LineDcel::Index>& chain = on_floor ? floor : ceiling;
    smallest.offer({chain[0], chain[1], (on_floor ? ceiling : floor)[0]});
    chain = chain.subspan(1);
  }
}

void offer_across_faces(const LineDcel& dcel, SmallestTriangleSoFar& smallest) {
  std::vector<LineDcel::Index> cycle;
  // Duals point right, so a face lies above its even half-edges.
  const auto is_floor = [](LineDcel::Index edge) { return edge % 2 == 0; };
  for (const LineDcel::Index start : dcel.face_edges) {
    if (smallest.flat()) return;
    cycle.clear();
    LineDcel::Index edge = start;
    do {
      if (dcel.edges[edge].line != LineDcel::frame) cycle.push_back(edge);
    } while ((edge = dcel.edges[edge].next) != start);
    const auto floor_size = static_cast<std::size_t>(std::ranges::count_if(cycle, is_floor));
    if (floor_size == 0 || floor_size == cycle.size()) continue;
    const auto in_ceiling = std::ranges::find_if_not(cycle, is_floor);
    std::rotate(cycle.begin(), std::find_if(in_ceiling, cycle.end(), is_floor), cycle.end());
    for (LineDcel::Index& entry : cycle) entry = dcel.edges[entry].line;
    const auto ceiling = std::span(cycle).subspan(floor_size);
    std::reverse(ceiling.begin(), ceiling.end());
    offer_across_face(dcel, std::span(cycle).first(floor_size), ceiling, smallest);
  }
}

}  // namespace
}  // namespace detail

std::optional<std::array<std::size_t, 3>> smallest_triangle(std::span<const Point> points,
                                                            const Control& control) {
  std::vector<DirectedLine> duals;
  for (const Point p : points) duals.push_back(dual(p));
  if (points.size() < 3) return std::nullopt;
  detail::SmallestTriangleSoFar smallest(points);
  detail::offer_neighbours_in_order(points, smallest);
  if (!smallest.flat()) {
    const detail::LineDcel dcel(duals, control);
    detail::offer_concurrent_lines(dcel, smallest);
    detail::offer_across_faces(dcel, smallest);
  }
  return smallest.ascending();
}

}  // namespace overlace
