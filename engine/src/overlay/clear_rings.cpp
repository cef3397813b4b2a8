// Think of every ring as running anticlockwise. At a crossing, one ring then enters the other operand and
// the other ring leaves. The result's border follows the stretches of one operand that lie inside the other,
// or outside it, and changes operands at each crossing.
//
// That holds only if no ring lies within another of its own operand. If entering and leaving alternate along
// every ring, then rings that are connected by crossings all lie equally deep in their own operands. So it is
// enough to test one point of each connected set.
#include "overlay/clear_rings.hpp"

#include <array>

#include "kernel/union_find.hpp"
#include "overlace/internal/predicates.hpp"
#include "overlay/ring_crossings.hpp"
#include "overlay/ring_enclosure.hpp"

namespace overlace::detail {
namespace {

constexpr std::size_t enclosure_steps_per_vertex = 64;

// For a closed, simple ring, given the first position of its smallest point.
bool runs_anticlockwise(std::span<const Point> ring, std::size_t lowest) {
  return orient(ring[lowest], ring[lowest + 1], ring[(lowest ? lowest : ring.size() - 1) - 1]) > 0;
}

std::size_t lowest_of(std::span<const Point> ring) {
  std::size_t lowest = 0;
  Point smallest = ring[0];
  for (std::size_t i = 1; i < ring.size(); ++i)
    if (before(ring[i], smallest)) smallest = ring[lowest = i];
  return lowest;
}

class ClearRings {
 public:
  ClearRings(const Soup& soup, const RingOrder& order, Array<RingCrossing> crossings, Workers& workers)
      : soup_(soup),
        order_(order),
        workers_(workers),
        crossings_(std::move(crossings)),
        links_(crossings_.size()),
        rings_(soup.paths.size()) {}

  // False if an operand may overlap itself.
  bool link() {
    Lists<u32> on_edge(soup_.points.size(), [&](const auto& add) {
      for (u32 i = 0; i < crossings_.size(); ++i)
        for (const u32 edge : crossings_[i].edges) add(edge, i);
    });
    UnionFind connected(rings_.size());
    for (u32 ring = 0; ring < rings_.size(); ++ring) {
      const std::span<u32> met(on_edge.items.data() + on_edge.starts[soup_.paths.starts[ring]],
                               on_edge.items.data() + on_edge.starts[soup_.paths.starts[ring + 1]]);
      rings_[ring] = {no<>, !runs_anticlockwise(points_of(ring), lowest_of(points_of(ring)))};
      if (!met.empty()) link_ring(ring, met, connected);
    }
    for (const Links& links : links_)
      if (links_[links.next[0]].enters == links.enters || links_[links.next[1]].enters == links.enters)
        return false;
    return locate_rings(connected);
  }

  // Adds the polygons whose border is the part of each operand's border that lies inside the other operand,
  // or outside it. False if it gives up.
  bool trace(std::array<bool, 2> inside, MultiPolygon& result) {
    // Only an operand that is taken away from the other runs clockwise.
    const std::array<bool, 2> reversed{inside[0] && !inside[1], inside[1] && !inside[0]};
    const std::size_t first_shell = result.size();
    std::vector<Ring> holes;
    const auto add_ring = [&] {
      const std::size_t lowest = lowest_of(path_);
      Ring ring;
      ring.reserve(path_.size() + 1);
      ring.assign(path_.begin() + lowest, path_.end());
      ring.insert(ring.end(), path_.begin(), path_.begin() + lowest + 1);
      (runs_anticlockwise(ring, 0) ? result.emplace_back().shell : holes.emplace_back()) = std::move(ring);
    };
    Array<std::uint8_t> passed(crossings_.size(), 0);
    for (u32 first = 0; first < crossings_.size(); ++first) {
      if (passed[first] || (links_[first].enters != reversed[0]) != inside[0]) continue;
      path_.clear();
      for (u32 at = first; !std::exchange(passed[at], 1);)
        at = follow(follow(at, 0, reversed[0]), 1, reversed[1]);
      add_ring();
    }
    for (u32 ring = 0; ring < rings_.size(); ++ring) {
      const u32 side = side_of(ring);
      if (rings_[ring].first_crossing != no<> || rings_[ring].starts_inside != inside[side]) continue;
      path_.clear();
      path_.append(points_of(ring).subspan(1));
      if (rings_[ring].clockwise != reversed[side]) std::reverse(path_.begin(), path_.end());
      add_ring();
    }
    return holes.empty() || place_holes(std::move(holes), std::span(result).subspan(first_shell));
  }

