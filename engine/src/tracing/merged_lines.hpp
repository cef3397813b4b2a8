// Joins a row's edges into lines that are as long as they can be.
#pragma once
#include "selection/row_set.hpp"
#include "tracing/shape_writer.hpp"

namespace overlace::detail {

// The items are a shape's of dimension 1.
MergedLines merge_lines(const Subdivision& map, Key key, std::span<const u32> items);

// The items are a shape's of dimension 0. Sorted by their points.
Array<Coordinate> trace_points(const Subdivision& map, Key key, std::span<const u32> items);

inline ShapeWriter shape_writer(const Subdivision& map, Key key, Layer& out) {
  const OrdinateColumns& ordinates = map.dcel.noded.paths.ordinates;
  return {!ordinates.z.empty(), !ordinates.m.empty(), map.ordinates.fallback(key), out};
}

}  // namespace overlace::detail
