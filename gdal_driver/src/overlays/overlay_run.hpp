// What all overlay tools do: build the subdivision, check and write rows, and keep the balance.
#pragma once
#include "overlays/attributes.hpp"
#include "verify/verify.hpp"

namespace overlace::driver {

// A result's fields, without those of --measure, and how to fill them.
struct RowValues {
  std::vector<Field> fields;
  // Appends a row's cells. The sizes are the ruler's, if --measure or --apportion was given.
  std::function<void(std::size_t row, Cover cover, const Sizes& sizes, Batch& batch)> add;
};

class OverlayRun {
 public:
  // Overlays the job's sources, of which the first `carried` give their features to rows and the rest
  // are masks. The sources lose their shapes, unless --verify or --preview needs them.
  OverlayRun(Job& job, std::size_t carried, std::vector<std::vector<FeatureIndex>> groups = {});

  const Overlay& overlay() const { return *overlay_; }
  // As the options say.
  Selection selection(Operation operation) const;
  Kinds kinds(std::size_t layer) const { return kinds_[layer]; }
  Ruler ruler() const;
  // For the step that follows the building, and for the one after that.
  Control selecting() const;
  Control measuring() const;
  // With Z and M if a carried layer has them.
  OGRwkbGeometryType with_ordinates(OGRwkbGeometryType flat) const;

  // If --verify was given.
  void check(const Rows& rows, Claim::Subject subject, const Selection& selection = {}) const;
  // As `type` if that is given, and otherwise as the multi type of what the rows hold.
  void write(const Rows& rows, RowValues values, OGRwkbGeometryType type = wkbNone) const;

 private:
  void survey();
  void record_balance(std::span<const Sizes> in_result) const;
  Kinds kinds_of(const Rows& rows) const;

  Job& job_;
  std::size_t carried_;
  OverlayOptions options_;
  std::vector<Kinds> kinds_;
  std::vector<Sizes> read_;
  bool has_z_ = false, has_m_ = false;
  Box extent_;
  std::optional<Overlay> overlay_;
};

}  // namespace overlace::driver
