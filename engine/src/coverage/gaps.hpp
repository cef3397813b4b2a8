// The gaps of a coverage, as faults.
#pragma once
#include "coverage/claims.hpp"
#include "coverage/found_faults.hpp"

namespace overlace::detail {

// Adds each gap that has only `own` features around it to `found`. Of the others, it adds the borders to
// `borders`. With `only_narrow`, the gaps are just what cleaning would divide.
void find_gaps(const Claims& claims, const Metric& metric, bool only_narrow, const std::vector<bool>& own,
               Workers& workers, FoundFaults& found, FoundFaults& borders);

}  // namespace overlace::detail
