// How much memory an overlay needs, and how much it may have.
#pragma once
#include <optional>

#include "request/request.hpp"

namespace overlace::processing {

// The peak of an overlay, as measured on maps of parcels, coasts, lines and points.
constexpr std::size_t overlay_bytes(std::size_t points, std::size_t paths, bool has_ordinates) {
  return points * (has_ordinates ? 160 : 80) + paths * 300;
}
// Of the features from `first` on.
std::size_t paths_in(const Layer& layer, std::size_t first = 0);
// With its values.
std::size_t overlay_bytes(const Table& table, std::size_t paths);
// Generous, for all that one crossing needs from the sweep to the output.
inline constexpr std::size_t bytes_per_crossing = 256;

// A smaller budget still makes smaller partitions, but no partition is refused for needing this much.
inline constexpr std::size_t least_allowance = 32 << 20;

// The budget is what --memory, or else a share of the available memory, leaves for the map itself. A job that
// cannot be partitioned and has no --memory has none. Throws UsageError if such a job is to run on a cluster.
MemoryLimit memory_limit(const Request& request, bool on_cluster);

// "120 MB"
std::string spell_bytes(std::size_t bytes);

}  // namespace overlace::processing
