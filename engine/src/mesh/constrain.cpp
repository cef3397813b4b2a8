// A segment is forced in by removing the edges it crosses and filling the gap on either side of it.
#include <random>

#include "mesh/cavity.hpp"
#include "overlace/internal/predicates.hpp"

namespace overlace::detail {
namespace {

class SegmentInserter {
 public:
  using Arc = SiteGraph::Arc;
  explicit SegmentInserter(SiteGraph& graph) : graph_(graph) {}

  // Fixes the edge between two sites, if there is one.
  bool fix_existing(std::uint32_t site, std::uint32_t goal) {
    // The search turns around both ends in step, so its cost is that of the end with fewer edges.
    const Arc first_out = graph_.arc_from[site], first_back = graph_.arc_from[goal];
    Arc out = first_out, back = first_back;
    do {
      if (graph_.target(out) == goal) return fix(out), true;
      if (graph_.target(back) == site) return fix(SiteGraph::reverse(back)), true;
      out = graph_.turn_left(out);
      back = graph_.turn_left(back);
    } while (out != first_out && back != first_back);
    return false;
  }

  bool insert(std::uint32_t site, std::uint32_t goal) {
    const Point end = graph_.sites[goal].at;
    while (site != goal) {
      Arc arc = heading(site, end);
      if (orient(graph_.from(arc), graph_.to(arc), end) != 0) arc = cut_through(arc, end);
      if (arc == SiteGraph::none) return false;
      fix(arc);
      site = graph_.target(arc);
    }
    return true;
  }

 private:
  void fix(Arc arc) { graph_.marks[arc] |= SiteGraph::fixed; }

  // The arc from a site that points at `end`, or else has that direction in its triangle.
  Arc heading(std::uint32_t site, Point end) const {
    const Point start = graph_.sites[site].at;
    for (Arc arc = graph_.arc_from[site];; arc = graph_.turn_left(arc)) {
      const int side = orient(start, graph_.to(arc), end);
      if (side == 0 && before(start, graph_.to(arc)) == before(start, end)) return arc;
      if (side > 0 && orient(start, graph_.to(graph_.turn_left(arc)), end) < 0) return arc;
    }
  }

  // Makes an arc from the origin of `first` to the next site on the way to `end`, unless a fixed edge
  // is in the way.
  Arc cut_through(Arc first, Point end) {
    const Point start = graph_.from(first);
    Arc crossed = graph_.next(first), last;
    for (removed_.clear();;) {  // `crossed` runs from the right of the segment to its left
      const Arc beyond = SiteGraph::reverse(crossed);
      if ((graph_.marks[crossed] | graph_.marks[beyond]) & SiteGraph::fixed) return SiteGraph::none;
      removed_.push_back(crossed);
      last = graph_.previous(beyond);
      const int side = orient(start, end, graph_.from(last));
      if (side == 0) break;
      crossed = side > 0 ? graph_.next(beyond) : last;
    }
    for (const Arc edge : removed_) {
      for (const Arc arc : {edge, SiteGraph::reverse(edge)})
        graph_.arc_from[graph_.origin(arc)] = graph_.turn_left(arc);
      graph_.remove(edge);
    }
    const Arc segment = connect(first, last);
    fill(segment);
    fill(SiteGraph::reverse(segment));
    return segment;
  }

  // There are as many new edges as removed ones.
  Arc connect(Arc tail, Arc head) {
    const Arc arc = removed_.back();
    removed_.pop_back();
    graph_.connect(arc, tail, head);
    return arc;
  }

  // Triangulates the face on the left of a new segment.
  void fill(Arc segment) {
    sides_.clear();
    corners_.clear();
    for (Arc arc = segment; sides_.empty() || arc != segment;) {
      sides_.push_back(arc = graph_.next(arc));
      corners_.push_back(graph_.from(arc));
    }
    for (const auto& [from, to] : cavity_.diagonals(corners_))
      sides_[from] = connect(sides_[from], sides_[to]);
  }

  SiteGraph& graph_;
  Cavity cavity_;
  std::vector<Arc> removed_, sides_;
  std::vector<Point> corners_;
};

}  // namespace

bool constrain(SiteGraph& graph, std::span<const Link> segments, Workers& workers) {
  if (segments.empty()) return true;
  std::uint32_t largest_id = 0;
  for (const Site& site : graph.sites) largest_id = std::max(largest_id, site.id);
  Array<std::uint32_t> site_of(largest_id + 1);
  for (std::uint32_t site = 0; site < graph.sites.size(); ++site) site_of[graph.sites[site].id] = site;

  // The missing segments go in shuffled: in order, each of many parallel ones could cross all the rest's
  // edges.
  SegmentInserter inserter(graph);
  std::vector<Link> missing;
  std::minstd_rand random;
  for (const auto& [from, to] : segments) {
    if (from == to || inserter.fix_existing(site_of[from], site_of[to])) continue;
    missing.push_back({site_of[from], site_of[to]});
    std::swap(missing.back(), missing[random() % missing.size()]);
  }
  for (std::size_t i = 0; i < missing.size(); ++i) {
    if (i % 1024 == 1023) workers.poll();
    if (!inserter.insert(missing[i][0], missing[i][1])) return false;
  }
  return true;
}

}  // namespace overlace::detail
