// The doubly connected edge list of noded paths. Its vertices are the junctions alone, and an edge is
// the whole chain between two of them: real maps have far fewer of those than points.
#pragma once
#include "noding/soup.hpp"
#include "overlace/ids.hpp"

namespace overlace::detail {

// Offsets along one path, forwards or backwards, both ends included.
struct Chain {
  u32 first, last;

  u32 step() const { return first < last ? 1 : no<>; }  // added with wrap-around
  u32 second() const { return first + step(); }
  u32 last_but_one() const { return last - step(); }
};

struct HalfEdge {
  HalfEdgeId twin;
  VertexId origin;
  Chain chain;
  u32 lowest;  // the offset of the chain's smallest point
};

// One path's way along one edge. A path's uses are numbered consecutively.
struct EdgeUse {
  Chain chain;
  u32 path;
  HalfEdgeId along;
};

// An edge use as seen from one of its edge's two halves.
struct DirectedUse {
  u32 code;

  u32 use() const { return code >> 1; }
  bool forward() const { return !(code & 1); }
};

struct Dcel {
  Noded noded;

  Array<u32, VertexId> noded_vertex;
  // A vertex's half-edges are numbered consecutively, anticlockwise from just east of south.
  Array<u32> fan_starts;
  Array<HalfEdge, HalfEdgeId> half_edges;

  Array<EdgeUse> uses;
  Array<u32> use_starts;  // by path
  Lists<DirectedUse, HalfEdgeId> uses_on;
  struct PointPath {
    VertexId vertex;
    u32 path;
    friend auto operator<=>(const PointPath&, const PointPath&) = default;
  };
  Array<PointPath> point_paths;  // of points and vertical lines, sorted

  Array<FaceId, HalfEdgeId> faces;
  Lists<HalfEdgeId, FaceId> borders;   // cycle after cycle, the outer boundary first
  Array<FaceId, VertexId> lone_faces;  // where each vertex without edges lies

  std::size_t face_count() const { return borders.starts.size() - 1; }
  Point position(VertexId vertex) const { return noded.positions[noded_vertex[vertex]]; }
  HalfEdgeId twin(HalfEdgeId edge) const { return half_edges[edge].twin; }
  VertexId origin(HalfEdgeId edge) const { return half_edges[edge].origin; }
  VertexId target(HalfEdgeId edge) const { return origin(twin(edge)); }
  Point lowest(HalfEdgeId edge) const { return noded.at(half_edges[edge].lowest); }
  u32 fan_begin(VertexId vertex) const { return fan_starts[number(vertex)]; }
  u32 fan_end(VertexId vertex) const { return fan_starts[number(vertex) + 1]; }
  const PathInfo& info(DirectedUse side) const { return noded.paths.info[uses[side.use()].path]; }

  // Calls visit(vertex, the points on it) for a range of vertices.
  template <class Visit>
  void for_vertices(u32 begin, u32 end, const Visit& visit) const {
    const PointPath* point =
        std::lower_bound(point_paths.begin(), point_paths.end(), PointPath{VertexId{begin}, 0});
    for (u32 vertex = begin; vertex < end; ++vertex) {
      const PointPath* const first = point;
      while (point != point_paths.end() && number(point->vertex) == vertex) ++point;
      visit(VertexId{vertex}, std::span<const PointPath>(first, point));
    }
  }

  // Clockwise from the twin, which keeps the face on the left.
  HalfEdgeId next(HalfEdgeId edge) const {
    const HalfEdgeId back = twin(edge);
    const VertexId vertex = origin(back);
    return HalfEdgeId{(number(back) == fan_begin(vertex) ? fan_end(vertex) : number(back)) - 1};
  }
};

Dcel build_dcel(Noded noded, Workers& workers);

// Its two stages: all but the faces, then those.
void build_edges(Dcel& dcel, Workers& workers);
void build_faces(Dcel& dcel, Workers& workers);

}  // namespace overlace::detail
