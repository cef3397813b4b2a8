// The last step of tracing, in which a row's paths get their one order and all their Z and M. It needs
// nothing but coordinates, so a row that was joined from parts comes out as it would from a whole map.
#pragma once
#include "tracing/ordinate_lookup.hpp"

namespace overlace::detail {

struct Coordinate {
  Point point;
  Ordinates values;
};

// A row's lines. The first coordinate of a path of the input is there twice, which marks it. Other
// coordinates in one place differ in their values. A loop does not repeat its first coordinate.
struct MergedLines {
  struct Line {
    u32 begin, end;
    bool loop;
  };
  Array<Coordinate> coordinates;
  Array<u32> arrivals;  // by coordinate: the item that leads there, which orders repeats of one segment
  Array<Line> lines;
};

// Adds paths to the last feature of a layer.
class ShapeWriter {
 public:
  ShapeWriter(bool has_z, bool has_m, Ordinates fallback, Layer& out)
      : wanted_{has_z, has_m}, fallback_(fallback), out_(out) {}

  // The coordinates as they are.
  void write_draft(PathKind kind, std::span<const Coordinate> coordinates) {
    write(kind, coordinates, false);
  }
  void write(PathKind kind, std::span<const Coordinate> coordinates) { write(kind, coordinates, true); }
  // Sorted by their points. A loop starts where a line of the input did, or else at its smallest point.
  void write_lines(MergedLines merged);

 private:
  void write(PathKind kind, std::span<const Coordinate> coordinates, bool complete);

  std::array<bool, 2> wanted_;
  Ordinates fallback_;
  Layer& out_;
  Array<Point> points_;
  std::array<Array<double>, 2> values_;
};

}  // namespace overlace::detail
