#include "overlaying/feature_sizes.hpp"

#include "overlace/internal/parallel.hpp"

namespace overlace::processing {

std::vector<OwnSizes> measure_rows(const Rows& rows, const Ruler& ruler, const Control& control) {
  std::vector<OwnSizes> sizes(rows.size());
  detail::Workers workers(control);
  workers.for_blocks(rows.size(), 256, [&](std::size_t begin, std::size_t end) {
    Layer shape;
    for (std::size_t row = begin; row < end; ++row) {
      shape.clear();
      rows.trace(row, shape);
      sizes[row] = OwnSizes(rows, row, shape, 0, std::cref(ruler));
    }
  });
  return sizes;
}

void FeatureSizes::add(const Rows& pieces, const Ruler& ruler, const Control& control, double sign) {
  const std::vector<OwnSizes> measured = measure_rows(pieces, ruler, control);
  for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
    for (std::size_t layer = 0; layer < sums_.size(); ++layer) {
      std::size_t position = 0;
      for (const FeatureIndex feature : pieces.features(piece, layer)) {
        const Sizes own = measured[piece].of(layer, position++);
        for (std::size_t dimension = 0; dimension < 3; ++dimension) {
          if (own[dimension] == 0) continue;
          std::vector<RepeatableSum>& sums = sums_[layer][dimension];
          if (feature >= sums.size()) sums.resize(feature + 1);
          sums[feature].add(sign * own[dimension]);
        }
      }
    }
  }
}

void FeatureSizes::replace(const Rows& unmerged, const Rows& merged, const Ruler& ruler,
                           const Control& control) {
  const FeatureSizes before = *this;
  add(unmerged, ruler, control, -1);
  add(merged, ruler, control, 1);
  // What rounding leaves when the same area is added and taken away in different pieces.
  constexpr double residue = 0x1p-36;
  for (std::size_t layer = 0; layer < sums_.size(); ++layer) {
    for (FeatureIndex feature = 0; feature < sums_[layer][2].size(); ++feature)
      if ((*this)(layer, feature)[2] < residue * before(layer, feature)[2])
        swallowed_[layer].push_back(feature);
  }
}

Sizes FeatureSizes::operator()(std::size_t layer, FeatureIndex feature) const {
  Sizes sizes{};
  for (std::size_t dimension = 0; dimension < 3; ++dimension)
    if (feature < sums_[layer][dimension].size()) sizes[dimension] = sums_[layer][dimension][feature].value();
  return sizes;
}

}  // namespace overlace::processing
