#include "search/path_descent.hpp"

#include <numeric>

#include "search/segment_relations.hpp"

namespace overlace::detail {
namespace {

// 1 if the nudged point is left of the edge, else 0.
int nudged_left_of(const Segment& edge, Point p) {
  const int side = orient(edge.from, edge.to, p);
  return side ? side > 0 : before(edge.to, edge.from);
}

void append_places(PlaceSet& set, Stretch places) {
  if (!set.empty() && set.back().end == places.begin) {
    set.back().end = places.end;
  } else {
    set.push_back(places);
  }
}

}  // namespace

void PathDescent::run(const Path& path) {
  wound.clear();
  touched.clear();
  touches.clear();
  bounds_ = {};
  for (const Point p : path.points) bounds_.add(p);
  if (!bounds_.meets(tree_.bounds)) return;
  is_ring_ = path.kind == PathKind::shell || path.kind == PathKind::hole;
  points_.assign(path.points.begin(), path.points.end());
  if (points_.size() == 1 || (is_ring_ && points_.back() != points_.front()))
    points_.push_back(path.points[0]);
  edges_.resize(points_.size() - 1);
  std::iota(edges_.begin(), edges_.end(), 0);
  visit(tree_.nodes[0], {0, edges_.size(), bounds_.min, 0});
}

// Walks there from the known corner, first along x and then along y, and so without leaving the box.
int PathDescent::winding_at(Point corner, const State& state) const {
  if (!is_ring_) return 0;
  const Point start = state.corner, turn{corner.x, start.y};
  int winding = state.winding;
  for (std::size_t i = state.begin; i < state.end; ++i) {
    const Segment s = edge(i);
    if ((s.from.y >= turn.y) != (s.to.y >= turn.y))
      winding += nudged_left_of(s, turn) - nudged_left_of(s, start);
    if ((s.from.x > turn.x) != (s.to.x > turn.x))
      winding += nudged_left_of(s, corner) - nudged_left_of(s, turn);
  }
  return winding;
}

void PathDescent::visit(const BoxTree::Node& node, const State& state) {
  const auto reached = [&](const Box& box) { return boxes_meet(box, bounds_); };
  const bool forks = std::count_if(node.boxes.begin(), node.boxes.end(), reached) > 1;
  for (unsigned branch = 0; branch < BoxTree::branches; ++branch) {
    const Box& box = node.boxes[branch];
    if (!reached(box)) continue;
    const std::size_t stack_size = edges_.size();
    State inner = state;
    if (forks || !node.children[branch]) {
      for (std::size_t i = state.begin; i < state.end; ++i)
        if (segment_meets(edge(i), box)) edges_.push_back(edges_[i]);
      inner = {stack_size, edges_.size(), box.min, winding_at(box.min, state)};
    }
    if (inner.begin == inner.end) {
      if (inner.winding != 0) append_places(wound, node.places(branch));
    } else if (node.children[branch]) {
      visit(tree_.nodes[node.children[branch]], inner);
    } else {
      scan(node.places(branch), inner);
    }
    edges_.resize(stack_size);
  }
}

void PathDescent::scan(Stretch places, const State& state) {
  for (std::uint32_t place = places.begin; place < places.end; ++place) {
    const Box query = box_of_(tree_.items[place]);
    if (!boxes_meet(query, bounds_)) continue;
    if (winding_at(query.min, state) != 0) append_places(wound, {place, place + 1});
    bool met = false;
    for (std::size_t i = state.begin; i < state.end && (lists_touches_ || !met); ++i) {
      if (!segment_meets(edge(i), query)) continue;
      met = true;
      if (lists_touches_) touches.push_back({place, edge(i)});
    }
    if (met) append_places(touched, {place, place + 1});
  }
}

}  // namespace overlace::detail
