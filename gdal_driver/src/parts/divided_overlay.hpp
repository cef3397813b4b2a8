// An overlay of spilled layers: plans the partitions, has them computed, and gives their rows back in
// batches.
#pragma once
#include "parts/batches.hpp"
#include "parts/spill.hpp"

namespace overlace::driver {

class DividedOverlay {
 public:
  // Of the job's spill. Names the features with remarks in the job's report.
  DividedOverlay(Job& job, const OverlayOptions& options, const Question& question);

  // Calls visit(rows, share before them, share after them) at least once. With `numbers`, the job's sources
  // meanwhile hold the values of just the rows' features, which are renumbered to match; `numbers` then has
  // their old numbers, or nothing for a layer whose values are resident.
  using Numbers = std::vector<std::vector<FeatureIndex>>;
  void for_each_batch(Answer answer, Numbers* numbers,
                      const std::function<void(const Rows&, double, double)>& visit) const;

 private:
  void plan_partitions(const OverlayOptions& options, const Question& question);
  void store_groups(std::size_t layer, std::span<const FeatureIndex> groups) const;
  void record_remarks(std::span<const ResultBlock> blocks) const;

  Job& job_;
  const Spill& spill_;
  Plan plan_;
  std::vector<ResultBlock> blocks_;
};

}  // namespace overlace::driver
