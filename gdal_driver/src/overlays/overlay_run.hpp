// What all overlay tools do: build the subdivision, check and write rows, and keep the balance.
#pragma once
#include "overlays/attributes.hpp"
#include "parts/question.hpp"

namespace overlace::driver {

// A result's fields, without those of --measure, and how to fill them.
struct RowValues {
  std::vector<Field> fields;
  // Appends a row's cells. The sizes are the ruler's, if --measure or --apportion was given.
  std::function<void(std::size_t row, Cover cover, const Sizes& sizes, Batch& batch)> add;
};

class DividedOverlay;

// Whether the job is done whole or in parts makes no difference to a tool, except that rows come in lots.
class OverlayRun {
 public:
  // Overlays the job's sources, of which the first `carried` give their features to rows and the rest
  // are masks. The sources lose their shapes, unless --verify or --preview needs them.
  OverlayRun(Job& job, std::size_t carried, std::vector<std::vector<FeatureIndex>> groups = {});

  ~OverlayRun();

  // As the options say.
  Selection selection(Operation operation) const;
  Kinds kinds(std::size_t layer) const { return kinds_[layer]; }
  Ruler ruler() const;
  Control measuring() const;
  // With Z and M if a carried layer has them.
  OGRwkbGeometryType with_ordinates(OGRwkbGeometryType flat) const;

  // Finds the rows, and checks them if --verify was given. Once, and before all that follows.
  void find(const Question& question);
  // If the question was with_pieces.
  const FeatureSizes& whole_sizes() const { return whole_sizes_; }
  // At least once. The features of the rows are positions in the job's sources as they are meanwhile.
  void for_each_lot(const std::function<void(const Rows&)>& visit);
  // As `type` if that is given, and otherwise as the multi type of what the rows hold.
  void write(const RowValues& values, OGRwkbGeometryType type = wkbNone);

 private:
  void survey();
  void find_extent();
  void choose_grid();
  void build_whole();
  void check(const Question& question) const;
  void write_lot(const Rows& rows, RowValues values, OGRwkbGeometryType type,
                 std::vector<Sizes>& totals) const;
  void record_balance(std::span<const Sizes> in_result) const;
  Kinds kinds_of(const Rows& rows) const;

  Job& job_;
  std::size_t carried_;
  OverlayOptions options_;
  std::vector<Kinds> kinds_;
  std::vector<Sizes> read_;
  bool has_z_ = false, has_m_ = false;
  Box extent_;
  FeatureSizes whole_sizes_;
  std::optional<Overlay> overlay_;
  Rows rows_;
  std::unique_ptr<DividedOverlay> divided_;
};

}  // namespace overlace::driver
