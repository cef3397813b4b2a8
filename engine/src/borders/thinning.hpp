// Chooses the vertices that simplifying keeps.
#pragma once
#include "borders/border_map.hpp"

namespace overlace::detail {

// By noded vertex.
struct Thinned {
  Array<std::uint8_t> removed;
  // Set on some vertex of each border that might come out otherwise in the larger layer.
  Array<std::uint8_t> uncertain;
};

Thinned thin(const BorderMap& map, const SimplifyOptions& options, Workers& workers);

}  // namespace overlace::detail
