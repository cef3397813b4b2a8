// Dividing groups into the sets of features that hang together.
#pragma once
#include "batches/batch.hpp"
#include "table/groups.hpp"

namespace overlace::processing {

// Of the first input, whose features meet if they are no further apart than `distance`. The sets are numbered
// in the order of their first features. It uses look_in_batches(), so the inputs are then fit for an overlay.
Groups connected_groups(Inputs& inputs, const Groups& groups, double distance, const Control& control);

}  // namespace overlace::processing