 private:
  // A crossing's place on its two rings. All arrays are by operand, and follow each ring as it is stored.
  struct Links {
    u32 next[2], previous[2];
    u32 first_ring;
    bool is_last[2], clockwise[2];
    bool enters;  // whether the first operand's ring, running anticlockwise, enters the second operand
  };
  struct RingState {
    u32 first_crossing;
    bool clockwise;
    bool starts_inside = false;  // the other operand; known only for the first ring of a connected set
  };

  u32 side_of(u32 ring) const { return soup_.paths.info[ring].feature; }
  std::span<const Point> points_of(u32 ring) const {
    return {soup_.points.data() + soup_.paths.starts[ring],
            soup_.points.data() + soup_.paths.starts[ring + 1]};
  }

  // Crossings lie some pixels apart, so their order along the edge's longer axis is their true order.
  void sort_along_edge(std::span<u32> met, u32 edge) const {
    const Point from = soup_.points[edge], to = soup_.points[edge + 1];
    // Halves, so that no difference overflows.
    const bool steep = std::abs(to.y / 2 - from.y / 2) > std::abs(to.x / 2 - from.x / 2);
    const auto axis = steep ? &Point::y : &Point::x;
    const double direction = from.*axis < to.*axis ? 1 : -1;
    const auto earlier = [&](u32 a, u32 b) {
      return direction * (crossings_[a].point.*axis) < direction * (crossings_[b].point.*axis);
    };
    if (met.size() > 2) return std::sort(met.begin(), met.end(), earlier);
    if (earlier(met[1], met[0])) std::swap(met[0], met[1]);
  }

  // `met` holds the ring's crossings, edge after edge. The first operand's rings are linked first.
  void link_ring(u32 ring, std::span<u32> met, UnionFind& connected) {
    const u32 side = side_of(ring);
    for (std::size_t begin = 0, end = 0; begin < met.size(); begin = end) {
      const u32 edge = crossings_[met[begin]].edges[side];
      while (++end < met.size() && crossings_[met[end]].edges[side] == edge) continue;
      if (end - begin > 1) sort_along_edge(met.subspan(begin, end - begin), edge);
    }
    rings_[ring].first_crossing = met[0];
    const bool clockwise = rings_[ring].clockwise;
    u32 previous = met.back();
    for (const u32 crossing : met) {
      Links& links = links_[crossing];
      links_[previous].next[side] = crossing;
      links.previous[side] = std::exchange(previous, crossing);
      links.is_last[side] = false;
      links.clockwise[side] = clockwise;
      if (side == 0) {
        links.first_ring = ring;
        continue;
      }
      links.enters = crossings_[crossing].leftwards ^ links.clockwise[0] ^ clockwise;
      connected.unite(links.first_ring, ring);
    }
    links_[previous].is_last[side] = true;
  }

  // Finds whether the first ring of each connected set starts inside the other operand. False if it starts
  // inside its own, or deeper in the other than its crossings allow.
  bool locate_rings(UnionFind& connected) {
    Array<u32> probed;
    Array<Point> probes;
    for (u32 ring = 0; ring < rings_.size(); ++ring) {
      if (connected.find(ring) != ring) continue;
      probed.push_back(ring);
      probes.push_back(points_of(ring)[0]);
    }
    EnclosureSearch search(probes, enclosure_steps_per_vertex * soup_.points.size(), workers_);
    for (u32 outer = 0; outer < rings_.size(); ++outer) {
      for (const u32 probe : search.inside(points_of(outer))) {
        const u32 ring = probed[probe];
        if (ring == outer) continue;
        if (side_of(ring) == side_of(outer) || std::exchange(rings_[ring].starts_inside, true)) return false;
      }
      if (search.gave_up()) return false;
    }
    // A set with crossings starts with a ring of the first operand, which must leave if it starts inside.
    return std::ranges::all_of(probed, [&](u32 ring) {
      const RingState& state = rings_[ring];
      return state.first_crossing == no<> ||
             state.starts_inside == (links_[state.first_crossing].enters == state.clockwise);
    });
  }

