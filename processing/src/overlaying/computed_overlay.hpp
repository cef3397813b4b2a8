// The answer to an overlay query. Whether it was computed whole or in partitions shows only in that the rows
// of the latter come in several batches.
#pragma once
#include "overlaying/feature_sizes.hpp"
#include "partitioning/overlay_query.hpp"
#include "request/account.hpp"
#include "request/context.hpp"
#include "request/inputs.hpp"

namespace overlace::processing {

// Valid only while it is being visited.
struct RowBatch {
  const Rows& rows;
  // By layer, the ids and values of the rows' features.
  std::vector<const Table*> tables;
  // By layer: if that table holds only some of the input's features, their positions in the input.
  std::vector<std::vector<FeatureIndex>> positions;
  // The share of the whole result that comes before this batch, and up to its end.
  double from = 0, to = 1;

  FeatureIndex in_input(std::size_t layer, FeatureIndex feature) const {
    return positions[layer].empty() ? feature : positions[layer][feature];
  }
};
using RowBatchVisitor = std::function<void(const RowBatch&)>;

// All that decides an overlay's rows, beside its inputs.
struct OverlayOrder {
  // The inputs that give their features to rows. Those after them are masks.
  std::size_t carried;
  OverlayQuery query;
  OverlayOptions options;
  bool verify = false;
};

// What is known of an overlay once it is computed.
struct OverlayOutcome {
  // Without shapes. If the job was partitioned, only the tables that a tool groups by fields have values.
  std::vector<Table> tables;
  // Of the rows.
  Kinds kinds = Kinds::none;
  // By carried layer, the sizes of its features in the plane.
  std::vector<Sizes> read;
  // Without balances.
  Account account;
};

class ComputedOverlay {
 public:
  virtual ~ComputedOverlay() = default;

  virtual const OverlayOutcome& outcome() const = 0;
  // Visits at least one batch.
  virtual void for_each_batch(const RowBatchVisitor& visit) const = 0;
  // Only if the query was with_pieces.
  virtual FeatureSizes measure_features(const Ruler& ruler, const Control& control) const = 0;
};

// Whole if the map, its crossings and its rows fit in the inputs' memory limit, and otherwise in partitions.
std::unique_ptr<ComputedOverlay> compute_overlay(Inputs inputs, const OverlayOrder& order,
                                                 const Context& context);

// The two ways. The first gives null if the job does not fit, and then leaves the inputs as they were.
std::unique_ptr<ComputedOverlay> overlay_whole(Inputs& inputs, const OverlayOrder& order,
                                               const Context& context);
std::unique_ptr<ComputedOverlay> overlay_in_partitions(Inputs spilled, const OverlayOrder& order,
                                                       const Context& context);

}  // namespace overlace::processing
