// One tile's segments on the grid, with every vertex and every segment kept once.
#pragma once
#include "kernel/id_table.hpp"
#include "noding/tiles.hpp"

namespace overlace::detail {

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
  VertexSnaps(Array<VertexSnap> snaps, const Soup& soup, const Grid& grid, Workers& workers);

  bool empty() const { return snaps_.empty(); }
  // In order along each segment.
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

struct TileGraph {
  struct Edge {
    u32 from, to;  // equal for a vertex that stands alone
    u32 first_use;
  };
  struct Links {
    u32 degree;
    u32 edges[2];  // its two edges, if that is its degree
    u32 arrival;   // the first edge to it from an earlier vertex
  };
  struct Use {
    SubSegment sub_segment;
    u32 next;
  };
  struct Occurrence {
    u32 offset, vertex;
  };

  // By vertex. Crossings are added after the input's vertices, to `pixels` alone.
  Array<Pixel> pixels;
  Array<u32> representatives;  // the offset whose doubles stand for all that fall in the pixel
  Array<Links> links;

  Array<Edge> edges;
  Array<Use> uses;
  Array<Occurrence> occurrences;
  PixelBox frame;  // the part of the tile that holds anything

  void load(const Tile& tile, const Soup& soup, const Grid& grid, const VertexSnaps& snaps);
  // False if the pixel is hot already.
  bool add_crossing(Pixel pixel);
  GridSegment segment(u32 edge) const { return {pixels[edges[edge].from], pixels[edges[edge].to]}; }

 private:
  class Loader;

  IdTable vertex_ids_;
};

}  // namespace overlace::detail
