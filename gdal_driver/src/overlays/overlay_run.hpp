// Answers an overlay tool's question: whole if that fits in memory, and otherwise in parts.
#pragma once
#include "overlays/ledger.hpp"
#include "overlays/measure.hpp"
#include "parts/question.hpp"

namespace overlace::driver {

class DividedOverlay;

// Whether the job is done whole or in parts makes no difference to a tool, except that rows come in lots.
class OverlayRun {
 public:
  // Overlays the job's sources, of which the first `carried` give their features to rows and the rest
  // are masks. Finds the rows, and checks them if --verify was given. The sources lose their shapes, unless
  // --verify or --preview needs them.
  OverlayRun(Job& job, std::size_t carried, const Question& question,
             std::vector<std::vector<FeatureIndex>> groups = {});
  ~OverlayRun();

  // At least once. The features of the rows are positions in the job's sources as they are meanwhile.
  void for_each_lot(const std::function<void(const Rows&)>& visit);
  // If the question was with_pieces.
  const FeatureSizes& whole_sizes() const { return whole_sizes_; }
  // Likewise: the layer's features that --min-area or --min-width merged wholly into neighbours.
  std::vector<FeatureIndex> swallowed(std::size_t layer) const;

  std::span<const Kinds> carried_kinds() const { return carried_kinds_; }
  // Whether no row can have several points. Lines and polygons can be cut into parts, but a point cannot.
  bool keeps_points_single() const { return keeps_points_single_; }
  // With Z and M if a carried layer has them.
  OGRwkbGeometryType with_ordinates(OGRwkbGeometryType flat) const;
  Ruler ruler() const;
  Control measuring() const;
  Ledger& ledger() { return ledger_; }

 private:
  void survey(std::size_t carried);
  bool has_only_single_points() const;
  void find_extent();
  void choose_grid();
  void build_whole();
  bool rows_call_for_parts(std::size_t room) const;
  void name_merged_away();
  void select_whole();
  void measure_features();

  Job& job_;
  Question question_;
  OverlayOptions options_;
  std::vector<Kinds> carried_kinds_;
  bool has_z_ = false, has_m_ = false, keeps_points_single_ = false;
  Box extent_;
  Ledger ledger_;
  FeatureSizes whole_sizes_;
  std::optional<FeatureSizes> sizes_before_merging_;
  std::optional<Overlay> overlay_;
  Rows rows_;
  std::unique_ptr<DividedOverlay> divided_;
};

}  // namespace overlace::driver
