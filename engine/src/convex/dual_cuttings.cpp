#include "convex/dual_cuttings.hpp"

#include <numeric>
#include <string>

#include "convex/line_algebra.hpp"
#include "convex/shuffle.hpp"

namespace overlace::detail {

DualCuttings::DualCuttings(std::vector<Point> points, std::size_t max_bytes)
    : points_(std::move(points)), max_bytes_(std::min<std::size_t>(max_bytes, 0xffffffff)) {
  points_.insert(points_.end(), {{0, 0}, {1, 0}});
}

// The first wall is horizontal, so each trapezoid spans at most a quarter turn of directions. A sign that is
// the same at both its walls then holds all the way between them.
std::uint32_t DualCuttings::add(std::uint32_t begin, std::uint32_t end, Workers& workers) {
  std::vector<Index> members(end - begin);
  std::iota(members.begin(), members.end(), static_cast<Index>(begin));
  shuffle_repeatably<Index>(members);
  const auto root = static_cast<std::uint32_t>(nodes_.size());
  nodes_.emplace_back();
  const std::uint32_t halves = branch(root, points_.size() - 2, points_.size() - 1);
  const Segment down{{0, 0}, {0, -1}}, level{{0, 0}, {1, 0}}, up{{0, 0}, {0, 1}};
  cut(halves, {down, level}, members, workers);
  cut(halves + 1, {level, up}, members, workers);
  return root;
}

void DualCuttings::shrink() {
  nodes_.shrink_to_fit();
  leaf_points_.shrink_to_fit();
}

std::uint32_t DualCuttings::branch(std::uint32_t node, Index a, Index b) {
  if (nodes_.size() * sizeof(Node) + leaf_points_.size() * sizeof(Index) > max_bytes_) {
    throw std::length_error("a cutting tree over " + std::to_string(points().size()) +
                            " points needs more than " + std::to_string(max_bytes_) + " bytes");
  }
  nodes_[node] = {a, b, static_cast<std::uint32_t>(nodes_.size())};
  nodes_.resize(nodes_.size() + 2);
  return nodes_[node].next;
}

// The signs of one point's dual line less another's, at the two walls.
std::pair<int, int> DualCuttings::heights(const Trapezoid& cell, Index base, Index point) const {
  return {cross_sign(cell.left.from, cell.left.to, points_[base], points_[point]),
          cross_sign(cell.right.from, cell.right.to, points_[base], points_[point])};
}

void DualCuttings::cut(std::uint32_t node, Trapezoid cell, std::span<const Index> candidates,
                       Workers& workers) {
  const auto never = [&](int sign, Index base, Index point) {
    if (base == none) return false;
    const auto [left, right] = heights(cell, base, point);
    return left != sign && right != sign;
  };
  std::vector<Index> crossing;
  crossing.reserve(candidates.size());
  for (const Index point : candidates) {
    if (never(1, cell.bottom, point)) {
      ++cell.below;
    } else if (!never(-1, cell.top, point)) {
      crossing.push_back(point);
    }
  }
  if (crossing.size() <= leaf_size) {
    nodes_[node] = {cell.below, static_cast<Index>(Node::leaf + crossing.size()),
                    static_cast<std::uint32_t>(leaf_points_.size())};
    leaf_points_.insert(leaf_points_.end(), crossing.begin(), crossing.end());
    return;
  }
  if (crossing.size() > 8 * leaf_size) workers.poll();

  // The order of insertion is kept, so the first line stays first until it has split the trapezoid.
  Index a = crossing[0], b = none;
  for (const Index bound : {cell.bottom, cell.top}) {
    if (bound == none) continue;
    if (const auto [left, right] = heights(cell, bound, a); left * right < 0) b = bound;
  }
  Trapezoid first = cell, second = cell;
  if (b == none) {
    first.top = second.bottom = a;
  } else {
    if (before(points_[b], points_[a])) std::swap(a, b);
    first.right = second.left = {points_[a], points_[b]};
  }
  const std::uint32_t halves = branch(node, a, b);
  cut(halves, first, crossing, workers);
  cut(halves + 1, second, crossing, workers);
}

// The limit moves the line a little off the points on it, so that it lies in one trapezoid.
std::size_t DualCuttings::count_below(std::uint32_t root, const DirectedLine& line, int limit) const {
  const auto is_below = [&](Index point) { return line.side(points_[point]) < limit; };
  Node node = nodes_[root];
  while (node.b == none || node.b < Node::leaf) {
    const bool second =
        node.b == none
            ? is_below(node.a)
            : LineAlgebra::turn(DirectedLine::through(points_[node.a], points_[node.b]), line) >= 0;
    node = nodes_[node.next + second];
  }
  const auto listed = leaf_points_.begin() + node.next;
  return node.a + std::count_if(listed, listed + (node.b - Node::leaf), is_below);
}

}  // namespace overlace::detail
