// How much of each of its features a row holds.
//
// A line may run over a stretch twice, and a multipoint may repeat a point. Where features coincide, a row
// draws the place as often as its leading feature is there, which need not be as often as the others are. So
// the size of the row is not always the size of each feature in it.
#pragma once
#include <functional>

#include "overlace/internal/sizes.hpp"
#include "overlace/overlay.hpp"

namespace overlace {

// Each time that a row draws this segment, it stands for `factor` passes of one of the row's features.
struct Weight {
  Segment segment;                // from its smaller end; a point has both ends equal
  std::uint32_t layer, position;  // the feature's place in Rows::features()
  double factor;
  friend auto operator<=>(const Weight&, const Weight&) = default;
};

class OwnSizes {
 public:
  using Measure = std::function<Sizes(const Layer&, FeatureIndex)>;

  OwnSizes() = default;
  // The shape is the row as traced, or one of its parts.
  OwnSizes(const Rows& rows, std::size_t row, const Layer& shapes, FeatureIndex shape,
           const Measure& measure);

  // The size of the shape itself.
  const Sizes& drawn() const { return drawn_; }
  // The size of the feature at this position in Rows::features(). A vertical line has no length to share
  // out, so here it counts as a point.
  Sizes of(std::size_t layer, std::size_t position) const;
  // The sum over the `count` features that the row has in a layer.
  Sizes total(std::size_t layer, std::size_t count) const;

 private:
  // What a feature has more than the shape. It is negative if the feature has less.
  struct Surplus {
    std::pair<std::size_t, std::size_t> feature;  // its layer and position
    Sizes sizes;
  };

  Sizes drawn_{};
  double vertical_lines_ = 0;
  std::vector<Surplus> surpluses_;  // ascending, and nearly always empty
};

}  // namespace overlace
