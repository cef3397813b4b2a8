#include "mesh/cavity.hpp"

#include "kernel/circles.hpp"
#include "overlace/internal/predicates.hpp"

namespace overlace::detail {

std::span<const Link> Cavity::diagonals(std::span<const Point> corners) {
  diagonals_.clear();
  if (corners.size() == 3) return diagonals_;
  const auto last = static_cast<std::uint32_t>(corners.size() - 1);
  graph_.sites.clear();
  for (std::uint32_t i = 0; i <= last; ++i) graph_.sites.push_back({corners[i], i});
  graph_.arcs.assign(4 * corners.size() - 6, {});
  take_corners_out(corners);

  // The segment alone is a ring of two sides.
  graph_.start(ring_[0].side = 0, 0);
  graph_.start(ring_[last].side = 1, last);
  fresh_ = 2;
  add_ear(order_[0]);
  for (std::size_t i = 1; i < order_.size(); ++i) put_back(order_[i]);

  for (Arc arc = 2; arc < fresh_; ++arc)
    if (graph_.origin(arc) + 1 < graph_.target(arc))
      diagonals_.push_back({graph_.origin(arc), graph_.target(arc)});
  std::sort(diagonals_.begin(), diagonals_.end(), [](Link a, Link b) { return a[1] - a[0] < b[1] - b[0]; });
  return diagonals_;
}

// Leaves each corner linked to the neighbours that it will be put back between. One that is nearer to
// the segment than both of them must wait: the ring would fold without it.
void Cavity::take_corners_out(std::span<const Point> corners) {
  ring_.clear();
  order_.clear();
  for (std::uint32_t i = 0; i < corners.size(); ++i) {
    ring_.push_back({i - 1, i + 1, 0});
    if (i > 0 && i + 1 < corners.size()) order_.push_back(i);
  }
  const auto is_nearer = [&](std::uint32_t a, std::uint32_t b) {
    return cross_sign(corners.back(), corners.front(), corners[a], corners[b]) > 0;
  };
  for (std::size_t left = order_.size(); left > 1;) {
    std::uint32_t& chosen = order_[random_() % left];
    const Corner corner = ring_[chosen];
    if (is_nearer(chosen, corner.previous) && is_nearer(chosen, corner.next)) continue;
    ring_[corner.previous].next = corner.next;
    ring_[corner.next].previous = corner.previous;
    std::swap(chosen, order_[--left]);
  }
}

// Joins a corner to its neighbours. Returns the arc between those that has it on its left.
Cavity::Arc Cavity::add_ear(std::uint32_t corner) {
  Arc& side = ring_[ring_[corner].previous].side;
  const Arc base = SiteGraph::reverse(side), in = fresh_, out = fresh_ + 2;
  fresh_ += 4;
  graph_.start_beside(in, graph_.turn_right(side));
  graph_.start(SiteGraph::reverse(in), corner);
  graph_.connect(out, SiteGraph::reverse(in), base);
  side = in;
  ring_[corner].side = out;
  return base;
}

void Cavity::put_back(std::uint32_t corner) {
  const Point p = graph_.sites[corner].at;
  bool forced = false;
  for (pending_ = {add_ear(corner)}; !pending_.empty();) {
    const Arc arc = pending_.back(), back = SiteGraph::reverse(arc);
    pending_.pop_back();
    if (is_side(arc)) continue;
    if (!is_encroached(arc)) {
      if (orient(graph_.from(arc), graph_.to(arc), p) > 0) continue;
      forced = true;
    }
    pending_.insert(pending_.end(), {graph_.next(back), graph_.previous(back)});
    flip(arc);
  }
  if (!forced) return;

  // Flipping away a triangle that was inside out can leave the corner's own edges less than Delaunay.
  Arc spoke = ring_[corner].side;
  while ((spoke = graph_.turn_left(spoke)) != ring_[corner].side) pending_.push_back(spoke);
  while (!pending_.empty()) {
    const Arc arc = pending_.back(), back = SiteGraph::reverse(arc);
    pending_.pop_back();
    if (is_side(arc) || !is_encroached(arc)) continue;
    pending_.insert(pending_.end(),
                    {graph_.next(arc), graph_.previous(arc), graph_.next(back), graph_.previous(back)});
    flip(arc);
  }
}

bool Cavity::is_side(Arc arc) const {
  return ring_[graph_.origin(arc)].side == arc || ring_[graph_.target(arc)].side == SiteGraph::reverse(arc);
}

bool Cavity::is_encroached(Arc arc) const {
  const Point left = graph_.to(graph_.turn_left(arc)), right = graph_.to(graph_.turn_right(arc));
  return in_circle(graph_.from(arc), graph_.to(arc), left, right) > 0;
}

void Cavity::flip(Arc arc) {
  const Arc tail = graph_.previous(arc), head = graph_.previous(SiteGraph::reverse(arc));
  graph_.remove(arc);
  graph_.connect(arc, tail, head);
}

}  // namespace overlace::detail
