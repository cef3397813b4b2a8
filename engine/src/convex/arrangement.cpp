#include "overlace/arrangement.hpp"

#include "convex/line_algebra.hpp"
#include "convex/line_dcel.hpp"

namespace overlace {

using detail::LineDcel;

Arrangement::Arrangement(std::span<const DirectedLine> lines, const Control& control)
    : dcel_(std::make_shared<LineDcel>(lines, control)) {}

std::size_t Arrangement::face_count() const { return dcel_->face_edges.size(); }
std::size_t Arrangement::vertex_count() const { return dcel_->vertices.size(); }
std::size_t Arrangement::half_edge_count() const { return dcel_->edges.size(); }

std::vector<HalfEdgeId> Arrangement::outer_boundary(FaceId face) const {
  if (face == FaceId::outer) return {};
  std::vector<HalfEdgeId> cycle{HalfEdgeId{dcel_->face_edges[LineDcel::Index(face)]}};
  while (next(cycle.back()) != cycle.front()) cycle.push_back(next(cycle.back()));
  return cycle;
}

FaceId Arrangement::face(HalfEdgeId edge) const { return FaceId{dcel_->edges[LineDcel::Index(edge)].face}; }
HalfEdgeId Arrangement::twin(HalfEdgeId edge) const { return HalfEdgeId{LineDcel::Index(edge) ^ 1}; }
HalfEdgeId Arrangement::next(HalfEdgeId edge) const {
  return HalfEdgeId{dcel_->edges[LineDcel::Index(edge)].next};
}
VertexId Arrangement::origin(HalfEdgeId edge) const {
  return VertexId{dcel_->edges[LineDcel::Index(edge)].origin};
}

std::optional<std::size_t> Arrangement::line(HalfEdgeId edge) const {
  const LineDcel::Index line = dcel_->edges[LineDcel::Index(edge)].line;
  if (line == LineDcel::frame) return std::nullopt;
  return line;
}

std::optional<Point> Arrangement::position(VertexId vertex) const {
  const LineDcel::Vertex crossing = dcel_->vertices[LineDcel::Index(vertex)];
  if (!crossing.finite()) return std::nullopt;
  return detail::line_crossing(dcel_->lines[crossing.line], dcel_->lines[crossing.other]);
}

std::vector<FaceId> Arrangement::zone(const DirectedLine& line) const {
  const std::vector<LineDcel::Index> exits = dcel_->exits(line);
  std::vector<FaceId> faces;
  for (std::size_t i = 1; i < exits.size(); ++i) {
    const LineDcel::HalfEdge& exit = dcel_->edges[exits[i]];
    const bool only_touched =
        exit.origin == dcel_->edges[exits[i - 1]].origin && dcel_->side(exit.origin, line) == 0;
    if (!only_touched) faces.push_back(FaceId{exit.face});
  }
  return faces;
}

}  // namespace overlace
