#include "dcel/edge_below.hpp"

#include <numeric>
#include <set>

#include "kernel/packed_tree.hpp"
#include "overlace/internal/predicates.hpp"

namespace overlace::detail {
namespace {

// A segment that a ray going down can land on: any that is not vertical.
struct Floor {
  Point west, east;
  HalfEdgeId upper_side = no<HalfEdgeId>;

  bool spans(Point p) const { return west.x < p.x && p.x <= east.x; }
  bool under(Point p) const { return orient(west, east, p) > 0; }
  // The two must share a range of x, and must not cross.
  bool under(const Floor& other) const {
    const auto side_of = [](const Floor& line, const Floor& later) {
      const int side = orient(line.west, line.east, later.west);
      return side ? side : orient(line.west, line.east, later.east);
    };
    return other.west.x >= west.x ? side_of(*this, other) > 0 : side_of(other, *this) < 0;
  }
};

struct FloorOrder {
  using is_transparent = void;
  template <class Other>
  bool operator()(const Floor& floor, const Other& other) const {
    return floor.under(other);
  }
};

// A few segments of one edge.
struct EdgePart {
  HalfEdgeId edge;
  u32 first, last;
};

class RayShooter {
 public:
  RayShooter(const Dcel& dcel, std::span<const HalfEdgeId> edges, std::span<const Point> points,
             Workers& workers)
      : dcel_(dcel), points_(points), workers_(workers), hits_(points.size(), Floor{}) {
    constexpr u32 segments = 16;
    for (const HalfEdgeId edge : edges) {
      const auto [first, last] =
          std::minmax(dcel.half_edges[edge].chain.first, dcel.half_edges[edge].chain.last);
      for (u32 offset = first; offset < last; offset += segments)
        stretches_.push_back({edge, offset, std::min(last, offset + segments)});
    }
  }

  // Searches an R-tree, which is quick on real maps but has no bound. `open` lists all points on entry. On
  // return it lists those whose search gave up, because too many boxes were in the way.
  void search_tree(Array<u32>& open) {
    const PackedTree tree(
        stretches_.size(), [&](std::size_t i) { return box_of(stretches_[i]); }, workers_);
    // Points close together need the same boxes, so they are taken in the curve's order.
    Array<Box> spots(points_.size());
    for (std::size_t i = 0; i < spots.size(); ++i) spots[i] = {points_[i], points_[i]};
    const Array<u32> order = hilbert_order(spots, workers_);
    workers_.for_blocks(order.size(), 1024, [&](std::size_t begin, std::size_t end) {
      // Where most searches give up, the rest are not worth trying.
      for (std::size_t i = begin, given_up = 0; i < end && 2 * given_up < i - begin + 16; ++i) {
        if (search_below(tree, order[i])) {
          open[order[i]] = no<>;
        } else {
          ++given_up;
        }
      }
    });
    open.truncate(std::remove(open.begin(), open.end(), no<>));
  }

  // A sweep from point to point, which takes O(n log n) on any input. A floor that spans few points is tested
  // against them directly, and only the others go on the sweep line.
  void sweep(std::span<const u32> open) {
    const auto first_past = [&](double x) {
      return static_cast<u32>(
          std::partition_point(open.begin(), open.end(), [&](u32 p) { return points_[p].x <= x; }) -
          open.begin());
    };
    Array<WideFloor> wide;
    for (std::size_t i = 0; i < stretches_.size(); ++i) {
      if (i % (1 << 14) == 0) workers_.poll();
      const Box box = box_of(stretches_[i]);
      if (first_past(box.min.x) == first_past(box.max.x)) continue;
      for_floors(stretches_[i], [&](const Floor& floor) {
        const u32 begin = first_past(floor.west.x), end = first_past(floor.east.x);
        if (end - begin > 8) return wide.push_back({floor, begin, end});
        for (u32 at = begin; at < end; ++at) offer(open[at], floor);
      });
    }
    if (!wide.empty()) sweep_wide(open, wide);
  }

