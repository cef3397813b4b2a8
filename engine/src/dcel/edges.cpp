// Cuts paths into edge uses at junctions, and makes one edge of the edge uses that run together.
#include "dcel/dcel.hpp"
#include "dcel/invariants.hpp"
#include "overlace/internal/predicates.hpp"

namespace overlace::detail {
namespace {

// An edge use leaving a vertex, forwards or backwards.
struct Departure {
  u32 towards;  // the next noded vertex
  DirectedUse side;
};

template <class T>
void rotate_ring(Array<T>& values, u32 first, u32 new_first, u32 last) {
  if (values.empty()) return;
  std::rotate(&values[first], &values[new_first], &values[last]);
  values[last] = values[first];
}

// A ring that meets nothing starts at its smallest point, so that its copies agree.
void start_at_junction(Noded& noded, u32 first, u32 last) {
  u32 start = first;
  while (start < last && !noded.junctions[noded.vertices[start]]) ++start;
  if (start == last) {
    start = first;
    Point smallest = noded.at(first);
    for (u32 offset = first + 1; offset < last; ++offset)
      if (before(noded.at(offset), smallest)) smallest = noded.at(start = offset);
  }
  if (start == first) return;
  OrdinateColumns& ordinates = noded.paths.ordinates;
  rotate_ring(noded.vertices, first, start, last);
  rotate_ring(ordinates.z, first, start, last);
  rotate_ring(ordinates.m, first, start, last);
  rotate_ring(ordinates.given, first, start, last);
}

void cut_into_uses(Dcel& dcel, Workers& workers) {
  Noded& noded = dcel.noded;
  const Paths& paths = noded.paths;
  dcel.use_starts.resize(paths.size());
  paths.for_each(workers, [&](u32 path) {
    const u32 first = paths.starts[path], last = paths.starts[path + 1] - 1;
    if (paths.info[path].is_ring()) start_at_junction(noded, first, last);
    u32 uses = 0;
    for (u32 offset = first; offset < last; ++offset)
      uses += noded.junctions[noded.vertices[offset]] | (noded.vertices[offset] == noded.vertices[first]);
    dcel.use_starts[path] = uses;
  });
  for (u32 path = 0; path < paths.size(); ++path) noded.junctions[noded.vertices[paths.starts[path]]] = 1;

  const std::size_t total = counts_to_starts(dcel.use_starts);
  check_id_range(2 * total, "half-edges");
  dcel.uses.resize(total);
  paths.for_each(workers, [&](u32 path) {
    EdgeUse* use = dcel.uses.data() + dcel.use_starts[path];
    for (u32 from = paths.starts[path], to = from + 1; to < paths.starts[path + 1]; ++to)
      if (noded.junctions[noded.vertices[to]]) *use++ = {{std::exchange(from, to), to}, path, no<HalfEdgeId>};
  });
}

// Returns each junction's vertex; other entries are not set.
Array<VertexId> number_vertices(Dcel& dcel, Workers& workers) {
  const Array<std::uint8_t>& junctions = dcel.noded.junctions;
  constexpr std::size_t grain = 1 << 16;
  Array<u32> starts(block_count(junctions.size(), grain));
  workers.for_blocks(junctions.size(), grain, [&](std::size_t begin, std::size_t end) {
    u32 count = 0;
    for (std::size_t i = begin; i < end; ++i) count += junctions[i];
    starts[begin / grain] = count;
  });
  dcel.noded_vertex.resize(counts_to_starts(starts));
  Array<VertexId> vertices(junctions.size());
  workers.for_blocks(junctions.size(), grain, [&](std::size_t begin, std::size_t end) {
    u32 next = starts[begin / grain];
    for (auto i = static_cast<u32>(begin); i < end; ++i)
      if (junctions[i]) dcel.noded_vertex[vertices[i] = VertexId{next++}] = i;
  });
  return vertices;
}

// Returns the number of different directions.
u32 sort_by_angle(std::span<Departure> fan, Point centre, const Array<Point>& positions) {
  const auto turns_first = [&](Departure a, Departure b) {
    if (a.towards == b.towards) return a.side.code < b.side.code;
    const Point p = positions[a.towards], q = positions[b.towards];
    const bool p_east = before(centre, p);
    return p_east != before(centre, q) ? p_east : orient(centre, p, q) > 0;
  };
  std::sort(fan.begin(), fan.end(), turns_first);
  u32 directions = 0;
  for (std::size_t i = 0; i < fan.size(); ++i) directions += i == 0 || fan[i].towards != fan[i - 1].towards;
  return directions;
}

u32 lowest_offset(const Noded& noded, Chain chain) {
  u32 lowest = std::min(chain.first, chain.last);
  Point smallest = noded.at(lowest);
  for (u32 offset = lowest + 1, last = std::max(chain.first, chain.last); offset <= last; ++offset)
    if (before(noded.at(offset), smallest)) smallest = noded.at(lowest = offset);
  return lowest;
}

void make_half_edges(Dcel& dcel, Lists<Departure, VertexId> departures, Workers& workers) {
  const std::size_t vertices = dcel.noded_vertex.size();
  dcel.fan_starts.resize(vertices);
  workers.for_each(vertices, 2048, [&](std::size_t i) {
    const VertexId vertex{static_cast<u32>(i)};
    dcel.fan_starts[i] = sort_by_angle(departures[vertex], dcel.position(vertex), dcel.noded.positions);
  });
  const std::size_t count = counts_to_starts(dcel.fan_starts);

  dcel.uses_on.items.resize(departures.items.size());
  dcel.uses_on.starts.resize(count + 1);
  dcel.uses_on.starts[count] = static_cast<u32>(departures.items.size());

  Array<HalfEdgeId> backs(dcel.uses.size());
  workers.for_each(vertices, 2048, [&](std::size_t i) {
    u32 edge = dcel.fan_starts[i] - 1;
    for (u32 first = departures.starts[i], at = first; at < departures.starts[i + 1]; ++at) {
      const Departure departure = departures.items[at];
      if (at == first || departure.towards != departures.items[at - 1].towards)
        dcel.uses_on.starts[++edge] = at;
      dcel.uses_on.items[at] = departure.side;
      const u32 use = departure.side.use();
      (departure.side.forward() ? dcel.uses[use].along : backs[use]) = HalfEdgeId{edge};
    }
  });
  departures = {};

  dcel.half_edges.resize(count);
  workers.for_each(vertices, 1 << 14, [&](std::size_t i) {
    for (u32 edge = dcel.fan_starts[i]; edge < dcel.fan_starts[i + 1]; ++edge)
      dcel.half_edges[HalfEdgeId{edge}].origin = VertexId{static_cast<u32>(i)};
  });
  // The first use of an edge completes both its halves.
  workers.for_each(dcel.uses.size(), 512, [&](std::size_t i) {
    const EdgeUse& use = dcel.uses[i];
    const HalfEdgeId along = use.along, back = backs[i];
    if (dcel.uses_on[along][0].use() != i) return;
    const u32 lowest = lowest_offset(dcel.noded, use.chain);
    dcel.half_edges[along] = {back, dcel.origin(along), use.chain, lowest};
    dcel.half_edges[back] = {along, dcel.origin(back), {use.chain.last, use.chain.first}, lowest};
  });
}

}  // namespace

void build_edges(Dcel& dcel, Workers& workers) {
  cut_into_uses(dcel, workers);
  Array<VertexId> vertex_of = number_vertices(dcel, workers);
  const Noded& noded = dcel.noded;
  for (u32 path = 0; path < noded.paths.size(); ++path) {
    if (noded.paths.info[path].kind == PathKind::point || noded.is_vertical(path))
      dcel.point_paths.push_back({vertex_of[noded.vertices[noded.paths.starts[path]]], path});
  }
  workers.sort(dcel.point_paths, std::less<>());

  Lists<Departure, VertexId> departures(dcel.noded_vertex.size(), [&](const auto& add) {
    workers.poll();
    for (u32 i = 0; i < dcel.uses.size(); ++i) {
      const Chain chain = dcel.uses[i].chain;
      add(vertex_of[noded.vertices[chain.first]], Departure{noded.vertices[chain.first + 1], {2 * i}});
      add(vertex_of[noded.vertices[chain.last]], Departure{noded.vertices[chain.last - 1], {2 * i + 1}});
    }
  });
  vertex_of = {};
  dcel.noded.junctions = {};
  make_half_edges(dcel, std::move(departures), workers);
  assert(edges_are_consistent(dcel));
  assert(fans_are_sorted(dcel));
}

Dcel build_dcel(Noded noded, Workers& workers) {
  Dcel dcel;
  dcel.noded = std::move(noded);
  build_edges(dcel, workers);
  workers.report_progress(0.75);
  build_faces(dcel, workers);
  return dcel;
}

}  // namespace overlace::detail
