// The arrangement of lines, built one line at a time by walking through its zone, which has O(n) edges
// (Chazelle, Guibas and Lee, 1985; Edelsbrunner, O'Rourke and Seidel, 1986).
//
// The frame at infinity starts as two arcs between two poles, whose direction is an infinitesimal turn
// from the vertical. No line has that direction, so each has one end on either arc.
#pragma once
#include "overlace/control.hpp"
#include "overlace/half_planes.hpp"

namespace overlace::detail {

class LineDcel {
 public:
  using Index = std::uint32_t;
  static constexpr Index frame = ~Index{0}, tail = frame - 1, head = frame - 2;

  // A vertex is where `line` and `other` cross. At infinity, `other` instead names an end of `line`, and
  // for a pole `line` is the frame.
  struct Vertex {
    Index line, other;
    bool finite() const { return other < head; }
  };
  // Twins are neighbours: the even one points along its line.
  struct HalfEdge {
    Index origin, next, line;
    Index face;  // until the faces are numbered: the half-edge before this one
  };

  LineDcel(std::span<const DirectedLine> input, const Control& control);

  // 1 if the vertex lies left of the line, -1 if right.
  int side(Index vertex, const DirectedLine& line) const;
  // The half-edges by which the line, moved left by an infinitesimal, leaves each face that it meets,
  // the outer one first. Each starts on the line or on its right.
  std::vector<Index> exits(const DirectedLine& line) const;

  std::vector<DirectedLine> lines;
  std::vector<Vertex> vertices;
  std::vector<HalfEdge> edges;
  std::vector<Index> face_edges;  // one of each face; half-edge 0 is the outer face's

 private:
  void insert(Index line);
  void link(Index edge, Index next);
  void split(Index edge, Vertex vertex);
  void number_faces();
};

}  // namespace overlace::detail
