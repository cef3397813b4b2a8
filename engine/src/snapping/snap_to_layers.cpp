// Each vertex moves to the nearest earlier edge within the radius, and to an end of it if one is that near.
// Between two vertices, the path then follows the earlier edges that stay within the radius of the segment.
// Only the segment's own ends decide its route, so a border shared by two features stays shared.
#include <queue>

#include "kernel/packed_tree.hpp"
#include "kernel/union_find.hpp"
#include "overlace/internal/boxes.hpp"
#include "overlace/internal/predicates.hpp"
#include "snapping/carried_labels.hpp"
#include "snapping/segment_ruler.hpp"
#include "snapping/snapping.hpp"

namespace overlace::detail {
namespace {

// An edge of the earlier layers, from its smaller end; a point has both ends equal.
struct Guide {
  Point ends[2];
  u32 vertices[2] = {};
  friend auto operator<=>(const Guide&, const Guide&) = default;
};

struct Anchor {
  Point point;
  u32 guide = no<>;   // set if the point lies between the ends of a guide
  u32 vertex = no<>;  // set if it is an end
};

// The guides' vertices near one segment, joined as the guides join them.
class Corridor {
 public:
  Corridor(const SegmentRuler& ruler, Point start, Point finish)
      : ruler_(ruler), start_(start), finish_(finish) {}

  void add(Point a, Point b) { links_.push_back({{a, b}}); }

  // The points between start and finish.
  void route(Array<Point>& out) {
    index();
    const u32 goal = node(finish_);
    u32 here = node(start_);
    for (;;) {
      const u32 group = groups_[here];
      if (group == groups_[goal]) break;
      const Extent& extent = extents_[group];
      if (extent.runs_along() && extent.last > here && extent.last < goal)
        here = follow(here, extent.last, out);
      extents_[group].visited = true;
      u32 entry = here + 1;
      while (entry < goal && extents_[groups_[entry]].visited) ++entry;
      if (entry >= goal) return;
      // If a border crosses the corridor and does not run along it, the route takes only its nearest vertex.
      const Extent& next = extents_[groups_[entry]];
      if (!next.runs_along() && next.nearest > entry && next.nearest < goal) entry = next.nearest;
      out.push_back(nodes_[here = entry].point);
    }
    if (here == goal) return;
    follow(here, goal, out);
    out.pop_back();
  }

 private:
  struct Node {
    double along;
    Point point;
    friend auto operator<=>(const Node&, const Node&) = default;
  };
  struct Extent {
    Box box;  // along and across
    u32 last = 0, nearest = no<>;
    bool visited = false;

    bool runs_along() const { return box.max.x - box.min.x >= box.max.y - box.min.y; }
  };

  u32 node(Point p) const {
    return static_cast<u32>(std::lower_bound(nodes_.begin(), nodes_.end(), Node{ruler_.along(p), p}) -
                            nodes_.begin());
  }

  void index() {
    for (const Point end : {start_, finish_}) add(end, end);
    for (const Guide& link : links_)
      for (const Point end : link.ends) nodes_.push_back({ruler_.along(end), end});
    sort_unique(nodes_);
    UnionFind joined(nodes_.size());
    Array<u32> ends;
    for (const Guide& link : links_) {
      for (const Point end : link.ends) ends.push_back(node(end));
      joined.unite(ends[ends.size() - 2], ends.back());
    }
    neighbours_ = Lists<u32>(nodes_.size(), [&](const auto& add_neighbour) {
      for (u32 i = 0; i < ends.size(); ++i) add_neighbour(ends[i], ends[i ^ 1]);
    });
    extents_.assign(nodes_.size(), {});
    const auto offset = [&](u32 i) { return ruler_.across(nodes_[i].point); };
    for (u32 i = 0; i < nodes_.size(); ++i) {
      groups_.push_back(joined.find(i));
      Extent& extent = extents_[groups_[i]];
      extent.box.add(Point{nodes_[i].along, offset(i)});
      extent.last = i;
      if (extent.nearest == no<> || std::abs(offset(i)) < std::abs(offset(extent.nearest)))
        extent.nearest = i;
    }
  }

