// What the tiles found, and the noded paths made from it.
#pragma once
#include "noding/tile_graph.hpp"

namespace overlace::detail {

// A hot pixel on or near a sub-segment.
struct Cut {
  enum class Kind : std::uint8_t {
    crossing,  // where this sub-segment crosses one other, and no third passes
    shared,    // any other hot pixel that the sub-segment meets
    near,      // one that it misses by less than the clearance
  };
  SubSegment sub_segment;
  u32 vertex;
  Kind kind;
};

struct Crossing {
  Pixel pixel;
  u32 ends[2][2];  // the offsets of two sub-segments through it
};

// The vertex id of an input point is its representative's offset; crossings are numbered after all offsets.
struct NodingResult {
  Array<u32> representatives;     // by offset
  Array<std::uint8_t> junctions;  // by vertex id
  VertexSnaps snaps;
  Array<Crossing> crossings;
  Lists<Cut> cuts;  // by segment / segments_per_list

  static constexpr u32 segments_per_list = 32;
};

Noded apply_cuts(Soup soup, const Grid& grid, NodingResult result, Workers& workers);

}  // namespace overlace::detail
