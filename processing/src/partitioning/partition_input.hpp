// Fetches what one partition must see from the stored layers.
#pragma once
#include "partitioning/plan.hpp"

namespace overlace::processing {

// Features and keys are numbered anew, in their old order. If the plan has sheets, all but the groups are by
// source, as in SheetInput.
struct PartitionInput {
  struct Numbers {
    std::vector<FeatureIndex> features, keys;  // in the whole layer
    std::vector<std::uint32_t> places;         // of each path in its whole feature
  };
  std::vector<Layer> layers;
  std::vector<std::vector<FeatureIndex>> groups;
  std::vector<detail::LayerContext> contexts;
  std::vector<Numbers> numbers;
  // That the overlay will need, but for crossings.
  std::size_t bytes = 0;
  // Some of the vertices in the extent.
  std::vector<detail::WorkSample> samples;
};

// If the partition needs more than the plan allows, only `bytes` and `samples` are given, and if it needs far
// more, not even those are complete.
PartitionInput fetch_partition(const Plan& plan, const detail::PartitionExtent& extent,
                               const Control& control);

}  // namespace overlace::processing
