// The subdivision of the plane by n endless lines. Its structure is exact, for parallel, repeated,
// vertical and concurrent lines too; only position() rounds.
#pragma once
#include <array>
#include <memory>
#include <optional>

#include "overlace/control.hpp"
#include "overlace/half_planes.hpp"
#include "overlace/ids.hpp"

namespace overlace {

namespace detail {
class LineDcel;
}

// A doubly connected edge list with the conventions of Overlay. A frame at infinity closes the unbounded
// faces, and FaceId::outer lies beyond it. The frame has a vertex at each end of each line, and two more.
// Immutable, cheap to copy, and safe to use from several threads. Ids count from 0 and must be in range.
class Arrangement {
 public:
  // O(n^2) time, and about 45 n^2 bytes. Throws std::length_error past 2^15 lines, or Cancelled.
  explicit Arrangement(std::span<const DirectedLine> lines, const Control& control = {});

  std::size_t face_count() const;
  std::size_t vertex_count() const;
  std::size_t half_edge_count() const;

  // Anticlockwise; empty for the outer face.
  std::vector<HalfEdgeId> outer_boundary(FaceId face) const;
  FaceId face(HalfEdgeId edge) const;
  HalfEdgeId twin(HalfEdgeId edge) const;
  HalfEdgeId next(HalfEdgeId edge) const;
  VertexId origin(HalfEdgeId edge) const;
  // The position in the input of the first line that carries the edge. None on the frame.
  std::optional<std::size_t> line(HalfEdgeId edge) const;
  // The nearest doubles. None on the frame.
  std::optional<Point> position(VertexId vertex) const;

  // The faces that any line passes through, in order, in O(n). Where it runs along edges, those on its left.
  std::vector<FaceId> zone(const DirectedLine& line) const;

 private:
  std::shared_ptr<const detail::LineDcel> dcel_;
};

// The positions, ascending, of three points whose triangle has the least area: zero if some are collinear
// or equal. None for fewer than three points. Costs and throws as the arrangement of their duals does.
std::optional<std::array<std::size_t, 3>> smallest_triangle(std::span<const Point> points,
                                                            const Control& control = {});

}  // namespace overlace
