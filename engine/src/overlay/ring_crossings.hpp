// Finds where the rings of two operands cross, if they otherwise keep clear of each other and of themselves.
#pragma once
#include <optional>

#include "kernel/grid.hpp"
#include "noding/soup.hpp"

namespace overlace::detail {

// Steps from vertex to vertex around the closed rings of a soup. An edge goes by the offset of its start.
class RingOrder {
 public:
  explicit RingOrder(const Paths& rings);

  u32 after(u32 offset) const { return other_end_[offset + 1]; }
  u32 before(u32 offset) const { return other_end_[offset] - 1; }

 private:
  // A ring's first and last offsets hold each other, and every other offset holds itself.
  Array<u32> other_end_;
};

struct RingCrossing {
  Point point;
  u32 edges[2];    // of the first operand, and of the second
  bool leftwards;  // whether the first edge passes to the left side of the second
};

// The soup holds rings of three or more vertices, and those of the second operand start at `second_start`.
// Returns nothing if the noder might move anything, if an operand crosses itself, or if scanning boxes
// does not suit the input.
std::optional<Array<RingCrossing>> find_ring_crossings(const Soup& soup, u32 second_start,
                                                       const RingOrder& order, const Grid& grid,
                                                       Workers& workers);

}  // namespace overlace::detail
