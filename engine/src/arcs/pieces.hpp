// The distinct arcs of a map, each with its chords. Arcs that run along each other are divided at each
// other's ends, so that they consist of the same pieces.
#pragma once
#include <algorithm>
#include <optional>
#include <tuple>

#include "arcs/circular_arc.hpp"
#include "overlace/internal/arc_book.hpp"
#include "overlace/internal/box_index.hpp"

namespace overlace::detail {

struct ArcVertex {
  double along;
  Point point;
};

struct ArcPiece {
  CircularArc arc;
  // If it is a whole arc of an input, that arc's middle point.
  std::optional<Point> via = {};
  // If it is one half of a whole circle, where that starts.
  std::optional<Point> circle_start = {};
  std::vector<ArcVertex> vertices = {};  // of its chords, with both ends
  // Whether a feature that has it comes within its guard zone by itself.
  bool is_tight = false;

  std::size_t chord_count() const { return vertices.size() - 1; }
  Segment chord(std::size_t index) const { return {vertices[index].point, vertices[index + 1].point}; }
  // The one whose arc has this place, or else the first or the last.
  std::size_t chord_at(double along) const;
};

// Other programs draw an arc with longer chords than ours: GDAL's span four degrees. This is how deep within
// the circle they may pass at `along`, if the stretch from `start` to `end` is written as one arc.
double guard_depth(const CircularArc& arc, double start, double end, double along);

// An edge that is a chord.
struct ChordUse {
  std::uint32_t piece, chord;
  bool forwards;
};

// Up to a few consecutive chords of a piece.
struct ChordRange {
  std::uint32_t piece, first, end;
};

struct ArcPieces {
  // The pieces have no vertices yet. Arcs that run within `snap` of each other are taken for one, and so are
  // those of different inputs that have the same ends and lie within `tolerance`.
  ArcPieces(const ArcBook& book, double tolerance, double snap);

  // The pieces of an arc of the book, anticlockwise.
  std::vector<std::uint32_t> pieces_of(const PathArc& arc) const;

  // Comes after each change of the vertices, and before what follows.
  void index_chords(double margin);
  // All chords whose arcs come within the margin or the guard zone of the segment, and others. They ascend.
  std::vector<ChordRange> chords_near(Segment segment) const;
  std::vector<std::uint32_t> pieces_near(const Box& box) const;
  // The chord that has this edge's ends, give or take the slack.
  std::optional<ChordUse> chord_of(Segment edge, std::span<const ChordRange> near) const;
  std::optional<ChordUse> chord_of(Segment edge) const { return chord_of(edge, chords_near(edge)); }

  // Raises the slack to suit coordinates within this box.
  void allow_for(const Box& extent);
  // How far an arc may lie from this one and still be the same. Coordinates that were written with fewer
  // digits than a double has do not make two arcs of one.
  double likeness(const CircularArc& arc) const { return std::max({slack, snap_, 0x1p-23 * arc.length}); }

  std::vector<ArcPiece> all;
  // Points this close are one. It is four times as far as the engine's rounding may move a vertex.
  double slack = 0;

 private:
  // An arc of an input, or half of a whole circle, turned to run anticlockwise.
  struct GivenArc {
    Point from, via, to;
    std::optional<Point> circle_start = {};
    std::size_t input = 0;
    std::vector<std::uint32_t> pieces = {};

    auto key() const { return std::tuple(from, to, via); }
  };
  static std::vector<GivenArc> given_arcs_of(const PathArc& arc);
  std::vector<ArcVertex> divisions_of(const CircularArc& arc, std::span<const CircularArc> arcs,
                                      const BoxIndex& index) const;

  double snap_;
  std::vector<GivenArc> given_;  // by key
  std::vector<ChordRange> ranges_;
  std::optional<BoxIndex> index_;
};

// With room for the bulge.
Box bounds_of(const CircularArc& arc);

// Whether the arc runs anticlockwise, as a whole circle does.
bool is_anticlockwise(const PathArc& arc);

}  // namespace overlace::detail