  Array<HalfEdgeId> results() const {
    Array<HalfEdgeId> edges(hits_.size());
    for (std::size_t i = 0; i < hits_.size(); ++i) edges[i] = hits_[i].upper_side;
    return edges;
  }

 private:
  struct WideFloor {
    Floor floor;
    u32 begin, end;  // the open points that it spans
  };

  // False if it gave up.
  bool search_below(const PackedTree& tree, u32 point) {
    const Point p = points_[point];
    constexpr double never = std::numeric_limits<double>::infinity();
    double depth = std::numeric_limits<double>::max();
    int steps = 1000;
    const auto cost = [&](const Box& box) {
      if (--steps < 0) depth = -never;
      return box.min.x < p.x && p.x <= box.max.x && box.min.y < p.y ? -box.max.y : never;
    };
    tree.search(cost, depth, [&](u32 stretch) {
      for_floors(stretches_[stretch], [&](const Floor& floor) {
        if (floor.spans(p) && offer(point, floor))
          depth = std::min(depth, -std::min(floor.west.y, floor.east.y));
      });
    });
    return steps >= 0;
  }

  Box box_of(EdgePart stretch) const {
    Box box;
    for (u32 offset = stretch.first; offset <= stretch.last; ++offset) box.add(dcel_.noded.at(offset));
    return box;
  }

  template <class Visit>
  void for_floors(EdgePart stretch, const Visit& visit) const {
    const HalfEdge& edge = dcel_.half_edges[stretch.edge];
    const bool forward = edge.chain.first < edge.chain.last;
    for (u32 offset = stretch.first; offset < stretch.last; ++offset) {
      const Point a = dcel_.noded.at(offset), b = dcel_.noded.at(offset + 1);
      const bool eastward = a.x < b.x;
      if (a.x != b.x)
        visit(Floor{eastward ? a : b, eastward ? b : a, eastward == forward ? stretch.edge : edge.twin});
    }
  }

  bool offer(u32 point, const Floor& floor) {
    Floor& hit = hits_[point];
    if (!floor.under(points_[point]) || (hit.upper_side != no<HalfEdgeId> && !hit.under(floor))) return false;
    hit = floor;
    return true;
  }

  void sweep_wide(std::span<const u32> open, std::span<const WideFloor> wide) {
    const auto by = [&](u32 WideFloor::*event) {
      return Lists<u32>(open.size() + 1, [&](const auto& add) {
        for (u32 i = 0; i < wide.size(); ++i) add(wide[i].*event, i);
      });
    };
    const Lists<u32> entering = by(&WideFloor::begin), leaving = by(&WideFloor::end);
    std::set<Floor, FloorOrder> status;
    std::vector<std::set<Floor, FloorOrder>::iterator> places(wide.size());
    for (u32 at = 0; at < open.size(); ++at) {
      if (at % 256 == 0) workers_.poll();
      for (const u32 i : leaving[at]) status.erase(places[i]);
      for (const u32 i : entering[at]) places[i] = status.insert(wide[i].floor).first;
      const auto above = status.lower_bound(points_[open[at]]);
      if (above != status.begin()) offer(open[at], *std::prev(above));
    }
  }

  const Dcel& dcel_;
  std::span<const Point> points_;
  Workers& workers_;
  Array<Floor> hits_;
  Array<EdgePart> stretches_;
};

}  // namespace

Array<HalfEdgeId> edges_below(const Dcel& dcel, std::span<const HalfEdgeId> edges,
                              std::span<const Point> points, Workers& workers) {
  if (edges.empty() || points.empty()) return {points.size(), no<HalfEdgeId>};
  RayShooter rays(dcel, edges, points, workers);
  Array<u32> open(points.size());
  std::iota(open.begin(), open.end(), 0);
  if (points.size() > 256) rays.search_tree(open);
  if (!open.empty()) rays.sweep(open);
  return rays.results();
}

}  // namespace overlace::detail
