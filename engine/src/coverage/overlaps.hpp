// Who gets the faces that several features claim.
#pragma once
#include "coverage/claims.hpp"
#include "overlace/coverage.hpp"

namespace overlace::detail {

// Gives an owner to each contested face that goes whole to one feature. The faces that stay contested form
// narrow regions.
void award_overlaps(const Claims& claims, OverlapRule rule, const Metric& metric, Owners& owners,
                    Workers& workers);

// Where an overlap borders on a void, nobody lies beyond to claim it. Such sides go to the owners of the
// sides before and after them, half to each, so that the border of what was covered stays.
void claim_bare_sides(const Claims& claims, RegionOutline& outline);

}  // namespace overlace::detail
