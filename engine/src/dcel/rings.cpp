// Turning as tightly as possible at each vertex follows one boundary of one connected interior.
// Cutting that cycle wherever it revisits a vertex leaves simple rings: at most one shell, and holes
// that touch it or each other. That is exactly what OGC validity allows.
#include "dcel/rings.hpp"

#include "dcel/edge_below.hpp"
#include "dcel/invariants.hpp"
#include "overlace/internal/predicates.hpp"

namespace overlace::detail {
namespace {

class RingTracer {
 public:
  RingTracer(const Dcel& dcel, std::span<const HalfEdgeId> border)
      : dcel_(dcel), border_(border), steps_(border.size()) {
    for (u32 i = 0; i < border.size(); ++i) {
      const bool same_vertex = i > 0 && dcel.origin(border[i]) == dcel.origin(border[i - 1]);
      steps_[i] = {no<>, same_vertex ? steps_[i - 1].corner : i, no<>};
    }
  }

  Rings trace(Workers& workers) {
    for (u32 i = 0; i < border_.size(); ++i)
      if (steps_[i].cycle == no<>) follow_cycle(i);
    if (out_.rings.size() > 1) {
      place_holes(workers);
      sort_rings();
    }
    return std::move(out_);
  }

 private:
  // By position in the border.
  struct Step {
    u32 cycle;
    u32 corner;  // the first step that leaves the same vertex
    u32 depth;   // for a corner, the position in path_ of the step that left it, if any
  };
  struct Cycle {
    u32 shell;  // a ring
    u32 lowest_ring, first_step;
  };

  // The first step whose half-edge is not before this one. It is mostly close to the hint.
  u32 index_of(HalfEdgeId edge, std::size_t hint = 0) const {
    std::size_t low = hint - std::min<std::size_t>(hint, 4), high = std::min(hint + 4, border_.size() - 1);
    if (edge < border_[low]) high = std::exchange(low, 0);
    if (edge > border_[high]) low = std::exchange(high, border_.size() - 1);
    // This binary search has no branches, since the processor could not predict them.
    for (std::size_t count = high - low + 1; count > 1; count -= count / 2)
      low += border_[low + count / 2 - 1] < edge ? count / 2 : 0;
    return static_cast<u32>(low + (border_[low] < edge));
  }
  u32 following(u32 step) const {
    const HalfEdgeId back = dcel_.twin(border_[step]);
    const VertexId vertex = dcel_.origin(back);
    u32 after = index_of(back, step);
    if (after > 0 && number(border_[after - 1]) >= dcel_.fan_begin(vertex)) return after - 1;
    while (after + 1 < border_.size() && number(border_[after + 1]) < dcel_.fan_end(vertex)) ++after;
    return after;
  }

  void follow_cycle(u32 first) {
    cycles_.push_back({no<>, static_cast<u32>(out_.rings.size()), first});
    u32 step = first;
    do {
      u32& depth = steps_[steps_[step].corner].depth;
      if (depth != no<>) close_ring(depth);
      depth = static_cast<u32>(path_.size());
      path_.push_back(step);
      steps_[step].cycle = static_cast<u32>(cycles_.size() - 1);
      step = following(step);
    } while (step != first);
    close_ring(0);
  }

  void copy_vertices(u32 from, u32 until, u32 step) {
    const std::size_t at = out_.vertices.size(), count = step == 1 ? until - from : from - until;
    out_.vertices.resize(at + count);
    const u32* source = &dcel_.noded.vertices[from];
    if (step == 1) {
      std::copy_n(source, count, out_.vertices.data() + at);
    } else {
      std::reverse_copy(source + 1 - count, source + 1, out_.vertices.data() + at);
    }
  }

  // Makes a ring of the path's steps from this depth on.
  void close_ring(u32 depth) {
    const std::span<u32> loop(path_.data() + depth, path_.end());
    const auto lowest = std::min_element(loop.begin(), loop.end(), [&](u32 a, u32 b) {
      return before(dcel_.lowest(border_[a]), dcel_.lowest(border_[b]));
    });
    std::rotate(loop.begin(), lowest, loop.end());
    const auto begin = static_cast<u32>(out_.vertices.size());
    const HalfEdge& start = dcel_.half_edges[border_[loop[0]]];
    for (const u32 step : loop) {
      const Chain chain = dcel_.half_edges[border_[step]].chain;
      copy_vertices(step == loop[0] ? start.lowest : chain.first, chain.last, chain.step());
      steps_[steps_[step].corner].depth = no<>;
    }
    copy_vertices(start.chain.first, start.lowest, start.chain.step());
    out_.vertices.push_back(out_.vertices[begin]);
    path_.resize(depth);

    const auto end = static_cast<u32>(out_.vertices.size()), ring = static_cast<u32>(out_.rings.size());
    const bool shell = orient(point(begin), point(begin + 1), point(end - 2)) > 0;
    out_.rings.push_back({begin, end, shell ? PathKind::shell : PathKind::hole});
    cycle_of_ring_.push_back(static_cast<u32>(cycles_.size() - 1));
    Cycle& cycle = cycles_.back();
    if (shell) cycle.shell = ring;
    if (before(corner_of(ring), corner_of(cycle.lowest_ring))) cycle.lowest_ring = ring;
  }

