// What our own tools need to know of an overlay, beyond its public interface.
#pragma once
#include "overlace/overlay.hpp"

namespace overlace::detail {

inline constexpr std::size_t most_layers = 1000;

// The resolution() of an overlay whose largest coordinate has this magnitude.
double resolution_for(double magnitude);

// The area that the chosen features of an ungrouped layer cover, each counted by itself. For an invalid
// polygon that is its area once repaired. It costs no more than the features' own edges.
double area_as_labelled(const Overlay& overlay, std::size_t layer, const std::vector<bool>& chosen);

// An estimate of the memory that a selection's rows take where layers overlap themselves, beyond that of one
// row in each place. It takes one pass over the subdivision, however many rows there will be.
double row_bytes(const Overlay& overlay, const Selection& selection);

// Whether all layers' paths are so large that most rows would span any cut. Dividing such a map only
// multiplies the fragments of its rows.
bool is_one_pile(const Overlay& overlay);

}  // namespace overlace::detail
