// Joins a row's edges into lines that are as long as they can be.
#pragma once
#include "selection/row_set.hpp"
#include "tracing/shape_writer.hpp"

namespace overlace::detail {

// A row's lines, the vertical ones included.
MergedLines merge_lines(const RowSet& set, std::size_t row);

// A row's points, sorted by their coordinates.
Array<Coordinate> trace_points(const RowSet& set, std::size_t row);

inline ShapeWriter shape_writer(const Subdivision& map, Key key, Layer& out) {
  const OrdinateColumns& ordinates = map.dcel.noded.paths.ordinates;
  return {!ordinates.z.empty(), !ordinates.m.empty(), map.ordinates.fallback(key), out};
}

}  // namespace overlace::detail