  // Dijkstra's shortest path. Appends the nodes after `from`, up to and including `to`.
  u32 follow(u32 from, u32 to, Array<Point>& out) {
    // Each connected group is searched only once, so the results of earlier searches need no clearing.
    if (towards_goal_.empty()) towards_goal_.assign(nodes_.size(), no<>);
    using Entry = std::tuple<double, u32, u32>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
    open.emplace(0, to, to);
    while (towards_goal_[from] == no<>) {
      const auto [length, at, previous] = open.top();
      open.pop();
      if (towards_goal_[at] != no<>) continue;
      towards_goal_[at] = previous;
      for (const u32 next : neighbours_[at])
        if (towards_goal_[next] == no<>)
          open.emplace(length + distance_between(nodes_[at].point, nodes_[next].point), next, at);
    }
    while (from != to) out.push_back(nodes_[from = towards_goal_[from]].point);
    return to;
  }

  const SegmentRuler& ruler_;
  Point start_, finish_;
  Array<Guide> links_;
  Array<Node> nodes_;  // in order along the segment
  Lists<u32> neighbours_;
  Array<u32> groups_, towards_goal_;
  Array<Extent> extents_;
};

class Guides {
 public:
  Guides(const Noded& noded, u32 end_path, double radius, Workers& workers)
      : noded_(noded),
        radius_(radius),
        guides_(collect(noded, end_path, workers)),
        tree_(boxes(), workers),
        neighbours_(noded.positions.size(), [&](const auto& add) {
          for (const Guide& guide : guides_)
            for (const int end : {0, 1}) add(guide.vertices[end], guide.vertices[1 - end]);
        }) {}

  // The ends of other edges do not count, or a densely drawn border would be pulled aside to every corner
  // nearby. Among edges that are equally near, an end beats a point between, and then the nearer and the
  // smaller point wins.
  Anchor anchor(Point p) const {
    std::tuple<double, int, double, Point, u32> best{radius_, 2, 0, p, no<>};
    tree_.search([&](const Box& box) { return gap(p, box); }, std::get<0>(best),
                 [&](u32 guide) {
                   const auto [a, b] = guides_[guide].ends;
                   const auto [to_end, end] =
                       std::min(std::pair(distance_between(p, a), a), std::pair(distance_between(p, b), b));
                   const SegmentRuler ruler(a, b);
                   const double along = ruler.along(p);
                   const Point foot = along > 0 && along < ruler.length ? ruler.at(along) : end;
                   // Rounding must not put an edge nearer than its box, or the order of the search would
                   // matter.
                   const double distance =
                       std::max(std::min(to_end, distance_between(p, foot)), gap(p, box_around({a, b})));
                   best = std::min(best, to_end <= radius_ ? std::tuple(distance, 0, to_end, end,
                                                                        guides_[guide].vertices[end != a])
                                                           : std::tuple(distance, 1, distance, foot, guide));
                 });
    const auto [distance, between_ends, moved, point, id] = best;
    return between_ends ? Anchor{point, id} : Anchor{point, no<>, id};
  }

  void route(Segment segment, Anchor start, Anchor finish, Array<Point>& out) const {
    if (start.point == finish.point || (start.guide != no<> && start.guide == finish.guide)) return;
    const bool at_vertices = start.vertex != no<> && finish.vertex != no<>;
    if (at_vertices &&
        std::ranges::binary_search(guides_, guide_between(noded_, start.vertex, finish.vertex)))
      return;
    const SegmentRuler ruler(segment.from, segment.to);
    const auto in_radius = [&](Point p) {
      return p == start.point || p == finish.point || ruler.is_within(p, radius_);
    };
    if (at_vertices && find_short_route(start.vertex, finish.vertex, in_radius, out)) return;
    Corridor corridor(ruler, start.point, finish.point);
    bool any = false;
    const Box around = widened(box_around(segment), 2 * radius_);
    tree_.filter([&](const Box& box) { return boxes_meet(around, box) && ruler.may_be_near(box, radius_); },
                 [&](u32 guide) {
                   const auto [a, b] = guides_[guide].ends;
                   const bool a_in = in_radius(a), b_in = in_radius(b);
                   if (a_in || b_in) corridor.add(a_in ? a : b, b_in ? b : a);
                   any |= a_in || b_in;
                 });
    if (!any) return;
    for (const Anchor& anchor : {start, finish}) {
      if (anchor.guide == no<>) continue;
      for (const Point end : guides_[anchor.guide].ends)
        if (in_radius(end)) corridor.add(anchor.point, end);
    }
    corridor.route(out);
  }

