// Cutting single features, without an overlay of their layer.
#pragma once
#include "overlace/geometry.hpp"

namespace overlace {

// Adds a feature to `out` with what lies in the boxes, which must not meet each other. An edge is cut at
// the same point in every shape that has it.
void cut_to_boxes(const Layer& layer, FeatureIndex feature, std::span<const Box> boxes, Layer& out);

// Adds the ground that the rings of a layer's one feature cover to the last feature of `out`, as valid
// polygons. Edges that run out and back cancel.
void add_dissolved(const Layer& rings, Layer& out);

// Replaces boxes that meet by the box around them, until none do.
void merge_boxes(std::vector<Box>& boxes);

}  // namespace overlace
