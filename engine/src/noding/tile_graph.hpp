// One tile's segments on the grid, with every vertex and every segment kept once.
#pragma once
#include "kernel/id_table.hpp"
#include "noding/tiles.hpp"

namespace overlace::detail {

// Sends the segment that starts at one offset through the vertex at another.
struct Bend {
  u32 segment, through;
};

// A bent segment has a leg before each bend and one after the last; any other is its own leg 0.
struct Leg {
  u32 segment, index;
  friend auto operator<=>(const Leg&, const Leg&) = default;
};

class Bends {
 public:
  Bends() = default;
  Bends(Array<Bend> bends, const Soup& soup, const Grid& grid, Workers& workers);

  bool empty() const { return bends_.empty(); }
  // In order along each segment.
  std::span<const Bend> of(u32 first_segment, u32 count = 1) const {
    return empty() ? std::span<const Bend>() : find(first_segment, count);
  }
  // The offsets of a leg's two ends.
  std::pair<u32, u32> ends(Leg leg) const {
    const std::span<const Bend> bends = of(leg.segment);
    return {leg.index ? bends[leg.index - 1].through : leg.segment,
            leg.index < bends.size() ? bends[leg.index].through : leg.segment + 1};
  }

 private:
  std::span<const Bend> find(u32 first_segment, u32 count) const;

  Array<Bend> bends_;
  Array<u32> starts_;  // the first bend of each 64 segments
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
    Leg leg;
    u32 next;
  };
  struct Occurrence {
    u32 offset, vertex;
  };

  // By vertex. Crossings are added after the input's vertices, to `pixels` alone.
  Array<Pixel> pixels;
  Array<u32> leaders;  // the offset whose doubles stand for all that fall in the pixel
  Array<Links> links;

  Array<Edge> edges;
  Array<Use> uses;
  Array<Occurrence> occurrences;
  PixelBox frame;  // the part of the tile that holds anything

  void load(const Tile& tile, const Soup& soup, const Grid& grid, const Bends& bends);
  // False if the pixel is hot already.
  bool add_crossing(Pixel pixel);
  GridSegment segment(u32 edge) const { return {pixels[edges[edge].from], pixels[edges[edge].to]}; }

 private:
  class Loader;

  IdTable vertex_ids_;
};

}  // namespace overlace::detail