  // Adds a crossing and the vertices after it on one operand's ring, and returns the crossing that follows.
  u32 follow(u32 from, u32 side, bool reversed) {
    const Links& links = links_[from];
    const bool forwards = links.clockwise[side] == reversed;
    const u32 to = forwards ? links.next[side] : links.previous[side];
    const u32 last_edge = crossings_[to].edges[side];
    path_.push_back(crossings_[from].point);
    u32 edge = crossings_[from].edges[side];
    // If all crossings are on one edge, the way from the last to the first still goes around the ring.
    if (edge == last_edge && !links_[forwards ? from : to].is_last[side]) return to;
    do {
      const u32 onward = forwards ? order_.after(edge) : order_.before(edge);
      path_.push_back(soup_.points[forwards ? onward : edge]);
      edge = onward;
    } while (edge != last_edge);
    return to;
  }

  // Gives each hole to the innermost shell around it, which is the one whose smallest point is largest.
  bool place_holes(std::vector<Ring> holes, std::span<Polygon> polygons) const {
    std::sort(holes.begin(), holes.end());
    if (polygons.size() == 1) {
      polygons[0].holes = std::move(holes);
      return true;
    }
    Array<Point> probes;
    for (const Ring& hole : holes) probes.push_back(hole[0]);
    EnclosureSearch search(probes, enclosure_steps_per_vertex * soup_.points.size(), workers_);
    std::vector<Polygon*> owners(holes.size());
    for (Polygon& polygon : polygons) {
      for (const u32 hole : search.inside(polygon.shell))
        if (!owners[hole] || before(owners[hole]->shell[0], polygon.shell[0])) owners[hole] = &polygon;
      if (search.gave_up()) return false;
    }
    for (std::size_t hole = 0; hole < holes.size(); ++hole)
      owners[hole]->holes.push_back(std::move(holes[hole]));
    return true;
  }

  const Soup& soup_;
  const RingOrder& order_;
  Workers& workers_;
  Array<RingCrossing> crossings_;
  Array<Links> links_;  // by crossing
  Array<RingState> rings_;
  Array<Point> path_;  // the ring that is being traced, not yet closed
};

// By their first segments, as trace_rings() orders them.
void sort_polygons(MultiPolygon& polygons, Workers& workers) {
  if (polygons.size() < 2) return;
  struct Ranked {
    Point start;
    Polygon* polygon;
  };
  Array<Ranked> ranked(polygons.size());
  for (std::size_t i = 0; i < polygons.size(); ++i) ranked[i] = {polygons[i].shell[0], &polygons[i]};
  workers.sort(ranked, [](const Ranked& a, const Ranked& b) {
    if (a.start.x != b.start.x) return a.start.x < b.start.x;
    return a.start.y != b.start.y ? a.start.y < b.start.y : before(a.polygon->shell[1], b.polygon->shell[1]);
  });
  MultiPolygon sorted;
  sorted.reserve(polygons.size());
  for (const Ranked& each : ranked) sorted.push_back(std::move(*each.polygon));
  polygons = std::move(sorted);
}

bool trace_operation(ClearRings& rings, BooleanOperation operation, MultiPolygon& result) {
  switch (operation) {
    case BooleanOperation::intersection:
      return rings.trace({true, true}, result);
    case BooleanOperation::union_:
      return rings.trace({false, false}, result);
    case BooleanOperation::difference:
      return rings.trace({false, true}, result);
    case BooleanOperation::symmetric_difference:
      break;
  }
  return rings.trace({false, true}, result) && rings.trace({true, false}, result);
}

}  // namespace

std::optional<MultiPolygon> combine_clear_rings(const Soup& operands, const Grid& grid,
                                                BooleanOperation operation, Workers& workers) {
  const Paths& paths = operands.paths;
  if (paths.size() == 0) return MultiPolygon();
  u32 first_rings = 0;
  for (u32 ring = 0; ring < paths.size(); ++ring) {
    if (paths.info[ring].kind == PathKind::hole || paths.starts[ring + 1] - paths.starts[ring] < 4) return {};
    first_rings += paths.info[ring].feature == 0;
  }
  const RingOrder order(paths);
  auto crossings = find_ring_crossings(operands, paths.starts[first_rings], order, grid, workers);
  if (!crossings) return {};
  ClearRings rings(operands, order, std::move(*crossings), workers);
  MultiPolygon result;
  result.reserve(paths.size());
  if (!rings.link() || !trace_operation(rings, operation, result)) return {};
  sort_polygons(result, workers);
  return result;
}

}  // namespace overlace::detail
