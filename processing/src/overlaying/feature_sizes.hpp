// The sizes of an overlay's rows, and of the whole features that were cut into them.
#pragma once
#include "measuring/ruler.hpp"
#include "overlace/internal/own_sizes.hpp"

namespace overlace::processing {

std::vector<OwnSizes> measure_rows(const Rows& rows, const Ruler& ruler, const Control& control);

// The sizes of whole features, or groups, as sums over the pieces into which the overlay cuts them.
// Shares of these add up to one, whatever rounding, repair or merging do to the pieces.
class FeatureSizes {
 public:
  explicit FeatureSizes(std::size_t layers = 0) : sums_(layers), swallowed_(layers) {}

  // Some or all of the rows of OverlayQuery::pieces().
  void add(const Rows& pieces, const Ruler& ruler, const Control& control) { add(pieces, ruler, control, 1); }
  // Takes some pieces away again, and adds those that merging slivers made of them.
  void replace(const Rows& unmerged, const Rows& merged, const Ruler& ruler, const Control& control);

  Sizes operator()(std::size_t layer, FeatureIndex feature) const;
  // The features that replace() left with no area.
  std::span<const FeatureIndex> swallowed(std::size_t layer) const { return swallowed_[layer]; }

 private:
  void add(const Rows& pieces, const Ruler& ruler, const Control& control, double sign);

  std::vector<std::array<std::vector<RepeatableSum>, 3>> sums_;  // by layer, dimension and feature
  std::vector<std::vector<FeatureIndex>> swallowed_;
};

}  // namespace overlace::processing
