// What the sheets of a partitioned job must know of whole layers: how crowded they are, and their outlines.
// Both come out exactly as for layers in memory, and so do the rows.
#pragma once
#include "partitioning/spill.hpp"
#include "request/context.hpp"

namespace overlace::processing {

// Fills in the plan's crowding, if its query could use sheets.
void survey_stored_layers(const Spill& spill, Plan& plan, const Control& control);

// Makes a layer's outline, stores it beside the layer, and adds samples of it. Returns its overlay_bytes().
std::size_t store_outline(Plan& plan, std::size_t layer, const OverlayOptions& given,
                          std::vector<detail::WorkSample>& samples, const Context& context);

}  // namespace overlace::processing
