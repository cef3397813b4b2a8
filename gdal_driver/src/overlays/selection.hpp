#pragma once
#include "overlace/overlay.hpp"
#include "overlays/options.hpp"

namespace overlace::driver {

// All of a tool whose rows are a selection, with the fields of the features that cover them.
void run_selection(Job& job, Operation operation);

template <Operation operation>
void run_operation(Job& job) {
  run_selection(job, operation);
}

}  // namespace overlace::driver
