#include "convex/line_dcel.hpp"

#include <stdexcept>
#include <utility>

#include "convex/line_algebra.hpp"
#include "kernel/memory.hpp"
#include "overlace/internal/parallel.hpp"

namespace overlace::detail {

LineDcel::LineDcel(std::span<const DirectedLine> input, const Control& control)
    : lines(input.begin(), input.end()),
      vertices{{frame, head}, {frame, tail}},
      edges{{0, 2, frame, 2}, {1, 3, frame, 3}, {1, 0, frame, 0}, {0, 1, frame, 1}} {
  const std::size_t n = lines.size();
  if (n > 1 << 15) throw std::length_error("an arrangement takes at most 32768 lines");
  // Walking a zone reads these arrays in no order, so they get large pages. Parallel lines need far less than
  // the worst case, so only part of that is reserved.
  const std::size_t likely_edges = std::min<std::size_t>(n * n + 2 * n + 2, 1 << 24);
  reserve_large(edges, 2 * likely_edges);
  reserve_large(vertices, likely_edges / 2 + n + 1);
  Workers workers(control);
  for (Index line = 0; line < n; ++line) {
    workers.report_progress(static_cast<double>(line) * line / static_cast<double>(n * n));
    insert(line);
  }
  number_faces();
}

int LineDcel::side(Index vertex, const DirectedLine& line) const {
  const auto [own, other] = vertices[vertex];
  if (vertices[vertex].finite()) return DirectedLines::crossing_side(lines[own], lines[other], line);
  const int end = other == head ? 1 : -1;
  if (own == frame) return DirectedLines::forward(line) ? end : -end;
  const int turn = DirectedLines::turn(line, lines[own]);
  return turn != 0 ? end * turn : DirectedLines::parallel_side(lines[own], line);
}

std::vector<LineDcel::Index> LineDcel::exits(const DirectedLine& line) const {
  std::vector<Index> found;
  Index edge = 0;
  while (side(edges[edge].origin, line) > 0) edge = edges[edge].next;
  while (true) {
    while (side(edges[edge ^ 1].origin, line) <= 0) edge = edges[edge].next;
    found.push_back(edge);
    if (found.size() > 1 && edges[edge].line == frame) return found;
    edge = edges[edge ^ 1].next;
  }
}

void LineDcel::insert(Index line) {
  const std::vector<Index> crossed = exits(lines[line]);
  const auto starts_on_line = [&](Index edge) { return side(edges[edge].origin, lines[line]) == 0; };
  if (starts_on_line(crossed[0])) return;  // it shares an end with an earlier line, so is that line
  for (std::size_t i = 0; i < crossed.size(); ++i) {
    const Index exit = crossed[i];
    if (!starts_on_line(exit))
      split(exit, {line, i == 0 ? tail : i + 1 == crossed.size() ? head : edges[exit].line});
    if (i == 0) continue;
    const Index entry = crossed[i - 1] ^ 1, from = edges[entry ^ 1].origin, to = edges[exit].origin;
    if (from == to) continue;  // the line only touches this face
    const auto along = static_cast<Index>(edges.size());
    edges.push_back({from, 0, line, 0});
    edges.push_back({to, 0, line, 0});
    link(edges[exit].face, along + 1);
    link(along + 1, edges[entry].next);
    link(entry, along);
    link(along, exit);
  }
}

void LineDcel::link(Index edge, Index next) {
  edges[edge].next = next;
  edges[next].face = edge;
}

// The half-edge keeps the part from the new vertex on.
void LineDcel::split(Index edge, Vertex vertex) {
  const auto middle = static_cast<Index>(vertices.size());
  vertices.push_back(vertex);
  const Index first_part = static_cast<Index>(edges.size()) + edge % 2;
  edges.resize(edges.size() + 2, {middle, 0, edges[edge].line, 0});
  edges[first_part].origin = std::exchange(edges[edge].origin, middle);
  link(edges[edge].face, first_part);
  link(first_part, edge);
  link(first_part ^ 1, edges[edge ^ 1].next);
  link(edge ^ 1, first_part ^ 1);
}

void LineDcel::number_faces() {
  std::vector<bool> numbered(edges.size());
  for (Index start = 0; start < edges.size(); ++start) {
    if (numbered[start]) continue;
    for (Index edge = start; !numbered[edge]; edge = edges[edge].next) {
      numbered[edge] = true;
      edges[edge].face = static_cast<Index>(face_edges.size());
    }
    face_edges.push_back(start);
  }
}

}  // namespace overlace::detail
