// Removes the holes of a round buffer, or the parts of a shrunk polygon, that only its chords have left.
#pragma once
#include "buffer/source.hpp"

namespace overlace::detail {

struct OffsetSource {
  const BufferSource* source;
  Offset offset;
};

// The shape is the union of these sources' buffers, of which all grow, or the only one shrinks.
void remove_specks(MultiPolygon& shape, std::span<const OffsetSource> sources);

}  // namespace overlace::detail
