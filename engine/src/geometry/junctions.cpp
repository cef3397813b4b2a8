#include "overlace/internal/junctions.hpp"

#include <bit>
#include <cmath>

#include "overlace/internal/ring_nesting.hpp"

namespace overlace {

// Measured from the lesser end, so that both neighbours of an edge get the same answers.
struct JunctionFinder::Query {
  Point from, to, along;
  Box box;
  double reach;  // the slack, times the segment's length

  Query(Point a, Point b) : from(std::min(a, b)), to(std::max(a, b)), along{to.x - from.x, to.y - from.y} {
    const double slack = 0x1p-49 * std::max({std::abs(a.x), std::abs(a.y), std::abs(b.x), std::abs(b.y)});
    box = {{from.x - slack, std::min(a.y, b.y) - slack}, {to.x + slack, std::max(a.y, b.y) + slack}};
    reach = slack * (std::abs(along.x) + std::abs(along.y));
  }

  double side(Point p) const { return along.x * (p.y - from.y) - along.y * (p.x - from.x); }

  bool passes(const Box& other) const {
    if (!box.meets(other)) return false;
    const bool rises = along.y >= 0;
    return side({rises ? other.min.x : other.max.x, other.max.y}) >= -reach &&
           side({rises ? other.max.x : other.min.x, other.min.y}) <= reach;
  }
};

JunctionFinder::Range JunctionFinder::Range::half(std::size_t side) const {
  const std::size_t middle = begin + (end - begin) / 2;
  return {2 * node + side, side ? middle : begin, side ? end : middle};
}

JunctionFinder::JunctionFinder(std::vector<Point> vertices, detail::Workers& workers)
    : vertices_(std::move(vertices)), boxes_(2 * std::bit_ceil(vertices_.size() / 16 + 1)) {
  build({1, 0, vertices_.size()}, workers);
}

void JunctionFinder::build(Range range, detail::Workers& workers) {
  Point *const first = vertices_.data() + range.begin, *const last = vertices_.data() + range.end;
  const Box box = boxes_[range.node] = extent_of({first, last});
  if (range.is_leaf()) return;
  const double Point::*axis = box.max.x - box.min.x > box.max.y - box.min.y ? &Point::x : &Point::y;
  std::nth_element(first, vertices_.data() + range.half(0).end, last,
                   [&](const Point& a, const Point& b) { return a.*axis < b.*axis; });
  const bool worth_sharing = last - first > 1 << 16;
  workers.for_each(2, worth_sharing ? 1 : 2, [&](std::size_t side) { build(range.half(side), workers); });
}

void JunctionFinder::search(Range range, const Query& query, std::vector<Junction>& found) const {
  const Box& box = boxes_[range.node];
  if (!query.passes(box)) return;
  if (box.min == box.max) range.end = range.begin + 1;  // however many shapes meet there
  if (!range.is_leaf()) {
    for (const std::size_t side : {0, 1}) search(range.half(side), query, found);
    return;
  }
  for (std::size_t i = range.begin; i < range.end; ++i) {
    const Point p = vertices_[i], along = query.along;
    if (!query.box.contains(p) || p == query.from || p == query.to ||
        !(std::abs(query.side(p)) <= query.reach))
      continue;
    const double share = (along.x * (p.x - query.from.x) + along.y * (p.y - query.from.y)) /
                         (along.x * along.x + along.y * along.y);
    if (share > 0 && share < 1) found.push_back({share, p});
  }
}

void JunctionFinder::find(Point from, Point to, std::vector<Junction>& found) const {
  found.clear();
  search({1, 0, vertices_.size()}, Query(from, to), found);
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  if (from < to) return;
  std::reverse(found.begin(), found.end());
  for (Junction& junction : found) junction.share = 1 - junction.share;
}

void JunctionFinder::collect(const Layer& layer, std::vector<Point>& found) const {
  const auto known = static_cast<std::ptrdiff_t>(found.size());
  std::vector<Junction> junctions;
  for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
    for (std::size_t i = 0; i < layer.path_count(feature); ++i) {
      for_each_segment(layer.path(feature, i), [&](Point from, Point to) {
        find(from, to, junctions);
        for (const Junction& junction : junctions) found.push_back(junction.point);
      });
    }
  }
  std::sort(found.begin() + known, found.end());
  std::inplace_merge(found.begin(), found.begin() + known, found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
}

}  // namespace overlace
