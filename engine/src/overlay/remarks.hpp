// Names the features that the overlay could not take as they were.
#pragma once
#include "overlace/overlay.hpp"
#include "overlay/labels.hpp"

namespace overlace::detail {

// Both append in order of layer and feature.
void find_repaired(const Dcel& dcel, std::span<const Cover> covers, Workers& workers,
                   std::vector<Remark>& remarks);
void find_vanished(const Dcel& dcel, std::span<const Cover> covers, std::vector<Remark>& remarks);

}  // namespace overlace::detail