 private:
  // Among dense guides, a corridor holds hundreds of them while the shortest path has two or three. So that
  // path is first sought by A* search, which gives up after a few steps.
  template <class InRadius>
  bool find_short_route(u32 from, u32 to, const InRadius& in_radius, Array<Point>& out) const {
    constexpr std::size_t most_steps = 48;
    struct Step {
      double estimate;
      Point point;
      u32 previous, vertex;  // `previous` is a position in `taken`
      double length;
    };
    const auto later = [](const Step& a, const Step& b) {
      return std::tie(a.estimate, a.point, a.previous) > std::tie(b.estimate, b.point, b.previous);
    };
    std::priority_queue<Step, std::vector<Step>, decltype(later)> open(later);
    Array<Step> taken;
    const auto is_taken = [&](u32 vertex) {
      return std::ranges::find(taken, vertex, &Step::vertex) != taken.end();
    };
    // The search runs backwards, so that the steps lead forwards.
    open.push({0, noded_.positions[to], no<>, to, 0});
    while (!open.empty() && taken.size() < most_steps) {
      const Step step = open.top();
      open.pop();
      if (step.vertex == from) {
        for (u32 at = step.previous; at != 0; at = taken[at].previous) out.push_back(taken[at].point);
        return true;
      }
      if (is_taken(step.vertex)) continue;
      const auto here = static_cast<u32>(taken.size());
      taken.push_back(step);
      for (const u32 next : neighbours_[step.vertex]) {
        const Point p = noded_.positions[next];
        if (is_taken(next) || !in_radius(p)) continue;
        const double length = step.length + distance_between(step.point, p);
        open.push({length + distance_between(p, noded_.positions[from]), p, here, next, length});
      }
    }
    return false;
  }

  static Guide guide_between(const Noded& noded, u32 a, u32 b) {
    if (!before(noded.positions[a], noded.positions[b])) std::swap(a, b);
    return {{noded.positions[a], noded.positions[b]}, {a, b}};
  }

  static Array<Guide> collect(const Noded& noded, u32 end_path, Workers& workers) {
    Array<Guide> guides;
    for (u32 path = 0; path < end_path; ++path) {
      const u32 first = noded.paths.starts[path], last = noded.paths.starts[path + 1] - 1;
      for (u32 offset = first; offset < std::max(last, first + 1); ++offset) {
        guides.push_back(
            guide_between(noded, noded.vertices[offset], noded.vertices[std::min(last, offset + 1)]));
      }
    }
    workers.sort(guides, std::less<>());
    guides.truncate(std::unique(guides.begin(), guides.end()));
    return guides;
  }

  Array<Box> boxes() const {
    Array<Box> boxes(guides_.size(), Box{});
    for (std::size_t i = 0; i < boxes.size(); ++i)
      for (const Point end : guides_[i].ends) boxes[i].add(end);
    return boxes;
  }

  const Noded& noded_;
  double radius_;
  Array<Guide> guides_;
  PackedTree tree_;
  Lists<u32> neighbours_;  // by noded vertex
};

}  // namespace

Soup snap_to_earlier_layers(const Noded& noded, std::size_t layer, double distance, Workers& workers) {
  const Paths& paths = noded.paths;
  const Guides guides(noded, paths.first_of(layer), distance, workers);
  return reroute(noded, workers, [&](u32 path, Route& route) {
    const u32 first = paths.starts[path], end = paths.starts[path + 1];
    if (CarriedLabels::layer_of(paths.info[path]) != layer) {
      for (u32 offset = first; offset < end; ++offset) route.moved(offset, noded.at(offset));
      return;
    }
    Array<Point> between;
    Anchor from = guides.anchor(noded.at(first));
    route.moved(first, from.point);
    for (u32 offset = first; offset + 1 < end; ++offset) {
      if (offset % 1024 == 0) workers.poll();
      const Point a = noded.at(offset), b = noded.at(offset + 1);
      const Anchor to = guides.anchor(b);
      between.clear();
      if (before(a, b)) {
        guides.route({a, b}, from, to, between);
      } else {
        guides.route({b, a}, to, from, between);
        std::reverse(between.begin(), between.end());
      }
      for (const Point point : between) route.through(offset, point);
      route.moved(offset + 1, (from = to).point);
    }
  });
}

}  // namespace overlace::detail
