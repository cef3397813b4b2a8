// A feature as a buffer reads it, and the regions whose union is its buffer.
#pragma once
#include "buffer/curves.hpp"
#include "buffer/offset.hpp"

namespace overlace::detail {

struct BufferSource {
  BufferSource() = default;
  BufferSource(const Layer& layer, FeatureIndex feature, const Control& control);

  MultiPolygon polygons;    // valid, in the form of an overlay's
  std::vector<Ring> lines;  // and points
  double magnitude = 0;
  bool repaired = false;
};

// Appends regions for unite(). The offset's distance is positive, and it grows.
void add_grown_regions(const BufferSource& source, const Offset& offset, std::vector<Curves>& regions);
// The offset's distance is positive, and it shrinks.
MultiPolygon shrunk(const MultiPolygon& polygons, const Offset& offset, const Control& control);

}  // namespace overlace::detail
