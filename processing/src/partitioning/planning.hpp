// Divides the plane among partitions that each fit in a spilled job's memory.
#pragma once
#include "partitioning/spill.hpp"
#include "request/context.hpp"

namespace overlace::processing {

// Also stores the groups of the options, where the partitions will find them.
Plan plan_partitions(const Spill& spill, const OverlayQuery& query, const OverlayOptions& options,
                     const Context& context);

}  // namespace overlace::processing
