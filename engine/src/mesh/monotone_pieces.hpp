// The linear pass over y-monotone pieces (Garey, Johnson, Preparata and Tarjan, 1978), fed one vertex
// at a time from below, so that it runs as the sweep finds the pieces.
#pragma once
#include "kernel/array.hpp"
#include "overlace/internal/predicates.hpp"
#include "overlace/mesh.hpp"

namespace overlace::detail {

// Vertices are positions in the mesh's points. Triangles go to the mesh.
class MonotonePieces {
 public:
  static constexpr std::uint32_t none = ~std::uint32_t{0};

  // What is left to triangulate of a piece: a stack of vertices that bends away from the interior.
  struct Piece {
    std::uint32_t top = none;
    bool on_west = false;
  };
  // The interior between two edges. Above a merge vertex it holds two pieces, which the next vertex parts.
  struct Strip {
    Piece piece, eastern = {};
    bool merged() const { return eastern.top != none; }
  };

  void reset(Mesh& mesh) {
    mesh_ = &mesh;
    stack_.clear();
  }

  Strip open(std::uint32_t vertex) { return {{push(vertex, none)}}; }

  // The vertex is on the strip's western or eastern edge.
  void extend(Strip& strip, std::uint32_t vertex, bool on_west) {
    if (strip.merged()) {
      fan(on_west ? strip.piece : strip.eastern, vertex);
      strip = {on_west ? strip.eastern : strip.piece};
    }
    add(strip.piece, vertex, on_west);
  }

  // The vertex is inside the strip, which keeps what lies west of it. Returns the rest.
  Strip split(Strip& strip, std::uint32_t vertex) {
    Piece west = strip.piece, east = strip.eastern;
    if (!strip.merged()) {
      east = open(stack_[west.top].vertex).piece;
      if (west.on_west) std::swap(west, east);
    }
    add(west, vertex, false);
    add(east, vertex, true);
    strip = {west};
    return {east};
  }

  // Both strips have just been extended to the same vertex.
  static void merge(Strip& west, const Strip& east) { west.eastern = east.piece; }

  void close(const Strip& strip, std::uint32_t vertex) {
    fan(strip.piece, vertex);
    if (strip.merged()) fan(strip.eastern, vertex);
  }

 private:
  struct Entry {
    std::uint32_t vertex, under;
  };

  std::uint32_t push(std::uint32_t vertex, std::uint32_t under) {
    stack_.push_back({vertex, under});
    return static_cast<std::uint32_t>(stack_.size() - 1);
  }

  Triangle triangle(Entry upper, std::uint32_t vertex, bool on_west) const {
    return {stack_[upper.under].vertex, on_west ? vertex : upper.vertex, on_west ? upper.vertex : vertex};
  }

  void fan(Piece piece, std::uint32_t vertex) {
    for (Entry entry = stack_[piece.top]; entry.under != none; entry = stack_[entry.under])
      mesh_->triangles.push_back(triangle(entry, vertex, piece.on_west));
  }

  void add(Piece& piece, std::uint32_t vertex, bool on_west) {
    if (on_west != piece.on_west) {
      fan(piece, vertex);
      stack_[piece.top].under = none;
    }
    const std::vector<Point>& points = mesh_->points;
    for (; stack_[piece.top].under != none; piece.top = stack_[piece.top].under) {
      const Triangle ear = triangle(stack_[piece.top], vertex, on_west);
      if (orient(points[ear[0]], points[ear[1]], points[ear[2]]) <= 0) break;
      mesh_->triangles.push_back(ear);
    }
    piece = {push(vertex, piece.top), on_west};
  }

  Mesh* mesh_ = nullptr;
  Array<Entry> stack_;  // all pieces' stacks, as linked lists
};

}  // namespace overlace::detail
