#include "overlaying/computed_overlay.hpp"

#include "overlace/internal/overlay_facts.hpp"
#include "partitioning/spill.hpp"

namespace overlace::processing {

std::unique_ptr<ComputedOverlay> compute_overlay(Inputs inputs, const OverlayOrder& order,
                                                 const Context& context) {
  if (inputs.tables.size() > detail::most_layers)
    throw Failure(code::past_limit, "one overlay takes at most {limit} layers", detail::most_layers);
  if (!inputs.spill) {
    if (std::unique_ptr<ComputedOverlay> whole = overlay_whole(inputs, order, context)) return whole;
    inputs = spill_inputs(std::move(inputs));
  }
  return overlay_in_partitions(std::move(inputs), order, context);
}

}  // namespace overlace::processing
