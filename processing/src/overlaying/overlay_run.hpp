// What all overlay tools do alike: check the shared options, have the overlay computed, and measure it.
#pragma once
#include "overlace/internal/sliver_measure.hpp"
#include "overlaying/computed_overlay.hpp"

namespace overlace::processing {

// What one tool asks for.
struct OverlayTask {
  // The inputs that give their features to rows. Those after them are masks.
  std::size_t carried;
  OverlayQuery query;
  // As in OverlayOptions.
  std::vector<std::vector<FeatureIndex>> groups = {};
};

class OverlayRun {
 public:
  OverlayRun(Inputs inputs, OverlayTask task, const Arguments& arguments, const Context& context);

  const OverlayOutcome& outcome() const { return overlay_->outcome(); }
  const Table& table(std::size_t input) const { return outcome().tables[input]; }
  // Visits at least one batch.
  void for_each_batch(const RowBatchVisitor& visit) const;

  // Of the inputs that give their features to rows.
  std::span<const Survey> carried() const { return carried_; }
  // Those of the rows. An empty result gets the lowest kind among the inputs, as an intersection would.
  Kinds kinds() const;
  // The type that holds any of the rows.
  WkbType row_type() const;
  // With Z and M if a carried input has them.
  GeometryType with_ordinates(WkbType flat) const;

  // In the plane, unless an option asks for sizes or the query is with_pieces.
  const Ruler& ruler() const { return ruler_; }
  // Only if the query is with_pieces.
  const FeatureSizes& whole_sizes() const { return whole_sizes_; }

 private:
  Notes& notes_;
  std::vector<Survey> carried_;
  bool keeps_points_single_ = false;
  Ruler ruler_;
  std::unique_ptr<detail::SliverMeasure> sliver_measure_ = std::make_unique<detail::SliverMeasure>();
  mutable bool has_warned_of_distortion_ = false;
  std::unique_ptr<ComputedOverlay> overlay_;
  FeatureSizes whole_sizes_;
};

}  // namespace overlace::processing
