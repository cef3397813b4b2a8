// Computing one partition of a partitioned job. It needs nothing but the job's folder.
#pragma once
#include <string>

#include "overlace/control.hpp"

namespace overlace::processing {

struct Plan;

// The result appears in one step, so a partition may be killed, repeated, or run twice at once. Throws
// Failure, UsageError or Cancelled.
void compute_partition(const Plan& plan, std::size_t partition, const Control& control);
void compute_partition(const std::string& folder, std::size_t partition, const Control& control);

}  // namespace overlace::processing
