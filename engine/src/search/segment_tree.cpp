// A segment tree (Bentley, 1977). The ends' x cut the plane into slabs, closed on the left. A segment
// is listed at the O(log n) nodes whose slabs make up its span, and each list runs from bottom to top.
// What that leaves out, right ends and vertical segments, is found by a priority search tree.
#include "search/checks.hpp"
#include "search/priority_search.hpp"
#include "search/segment_relations.hpp"
#include "search/stacking_order.hpp"

namespace overlace {

struct SegmentTree::Data {
  using List = std::span<const std::uint32_t>;

  // Node i has the children 2i and 2i + 1; slab s is node borders.size() + s.
  template <class Visit>
  static void for_spanning_nodes(std::pair<std::size_t, std::size_t> leaves, const Visit& visit) {
    for (auto [left, right] = leaves; left < right; left /= 2, right /= 2) {
      if (left % 2) visit(left++);
      if (right % 2) visit(--right);
    }
  }

  // For an x left of all slabs, the node before the first slab.
  std::size_t leaf_at(double x) const {
    return borders.size() + (std::upper_bound(borders.begin(), borders.end(), x) - borders.begin()) - 1;
  }

  void list_segments() {
    const std::vector<std::uint32_t> order = detail::stacking_order(segments);
    for (const std::uint32_t i : order) borders.insert(borders.end(), {segments[i].from.x, segments[i].to.x});
    std::sort(borders.begin(), borders.end());
    borders.erase(std::unique(borders.begin(), borders.end()), borders.end());
    borders.shrink_to_fit();

    std::vector<std::pair<std::size_t, std::size_t>> leaves(order.size());
    list_starts.resize(2 * borders.size() + 1);
    for (std::size_t i = 0; i < order.size(); ++i) {
      leaves[i] = {leaf_at(segments[order[i]].from.x), leaf_at(segments[order[i]].to.x)};
      for_spanning_nodes(leaves[i], [&](std::size_t node) { ++list_starts[node]; });
    }
    for (std::size_t node = 1; node < list_starts.size(); ++node) list_starts[node] += list_starts[node - 1];
    lists.resize(list_starts.back());
    for (std::size_t i = order.size(); i-- > 0;)
      for_spanning_nodes(leaves[i], [&](std::size_t node) { lists[--list_starts[node]] = order[i]; });
  }

  void list_ends() {
    const auto foot = [&](std::uint32_t i) {
      return segments[i].from.x == segments[i].to.x ? segments[i].from : segments[i].to;
    };
    by_foot = detail::sorted_positions(segments.size(), foot);
    feet.resize(segments.size());
    std::vector<double> tops(segments.size());
    for (std::size_t i = 0; i < segments.size(); ++i) {
      feet[i] = foot(by_foot[i]);
      tops[i] = -segments[by_foot[i]].to.y;
    }
    negated_tops = detail::PrioritySearch(tops);
  }

  int side(std::uint32_t segment, Point p) const {
    if (std::isinf(p.y)) return p.y > 0 ? 1 : -1;
    return detail::orient(segments[segment].from, segments[segment].to, p);
  }

  // Calls visit() with each list over the point's slab, less the segments below the point.
  template <class Visit>
  void for_lists_above(Point p, const Visit& visit) const {
    if (borders.empty() || p.x < borders.front()) return;
    for (std::size_t node = leaf_at(p.x); node > 0; node /= 2) {
      const List list(lists.data() + list_starts[node], lists.data() + list_starts[node + 1]);
      const auto first =
          std::partition_point(list.begin(), list.end(), [&](auto i) { return side(i, p) > 0; });
      if (first != list.end()) visit(List(first, list.end()));
    }
  }

  std::vector<Segment> segments;  // rightward
  std::vector<double> borders;
  std::vector<std::size_t> list_starts;
  std::vector<std::uint32_t> lists;
  // At its greatest x, each segment covers a range of y: a single value, unless the segment is vertical.
  std::vector<std::uint32_t> by_foot;
  std::vector<Point> feet;
  detail::PrioritySearch negated_tops;
};

SegmentTree::SegmentTree(std::span<const Segment> segments) {
  detail::check_items(segments);
  Data data{std::vector<Segment>(segments.size())};
  std::transform(segments.begin(), segments.end(), data.segments.begin(), detail::rightward);
  data.list_segments();
  data.list_ends();
  data_ = std::make_shared<Data>(std::move(data));
}

void SegmentTree::crossing(double x, Interval y, std::vector<std::uint32_t>& found) const {
  if (!detail::check_query({{x, y.low}, {x, y.high}})) return;
  const Data& data = *data_;
  data.for_lists_above({x, y.low}, [&](Data::List list) {
    for (auto i = list.begin(); i != list.end() && data.side(*i, {x, y.high}) >= 0; ++i) found.push_back(*i);
  });
  const auto low_enough =
      stretch_between(data.feet, detail::whole(data.feet), Point{x, -HUGE_VAL}, Point{x, y.high});
  data.negated_tops.at_most(-y.low, low_enough, [&](std::uint32_t i) { found.push_back(data.by_foot[i]); });
}

std::optional<std::uint32_t> SegmentTree::above(Point point) const {
  detail::check_query({point, point});
  const std::vector<Segment>& segments = data_->segments;
  std::optional<std::uint32_t> lowest;
  data_->for_lists_above(point, [&](Data::List list) {
    if (!lowest || detail::lower_segment(segments[list[0]], list[0], segments[*lowest], *lowest))
      lowest = list[0];
  });
  return lowest;
}

}  // namespace overlace
