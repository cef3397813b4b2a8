// How much memory an overlay needs, and how much it may have.
#pragma once
#include <optional>

#include "job/job.hpp"

namespace overlace::driver {

// The peak of an overlay, as measured on maps of parcels, coasts, lines and points.
constexpr std::size_t overlay_bytes(std::size_t points, std::size_t paths, bool has_ordinates) {
  return points * (has_ordinates ? 160 : 80) + paths * 300;
}
// Of the features from `first` on.
std::size_t paths_in(const Layer& layer, std::size_t first = 0);
// With its values.
std::size_t overlay_bytes(const Source& source, std::size_t paths);
// Generous, for all that one crossing needs from the sweep to the output.
inline constexpr std::size_t bytes_per_crossing = 256;

// A smaller budget still makes smaller partitions, but no partition is refused for needing this much.
inline constexpr std::size_t least_allowance = 32 << 20;

// What --memory, or else a share of the available memory, leaves for the map itself. Nothing for a job that
// cannot be divided and has no --memory: it takes what there is.
std::optional<std::size_t> budget_for(const Job& job);

// Throws Failure, with the reason, if the job cannot be done in partitions.
void require_divisible(const Job& job);

// "120 MB"
std::string spell_bytes(std::size_t bytes);

}  // namespace overlace::driver
