// Whether a stretch of a border can give way to its chord without changing the map.
//
// The stretch and the chord form a closed loop. Suppose that the loop winds around no other vertex of the
// map, and that none is on the chord. Any other segment then has both ends at winding number 0. It does not
// cross the stretch, and crossing the chord, which it could do only once, would change that number. So the
// chord crosses nothing. The winding number of a ring changes by that of the loop, so it stays the same at
// every other vertex: nothing changes sides, and no ring turns inside out. All that is left is a segment
// with the chord's own two ends, and Border::least_inner rules that out.
//
// A shortcut only removes vertices, so it cannot spoil the test of another. Shortcuts of different stretches
// can therefore all be tested against the same map, and taken together.
#pragma once
#include "borders/border_map.hpp"

namespace overlace::detail {

// One thread's.
class ObstacleFinder {
 public:
  explicit ObstacleFinder(const BorderMap& map) : map_(map) {}

  // The stretch is a border's remaining points, in order. Returns the other points of the map that are in the
  // way. It considers those for which `present` is not 0, or all if that is empty.
  std::span<const u32> obstacles(std::span<const u32> stretch, std::span<const std::uint8_t> present);

 private:
  struct Candidate {
    Point point;
    u32 index;
    int winding;
  };
  void find_candidates(std::span<const u32> stretch, std::span<const std::uint8_t> present);
  void count_windings(std::span<const u32> stretch);

  const BorderMap& map_;
  Array<Candidate> candidates_;
  Array<u32> obstacles_;
};

}  // namespace overlace::detail
