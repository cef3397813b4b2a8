// From the options of an overlay tool to the engine's settings, in the units of the map.
#pragma once
#include "measuring/ruler.hpp"
#include "options/overlay_options.hpp"
#include "overlace/internal/sliver_measure.hpp"
#include "request/inputs.hpp"

namespace overlace::processing {

// What the options say of this operation on so many inputs, but for the sizes below which pieces merge.
Selection selection_for(Operation operation, std::size_t inputs, const Arguments& arguments);

// Whether one of those is a size on the ground, which differs from place to place in the map.
bool merges_by_ground_size(const Arguments& arguments, const Crs& crs);
// Adds those sizes. For sizes on the ground it fills in `measure`, which must outlive the selection.
Selection with_merging(Selection selection, const Arguments& arguments, const Crs& crs, const Ruler& ruler,
                       detail::SliverMeasure& measure);

// The grid, the tolerance and the rounding for inputs within `extent`. Throws UsageError.
OverlayOptions rounding_for(const Arguments& arguments, const Crs& crs, const Box& extent);

// Throws UsageError for options that do not suit each other or the inputs, and warns of those that may not do
// what the user thinks.
void check_overlay_options(const Arguments& arguments, std::span<const Survey> inputs, Notes& notes);

}  // namespace overlace::processing
