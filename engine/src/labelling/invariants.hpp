// What labelling promises to the selections. Builds without NDEBUG assert it.
#pragma once
#include "labelling/labels.hpp"

namespace overlace::detail {

// Nothing covers the outer face, and the number of features that cover a place changes across an edge only
// by those that have a ring along it. The walk crosses few edges, so this tests its result at all the others.
bool labels_change_only_at_borders(const Dcel& dcel, std::span<const Cover> covers);

}  // namespace overlace::detail
