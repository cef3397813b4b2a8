// Two rings can cross where no two edges do: at a vertex, or by parting after a shared stretch. The points
// that they share cut one ring into pieces, each of which lies wholly on one side of the other. A piece
// begins at a vertex of either ring, so its first direction there tells its side. The rings cross if pieces
// lie on both sides, and coincide if they meet and there is no piece at all.
#include <algorithm>
#include <map>

#include "geometry/stray_rings.hpp"
#include "kernel/packed_tree.hpp"
#include "overlace/internal/boxes.hpp"
#include "overlace/internal/predicates.hpp"

namespace overlace {
namespace {

struct RingEdge {
  Point before, from, to;
  std::size_t ring;

  Box box() const { return detail::box_around({from, to}); }
  // Its end belongs to the next edge.
  bool holds(Point p) const { return p != to && box().contains(p) && detail::orient(from, to, p) == 0; }
  bool separates(const RingEdge& other) const {
    return detail::orient(from, to, other.from) * detail::orient(from, to, other.to) < 0;
  }
};

constexpr unsigned along_ring = 0, left_of_ring = 1, right_of_ring = 2;

// Where the way from `start`, which the edge holds, towards `target` lies.
unsigned side_of_ring(const RingEdge& edge, Point start, Point target) {
  const Point before = start == edge.from ? edge.before : edge.from;
  const int arriving = detail::orient(before, start, target),
            leaving = detail::orient(start, edge.to, target);
  if (arriving == 0 && (target < start) == (before < start)) return along_ring;
  if (leaving == 0 && (target < start) == (edge.to < start)) return along_ring;
  const bool turns_left = detail::orient(before, start, edge.to) > 0;
  const bool is_left = turns_left ? arriving > 0 && leaving > 0 : arriving > 0 || leaving > 0;
  return is_left ? left_of_ring : right_of_ring;
}

std::vector<RingEdge> ring_edges(const Layer& layer, FeatureIndex feature) {
  std::vector<RingEdge> edges;
  std::vector<Point> corners;
  for (std::size_t ring = 0; ring < layer.path_count(feature); ++ring) {
    corners.clear();
    std::ranges::unique_copy(layer.path(feature, ring).points, std::back_inserter(corners));
    if (corners.back() == corners.front()) corners.pop_back();
    const std::size_t count = corners.size();
    for (std::size_t i = 0; count >= 3 && i < count; ++i)
      edges.push_back({corners[(i + count - 1) % count], corners[i], corners[(i + 1) % count], ring});
  }
  return edges;
}

}  // namespace

bool rings_cross(const Layer& layer, FeatureIndex feature) {
  const std::vector<RingEdge> edges = ring_edges(layer, feature);
  // The tree holds runs of edges, as a search for each edge would take most of the time.
  std::vector<std::span<const RingEdge>> runs;
  std::vector<Box> boxes;
  for (std::size_t first = 0, end = 0; first < edges.size(); first = end) {
    Box& box = boxes.emplace_back();
    while (end < edges.size() && end - first < 8 && edges[end].ring == edges[first].ring)
      box.add(edges[end++].box());
    runs.emplace_back(&edges[first], end - first);
  }
  detail::Workers alone({.threads = 1});
  const detail::PackedTree tree(boxes, alone);
  std::map<std::pair<std::size_t, std::size_t>, unsigned> sides;  // of one ring, on which another lies
  bool cross = false;
  const auto meet = [&](const RingEdge& a, const RingEdge& b) {
    // Edges that follow each other cannot cross.
    if (a.ring == b.ring && (a.to == b.from || b.to == a.from)) return;
    cross = cross || (a.separates(b) && b.separates(a));
    if (a.ring == b.ring) return;
    for (const Point start : {a.from, b.from}) {
      if (!a.holds(start) || !b.holds(start)) continue;
      sides[{a.ring, b.ring}] |= side_of_ring(a, start, b.to);
      sides[{b.ring, a.ring}] |= side_of_ring(b, start, a.to);
    }
  };
  for (std::size_t run = 0; run < runs.size(); ++run) {
    const auto meet_run = [&](std::size_t later) {
      if (later < run) return;
      for (const RingEdge& edge : runs[run]) {
        const Box box = edge.box();
        if (!box.meets(boxes[later])) continue;
        for (const RingEdge& other : runs[later])
          if (&edge < &other && box.meets(other.box())) meet(edge, other);
      }
    };
    tree.filter([&](const Box& box) { return box.meets(boxes[run]); }, meet_run);
    if (cross) return true;
  }
  return std::ranges::any_of(
      sides, [](const auto& pair) { return pair.second != left_of_ring && pair.second != right_of_ring; });
}

}  // namespace overlace
