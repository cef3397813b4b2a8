// Two levels: a balanced tree over the points in Point's order, and a hierarchy of cuttings at each of
// its nodes. A triangle is two slabs of that order, each with what lies between two edges. Sizes halve
// from depth to depth, so all cuttings together are twice as large as the root's.
#include "convex/dual_cuttings.hpp"
#include "convex/line_algebra.hpp"
#include "kernel/finite.hpp"
#include "overlace/range_counting.hpp"

namespace overlace {

struct CuttingTree::Data {
  // Node i has the children 2i and 2i + 1.
  struct Slab {
    std::uint32_t node, begin, end;
    bool small() const { return end - begin <= detail::DualCuttings::leaf_size; }
    Slab left() const { return {2 * node, begin, (begin + end) / 2}; }
    Slab right() const { return {2 * node + 1, (begin + end) / 2, end}; }
  };

  Slab all() const { return {1, 0, static_cast<std::uint32_t>(cuttings.points().size())}; }

  void build(Slab slab, detail::Workers& workers) {
    if (slab.small()) return;
    roots.resize(std::max<std::size_t>(roots.size(), slab.node + 1));
    roots[slab.node] = cuttings.add(slab.begin, slab.end, workers);
    build(slab.left(), workers);
    build(slab.right(), workers);
  }

  // As DualCuttings::count_below, among the points from `begin` to `end`.
  std::size_t count_below(Slab slab, std::uint32_t begin, std::uint32_t end, const DirectedLine& line,
                          int limit) const {
    begin = std::max(begin, slab.begin);
    end = std::min(end, slab.end);
    if (begin >= end) return 0;
    if (slab.small()) {
      const auto points = cuttings.points().subspan(begin, end - begin);
      return std::count_if(points.begin(), points.end(), [&](Point p) { return line.side(p) < limit; });
    }
    if (begin == slab.begin && end == slab.end) return cuttings.count_below(roots[slab.node], line, limit);
    return count_below(slab.left(), begin, end, line, limit) +
           count_below(slab.right(), begin, end, line, limit);
  }

  detail::DualCuttings cuttings;
  std::vector<std::uint32_t> roots = {};  // by node
};

CuttingTree::CuttingTree(std::span<const Point> points, std::size_t max_bytes, const Control& control) {
  if (points.size() > detail::DualCuttings::most_points)
    throw std::length_error("a cutting tree takes at most 2^15 points");
  for (const Point p : points) detail::check_finite(p);
  std::vector<Point> sorted(points.begin(), points.end());
  std::sort(sorted.begin(), sorted.end());
  Data data{{std::move(sorted), max_bytes}};
  detail::Workers workers(control);
  data.build(data.all(), workers);
  data.cuttings.shrink();
  data_ = std::make_shared<Data>(std::move(data));
}

std::size_t CuttingTree::count_in_half_plane(const DirectedLine& line) const {
  const Data::Slab all = data_->all();
  if (detail::LineAlgebra::forward(line)) return all.end - data_->count_below(all, 0, all.end, line, 0);
  return data_->count_below(all, 0, all.end, line.reversed(), 1);
}

std::size_t CuttingTree::count_in_triangle(Point a, Point b, Point c) const {
  std::array corners{a, b, c};
  for (const Point corner : corners) detail::check_finite(corner);
  std::sort(corners.begin(), corners.end());
  const std::span<const Point> points = data_->cuttings.points();
  const auto rank = [&](Point p) {
    return static_cast<std::uint32_t>(std::lower_bound(points.begin(), points.end(), p) - points.begin());
  };
  std::size_t count =
      std::upper_bound(points.begin(), points.end(), corners[2]) - points.begin() - rank(corners[2]);
  const bool peaks = detail::orient(corners[0], corners[2], corners[1]) > 0;
  for (const std::size_t i : {0, 1}) {
    const std::uint32_t begin = rank(corners[i]), end = rank(corners[i + 1]);
    if (begin == end) continue;
    const auto part = DirectedLine::through(corners[i], corners[i + 1]),
               span = DirectedLine::through(corners[0], corners[2]);
    count += data_->count_below(data_->all(), begin, end, peaks ? part : span, 1) -
             data_->count_below(data_->all(), begin, end, peaks ? span : part, 0);
  }
  return count;
}

}  // namespace overlace
