// What the tools for coverages share: a batch's own features among their neighbours.
#pragma once
#include "batches/batch.hpp"
#include "overlace/overlay.hpp"

namespace overlace::processing {

// Some features of the first input, which include all of the batch's own that have a shape.
class Surroundings {
 public:
  Surroundings(const Batch& batch, std::span<const Box> windows);

  const Excerpt& excerpt() const { return excerpt_; }
  const Layer& shapes() const { return excerpt_.table->shapes; }
  // A feature's position in Batch::own(), if it is there.
  std::optional<FeatureIndex> own(FeatureIndex feature) const { return own_[feature]; }

  // Findings with the remarks on the batch's own features, and on those of a second layer.
  BatchFindings findings_of(std::span<const Remark> remarks, const Table* second = nullptr) const;
  // The batch's own features with new shapes. The layer has one for each feature of the surroundings.
  BatchRows rows_with(const Batch& batch, Layer new_shapes, BatchFindings findings) const;

 private:
  Excerpt excerpt_;
  std::vector<std::optional<FeatureIndex>> own_;
  std::vector<std::int64_t> empty_ids_;
};

// Of the findings that Surroundings gave.
Account account_of_remarks(const BatchFindings& findings);

// With this as their magnitude, the overlays of all batches round alike.
double magnitude_of_inputs(const Inputs& inputs);
// Around each own feature, a box that holds all that rounding could bring into touch with it.
std::vector<Box> touching_windows(const Batch& batch, double magnitude);
// Boxes that hold all of the two inputs that snapping could make matter to the own features.
std::vector<Box> snapping_windows(const Batch& batch, double magnitude, double snap);

}  // namespace overlace::processing
