#include "dcel/invariants.hpp"

#include "kernel/union_find.hpp"
#include "overlace/internal/predicates.hpp"

namespace overlace::detail {
namespace {

bool pass_same_vertices(const Noded& noded, Chain a, Chain b) {
  for (u32 i = a.first, j = b.first; noded.vertices[i] == noded.vertices[j]; i += a.step(), j += b.step())
    if (i == a.last || j == b.last) return i == a.last && j == b.last;
  return false;
}

}  // namespace

bool edges_are_consistent(const Dcel& dcel) {
  for (u32 i = 0; i < dcel.half_edges.size(); ++i) {
    const HalfEdgeId id{i};
    const HalfEdge &edge = dcel.half_edges[id], &twin = dcel.half_edges[edge.twin];
    if (edge.twin == id || twin.twin != id) return false;
    if (edge.chain.first != twin.chain.last || edge.chain.last != twin.chain.first) return false;
    if (dcel.noded.vertices[edge.chain.first] != dcel.noded_vertex[edge.origin]) return false;
  }
  return std::ranges::all_of(dcel.uses, [&](const EdgeUse& use) {
    return pass_same_vertices(dcel.noded, use.chain, dcel.half_edges[use.along].chain);
  });
}

bool fans_are_sorted(const Dcel& dcel) {
  const auto heading = [&](u32 edge) {
    return dcel.noded.at(dcel.half_edges[HalfEdgeId{edge}].chain.second());
  };
  for (u32 i = 0; i < dcel.noded_vertex.size(); ++i) {
    const VertexId vertex{i};
    const Point centre = dcel.position(vertex);
    for (u32 edge = dcel.fan_begin(vertex) + 1; edge < dcel.fan_end(vertex); ++edge) {
      const Point p = heading(edge - 1), q = heading(edge);
      if (before(centre, p) == before(centre, q) ? orient(centre, p, q) <= 0 : before(centre, q))
        return false;
    }
  }
  return true;
}

bool faces_are_consistent(const Dcel& dcel) {
  const std::size_t vertices = dcel.noded_vertex.size(), half_edges = dcel.half_edges.size();
  UnionFind connected(vertices);
  std::size_t components = vertices;
  for (u32 face = 0; face < dcel.face_count(); ++face) {
    for (const HalfEdgeId edge : dcel.borders[FaceId{face}]) {
      if (dcel.faces[edge] != FaceId{face} || dcel.faces[dcel.next(edge)] != FaceId{face}) return false;
      components -= connected.unite(number(dcel.origin(edge)), number(dcel.target(edge)));
    }
  }
  return dcel.borders.items.size() == half_edges &&
         vertices + dcel.face_count() == half_edges / 2 + components + 1;
}

bool is_border_of_region(const Dcel& dcel, std::span<const HalfEdgeId> border) {
  if (std::ranges::adjacent_find(border, std::greater_equal<>()) != border.end()) return false;
  Array<VertexId> targets;
  for (const HalfEdgeId edge : border) {
    if (std::ranges::binary_search(border, dcel.twin(edge))) return false;
    targets.push_back(dcel.target(edge));
  }
  // Half-edges are numbered by their origins, so those are in order already.
  std::ranges::sort(targets);
  return std::ranges::equal(border, targets, {}, [&](HalfEdgeId edge) { return dcel.origin(edge); });
}

bool rings_are_simple_and_complete(const Dcel& dcel, std::span<const HalfEdgeId> border,
                                   const Rings& traced) {
  std::size_t untraced = 0;
  for (const HalfEdgeId edge : border) {
    const Chain chain = dcel.half_edges[edge].chain;
    untraced += std::max(chain.first, chain.last) - std::min(chain.first, chain.last);
  }
  Array<u32> distinct;
  for (const Rings::Ring& ring : traced.rings) {
    const std::span<const u32> vertices(traced.vertices.data() + ring.begin, ring.end - ring.begin);
    distinct.clear();
    distinct.append(vertices);
    sort_unique(distinct);
    if (distinct.size() < 3 || distinct.size() + 1 != vertices.size() || vertices.front() != vertices.back())
      return false;
    untraced -= distinct.size();
  }
  return untraced == 0 && (traced.rings.empty() || traced.rings[0].kind == PathKind::shell);
}

}  // namespace overlace::detail
