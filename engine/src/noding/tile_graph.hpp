// One tile's segments on the grid, with every vertex and every segment kept once.
#pragma once
#include "kernel/id_table.hpp"
#include "noding/tiles.hpp"
#include "noding/vertex_snaps.hpp"

namespace overlace::detail {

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
