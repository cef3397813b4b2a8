// The tools whose rows are a selection from an overlay, with the fields of the features that cover them.
#pragma once
#include "options/overlay_options.hpp"
#include "request/tool.hpp"

namespace overlace::processing {

Result select_rows(Operation operation, Inputs inputs, const Arguments& arguments, const Context& context);

template <Operation operation>
Result run_operation(Inputs inputs, const Arguments& arguments, const Context& context) {
  return select_rows(operation, std::move(inputs), arguments, context);
}

// For a tool whose rows carry the fields of all inputs.
std::vector<Option> selection_options();
// For one whose further inputs are masks.
std::vector<Option> mask_options();

}  // namespace overlace::processing
