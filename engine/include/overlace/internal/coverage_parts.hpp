// Checking a coverage a part at a time.
//
// Most faults lie within the bounds of their first feature, and are found by the part that owns it. A gap may
// run through any number of parts. Each of them then gives its share of the gap's border, and those are
// joined in the end.
#pragma once
#include "overlace/coverage.hpp"

namespace overlace::detail {

struct PartialFaults {
  CoverageFaults faults;
  // Lines that have a gap, or the outside, on their left.
  CoverageFaults gap_borders;
};

// The layer has the part's own features, all that meet the box around those, and their surroundings. If
// `own` is empty, the layer is the whole map.
PartialFaults check_part(const Layer& layer, const CheckOptions& options, const std::vector<bool>& own);

// The gaps within the borders that all parts gave. The extent is that of the whole map.
CoverageFaults join_gaps(const CoverageFaults& borders, const Box& extent, const Control& control);

}  // namespace overlace::detail
