// Joins a row's edges into lines that are as long as they can be.
#pragma once
#include "overlay/row_set.hpp"

namespace overlace::detail {

// Each line is a list of chains that follow each other. The lines are sorted by their points.
struct Strands {
  struct Line {
    u32 begin, end;
    bool own_measures;  // its chains are stretches of the row's own line
  };
  Array<Chain> chains;
  Array<Line> lines;
};

// The items are a shape's of dimension 1.
Strands trace_strands(const Subdivision& map, std::span<const u32> items);

}  // namespace overlace::detail
