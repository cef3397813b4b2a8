// Traces the border of a region into valid polygons.
#pragma once
#include "dcel/dcel.hpp"

namespace overlace::detail {

// Polygon after polygon, each shell before its holes. Rings are closed and start at their smallest
// point, and both polygons and holes are sorted, so equal regions give equal arrays.
struct Rings {
  struct Ring {
    u32 begin, end;
    PathKind kind;
  };
  Array<u32> vertices;  // noded vertices
  Array<Ring> rings;
};

// `border` holds, in ascending order, the half-edges with the region on their left and not on their right.
Rings trace_rings(const Dcel& dcel, std::span<const HalfEdgeId> border, Workers& workers);
// The same, as coordinates.
MultiPolygon trace_polygons(const Dcel& dcel, std::span<const HalfEdgeId> border, Workers& workers);

}  // namespace overlace::detail
