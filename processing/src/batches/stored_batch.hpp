// A batch of a job whose inputs are on disk.
#pragma once
#include "batches/batch_job.hpp"

namespace overlace::processing {

class StoredBatch final : public Batch {
 public:
  // The features are of the first input, and ascend.
  StoredBatch(const BatchJob& job, std::span<const StoredFeature> features);

  const Excerpt& own() const override { return own_; }
  Excerpt nearby(std::size_t input, std::span<const Box> windows) const override;
  void for_each_nearby(std::size_t input, std::span<const Box> windows,
                       const std::function<void(const Excerpt&)>& visit) const override;

  // The most memory that one answer of nearby() has needed.
  std::size_t largest_weight() const { return largest_weight_; }

 private:
  // Returns whether those were all that have a shape.
  bool find(std::size_t input, std::span<const Box> windows,
            const std::function<void(const StoredFeature&)>& visit) const;
  Excerpt load(std::size_t input, std::span<const StoredFeature> features, bool is_complete) const;

  const BatchJob& job_;
  Excerpt own_;
  mutable std::size_t largest_weight_ = 0;
};

}  // namespace overlace::processing
