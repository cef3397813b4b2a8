// What the tiles found, and the noded paths made from it.
#pragma once
#include "noding/tile_graph.hpp"

namespace overlace::detail {

// A hot pixel on or near a leg.
struct Cut {
  enum class Kind : std::uint8_t {
    crossing,  // where this leg crosses one other, and no third passes
    shared,    // any other hot pixel that the leg meets
    near,      // one that it misses by less than the clearance
  };
  Leg leg;
  u32 vertex;
  Kind kind;
};

struct Crossing {
  Pixel pixel;
  u32 ends[2][2];  // the offsets of two legs through it
};

// The vertex id of an input point is its leader's offset; crossings are numbered after all offsets.
struct Findings {
  Array<u32> leaders;             // by offset
  Array<std::uint8_t> junctions;  // by vertex id
  Bends bends;
  Array<Crossing> crossings;
  Lists<Cut> cuts;  // by segment / segments_per_list

  static constexpr u32 segments_per_list = 32;
};

Noded apply_cuts(Soup soup, const Grid& grid, Findings findings, Workers& workers);

}  // namespace overlace::detail