  Point point(u32 at) const { return dcel_.noded.positions[out_.vertices[at]]; }
  Point corner_of(u32 ring) const { return point(out_.rings[ring].begin); }

  // Usually the face around a hole reaches the region's shell, and nothing needs to be searched.
  bool place_by_face(u32 hole) {
    if (dcel_.faces.empty()) return false;  // borders joined from partitions have no faces
    const HalfEdgeId outer = dcel_.borders[dcel_.faces[border_[cycles_[hole].first_step]]][0];
    const u32 step = index_of(outer);
    if (step < border_.size() && border_[step] == outer)
      cycles_[hole].shell = cycles_[steps_[step].cycle].shell;
    return cycles_[hole].shell != no<>;
  }

  void place_holes(Workers& workers) {
    Array<u32> holes;
    u32 some_shell = no<>;
    for (u32 cycle = 0; cycle < cycles_.size(); ++cycle) {
      if (cycles_[cycle].shell == no<>) {
        holes.push_back(cycle);
      } else {
        some_shell = cycles_[cycle].shell;
      }
    }
    if (holes.size() + 1 == cycles_.size() || holes.empty()) {
      for (const u32 hole : holes) cycles_[hole].shell = some_shell;
      return;
    }
    holes.truncate(std::remove_if(holes.begin(), holes.end(), [&](u32 hole) { return place_by_face(hole); }));
    const auto corner = [&](u32 cycle) { return corner_of(cycles_[cycle].lowest_ring); };
    std::sort(holes.begin(), holes.end(), [&](u32 a, u32 b) { return corner(a).x < corner(b).x; });
    Array<Point> corners;
    for (const u32 hole : holes) corners.push_back(corner(hole));
    const Array<HalfEdgeId> below = edges_below(dcel_, border_, corners, workers);
    for (std::size_t i = 0; i < holes.size(); ++i)
      cycles_[holes[i]].shell = cycles_[steps_[index_of(below[i])].cycle].shell;
  }

  void sort_rings() {
    struct Ranked {
      Segment start;
      u32 ring;
    };
    Array<Ranked> ranked;
    for (u32 ring = 0; ring < out_.rings.size(); ++ring)
      ranked.push_back({{corner_of(ring), point(out_.rings[ring].begin + 1)}, ring});
    std::sort(ranked.begin(), ranked.end(),
              [](const Ranked& a, const Ranked& b) { return a.start < b.start; });
    const Lists<u32> holes(out_.rings.size(), [&](const auto& add) {
      for (const Ranked& each : ranked)
        if (out_.rings[each.ring].kind == PathKind::hole)
          add(cycles_[cycle_of_ring_[each.ring]].shell, each.ring);
    });
    Array<Rings::Ring> sorted;
    for (const Ranked& each : ranked) {
      if (out_.rings[each.ring].kind == PathKind::hole) continue;
      sorted.push_back(out_.rings[each.ring]);
      for (const u32 hole : holes[each.ring]) sorted.push_back(out_.rings[hole]);
    }
    out_.rings = std::move(sorted);
  }

  const Dcel& dcel_;
  std::span<const HalfEdgeId> border_;
  Array<Step> steps_;
  Array<u32> path_, cycle_of_ring_;
  Array<Cycle> cycles_;
  Rings out_;
};

}  // namespace

Rings trace_rings(const Dcel& dcel, std::span<const HalfEdgeId> border, Workers& workers) {
  assert(is_border_of_region(dcel, border));
  Rings traced = RingTracer(dcel, border).trace(workers);
  assert(rings_are_simple_and_complete(dcel, border, traced));
  return traced;
}

MultiPolygon trace_polygons(const Dcel& dcel, std::span<const HalfEdgeId> border, Workers& workers) {
  const Rings traced = trace_rings(dcel, border, workers);
  MultiPolygon result;
  for (const auto [begin, end, kind] : traced.rings) {
    Ring& ring = kind == PathKind::shell ? result.emplace_back().shell : result.back().holes.emplace_back();
    ring.resize(end - begin);
    for (u32 at = begin; at < end; ++at) ring[at - begin] = dcel.noded.positions[traced.vertices[at]];
  }
  return result;
}

}  // namespace overlace::detail
