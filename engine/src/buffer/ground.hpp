// Buffers on an ellipsoid.
#pragma once
#include "buffer/source.hpp"

namespace overlace::detail {

// A feature in degrees, cut at the globe's seam. Throws std::invalid_argument beyond a pole.
BufferSource source_on_globe(const Layer& layer, FeatureIndex feature, const Globe& globe,
                             const Control& control);

struct GroundMember {
  const BufferSource* source;
  double distance;
};

// The union of the members' buffers. Sets has_buffer[member] for those that have one.
MultiPolygon ground_buffer(std::span<const GroundMember> members, const BufferStyle& style,
                           const Globe& globe, std::span<std::uint8_t> has_buffer, const Control& control);

}  // namespace overlace::detail
