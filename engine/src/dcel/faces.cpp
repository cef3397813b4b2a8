// Follows half-edges into cycles, makes a face of each anticlockwise one, and finds the face that
// each other cycle and each lone vertex lies in.
#include "dcel/dcel.hpp"
#include "dcel/edge_below.hpp"
#include "dcel/invariants.hpp"
#include "overlace/internal/predicates.hpp"

namespace overlace::detail {
namespace {

struct Cycles {
  Array<HalfEdgeId> edges;
  Array<u32> starts;

  std::size_t size() const { return starts.size() - 1; }
  std::span<const HalfEdgeId> operator[](std::size_t cycle) const {
    return {edges.data() + starts[cycle], edges.data() + starts[cycle + 1]};
  }
};

Cycles follow_cycles(const Dcel& dcel, Workers& workers) {
  const std::size_t count = dcel.half_edges.size();
  Array<HalfEdgeId, HalfEdgeId> next(count);
  workers.for_each(count, 1 << 14, [&](std::size_t i) {
    const HalfEdgeId edge{static_cast<u32>(i)};
    next[edge] = dcel.next(edge);
  });
  Cycles cycles;
  cycles.edges.resize(count);
  u32 followed = 0;
  for (u32 first = 0; first < count; ++first) {
    if (first % (1 << 18) == 0) workers.poll();
    HalfEdgeId edge{first};
    if (next[edge] == no<HalfEdgeId>) continue;
    cycles.starts.push_back(followed);
    do {
      cycles.edges[followed++] = edge;
      edge = std::exchange(next[edge], no<HalfEdgeId>);
    } while (number(edge) != first);
  }
  cycles.starts.push_back(followed);
  return cycles;
}

u32 lowest_vertex(const Dcel& dcel, std::span<const HalfEdgeId> cycle) {
  HalfEdgeId lowest = cycle[0];
  for (const HalfEdgeId edge : cycle)
    if (before(dcel.lowest(edge), dcel.lowest(lowest))) lowest = edge;
  return dcel.noded.vertices[dcel.half_edges[lowest].lowest];
}

// A cycle is a hole if its face extends west of the cycle's smallest point. The cycle may visit that point
// several times, so each visit is tested.
bool is_hole(const Dcel& dcel, std::span<const HalfEdgeId> cycle, u32 lowest) {
  const Noded& noded = dcel.noded;
  for (std::size_t i = 0; i < cycle.size(); ++i) {
    const HalfEdge& edge = dcel.half_edges[cycle[i]];
    u32 from = edge.lowest - edge.chain.step(), to = edge.lowest + edge.chain.step();
    if (noded.vertices[edge.chain.last] == lowest) {
      from = edge.chain.last_but_one();
      to = dcel.half_edges[cycle[i + 1 < cycle.size() ? i + 1 : 0]].chain.second();
    } else if (noded.vertices[edge.lowest] != lowest || edge.lowest == edge.chain.first) {
      continue;
    }
    if (orient(noded.positions[lowest], noded.at(to), noded.at(from)) <= 0) return true;
  }
  return false;
}

// A hole or a lone vertex.
struct Island {
  Point lowest;
  u32 cycle;
  VertexId lone;
};

}  // namespace

void build_faces(Dcel& dcel, Workers& workers) {
  const Cycles cycles = follow_cycles(dcel, workers);
  Array<u32> hole_corners(cycles.size());
  workers.for_each(cycles.size(), 2048, [&](std::size_t cycle) {
    const u32 lowest = lowest_vertex(dcel, cycles[cycle]);
    hole_corners[cycle] = is_hole(dcel, cycles[cycle], lowest) ? lowest : no<>;
  });

  Array<Island> islands;
  Array<u32> outer_cycles;
  for (u32 cycle = 0; cycle < cycles.size(); ++cycle) {
    if (hole_corners[cycle] == no<>) {
      outer_cycles.push_back(cycle);
    } else {
      islands.push_back({dcel.noded.positions[hole_corners[cycle]], cycle, no<VertexId>});
    }
  }
  for (u32 vertex = 0; vertex < dcel.noded_vertex.size(); ++vertex) {
    if (dcel.fan_starts[vertex] != dcel.fan_starts[vertex + 1]) continue;
    islands.push_back({dcel.position(VertexId{vertex}), no<>, VertexId{vertex}});
    dcel.lone_faces.resize(dcel.noded_vertex.size());
  }
  dcel.faces.resize(dcel.half_edges.size());
  workers.for_each(outer_cycles.size(), 4096, [&](std::size_t i) {
    for (const HalfEdgeId edge : cycles[outer_cycles[i]]) dcel.faces[edge] = FaceId{static_cast<u32>(i + 1)};
  });

  // From west to east, so that the edge below an island has its face already.
  workers.sort(islands, [](const Island& a, const Island& b) { return before(a.lowest, b.lowest); });
  Array<Point> corners(islands.size());
  for (std::size_t i = 0; i < islands.size(); ++i) corners[i] = islands[i].lowest;
  Array<HalfEdgeId> edges;
  for (u32 edge = 0; islands.size() > 1 && edge < dcel.half_edges.size(); ++edge)
    if (edge < number(dcel.twin(HalfEdgeId{edge}))) edges.push_back(HalfEdgeId{edge});
  const Array<HalfEdgeId> below = edges_below(dcel, edges, corners, workers);
  for (std::size_t i = 0; i < islands.size(); ++i) {
    const FaceId face = below[i] == no<HalfEdgeId> ? FaceId::outer : dcel.faces[below[i]];
    if (islands[i].cycle == no<>) {
      dcel.lone_faces[islands[i].lone] = face;
    } else {
      for (const HalfEdgeId edge : cycles[islands[i].cycle]) dcel.faces[edge] = face;
    }
  }

  dcel.borders = Lists<HalfEdgeId, FaceId>(outer_cycles.size() + 1, [&](const auto& add) {
    for (u32 i = 0; i < outer_cycles.size(); ++i)
      for (const HalfEdgeId edge : cycles[outer_cycles[i]]) add(FaceId{i + 1}, edge);
    for (const Island& island : islands) {
      if (island.cycle == no<>) continue;
      const FaceId face = dcel.faces[cycles[island.cycle][0]];
      for (const HalfEdgeId edge : cycles[island.cycle]) add(face, edge);
    }
  });
  assert(faces_are_consistent(dcel));
}

}  // namespace overlace::detail
