// The parts of a planar subdivision.
#pragma once
#include <cstdint>

namespace overlace {

enum class FaceId : std::uint32_t { outer = 0 };
enum class VertexId : std::uint32_t {};
// One side of a chain of segments between two vertices, with its face on the left.
enum class HalfEdgeId : std::uint32_t {};

}  // namespace overlace
