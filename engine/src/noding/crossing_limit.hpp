// Refuses input whose crossings would exhaust the memory.
#pragma once
#include <atomic>

#include "noding/tiles.hpp"

namespace overlace::detail {

// Shared by all tiles.
class CrossingLimit {
 public:
  explicit CrossingLimit(std::size_t most) : most_(most) {}
  void count(std::size_t crossings) { check(static_cast<double>(found_ += crossings)); }
  std::size_t counted() const { return found_; }
  // Throws std::length_error if these are too many.
  void check(double crossings) const;
  // Refuses early, from a sample, what would take minutes to count.
  void check_estimate(std::span<const Tile> tiles, const Soup& soup, const Grid& grid) const;

 private:
  std::size_t most_;
  std::atomic<std::size_t> found_ = 0;
};

}  // namespace overlace::detail
