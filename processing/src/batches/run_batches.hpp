// Running a tool, in batches if it has plan_batches.
#pragma once
#include "batches/batch_job.hpp"

namespace overlace::processing {

// A tool with plan_batches gets one batch, unless the inputs were spilled.
Result apply_tool(const Tool& tool, Inputs inputs, const Arguments& arguments, const Context& context);

// For a tool that looks at its features in batches, on this machine, and then overlays them. It needs
// MemoryLimit::in_batches. Afterwards the inputs are as they would have been read without that.
using BatchLook = std::function<void(const Batch& batch, const Control& control)>;
void look_in_batches(Inputs& inputs, const Control& control, const BatchLook& look);

// One partition of a job whose BatchJob is in the folder, as a worker of a cluster computes it.
void compute_batches(const std::string& folder, std::size_t partition, const CrsMaker& make_crs,
                     const Control& control);

}  // namespace overlace::processing
