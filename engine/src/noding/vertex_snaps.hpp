// The routes of segments through the vertices that they nearly meet.
#pragma once
#include "kernel/grid.hpp"
#include "noding/soup.hpp"

namespace overlace::detail {

// A vertex that lay on a segment is up to one pixel off it once both are on the grid. If it came from an
// earlier overlay, that may have added one more.
inline constexpr std::int64_t snap_distance = 2;

// Whether the vertex is near the segment, and between its ends.
inline bool attracts(Pixel vertex, const GridSegment& s) {
  return within(s, vertex, snap_distance) && dot(s.from, s.to, s.from, vertex) > 0 &&
         dot(s.from, s.to, vertex, s.to) > 0;
}

// Sends the segment that starts at one offset through the vertex at another.
struct VertexSnap {
  u32 segment, through;
};

// A snapped segment has a sub-segment before each snap and one after the last; any other is its own
// sub-segment 0.
struct SubSegment {
  u32 segment, index;
  friend auto operator<=>(const SubSegment&, const SubSegment&) = default;
};

class VertexSnaps {
 public:
  VertexSnaps() = default;
  // From each segment with each vertex that attracts it.
  VertexSnaps(Array<VertexSnap> near, const Soup& soup, const Grid& grid, Workers& workers);

  bool empty() const { return snaps_.empty(); }
  // In the order of each segment's route.
  std::span<const VertexSnap> of(u32 first_segment, u32 count = 1) const {
    return empty() ? std::span<const VertexSnap>() : find(first_segment, count);
  }
  // The offsets of a sub-segment's two ends.
  std::pair<u32, u32> ends(SubSegment sub_segment) const {
    const std::span<const VertexSnap> snaps = of(sub_segment.segment);
    return {sub_segment.index ? snaps[sub_segment.index - 1].through : sub_segment.segment,
            sub_segment.index < snaps.size() ? snaps[sub_segment.index].through : sub_segment.segment + 1};
  }

 private:
  std::span<const VertexSnap> find(u32 first_segment, u32 count) const;

  Array<VertexSnap> snaps_;
  Array<u32> starts_;  // the first snap of each 64 segments
};

}  // namespace overlace::detail
