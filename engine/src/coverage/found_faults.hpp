// Faults in the order in which they were found.
#pragma once
#include "coverage/outline.hpp"

namespace overlace::detail {

class FoundFaults {
 public:
  // The features may repeat. Returns the layer to whose last feature the fault's paths are to be added.
  Layer& add(Problem problem, std::vector<FeatureIndex> features);
  // With the shape of these faces, which ascend.
  void add_area(Problem problem, std::vector<FeatureIndex> features, const Dcel& dcel,
                std::span<const FaceId> faces);
  void append(FoundFaults more);

  // Calls find(faces, faults) for each region, on several threads.
  template <class Find>
  void add_for_each(const Lists<FaceId>& regions, Workers& workers, const Find& find) {
    constexpr std::size_t grain = 64;
    const std::size_t count = regions.starts.size() - 1;
    std::vector<FoundFaults> blocks(block_count(count, grain));
    workers.for_each(count, grain,
                     [&](std::size_t region) { find(regions[region], blocks[region / grain]); });
    for (FoundFaults& block : blocks) append(std::move(block));
  }

  const CoverageFaults& unordered() const { return found_; }
  // Those whose first feature is wanted. An empty list wants all.
  CoverageFaults in_order(const std::vector<bool>& wanted = {}) const;

 private:
  CoverageFaults found_;
};

}  // namespace overlace::detail
