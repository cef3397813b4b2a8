#include "batches/batch.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "overlace/internal/boxes.hpp"

namespace overlace::processing {

FeatureIndex Excerpt::row_of(FeatureIndex number) const {
  if (!numbers) return number;
  return static_cast<FeatureIndex>(std::ranges::lower_bound(*numbers, number) - numbers->begin());
}

std::vector<Box> windows_around(const Layer& shapes, double margin) {
  std::vector<Box> windows;
  for (FeatureIndex feature = 0; feature < shapes.size(); ++feature)
    if (shapes.path_count(feature) > 0) windows.push_back(detail::widened(shapes.bounds(feature), margin));
  return windows;
}

void BatchFindings::add(const BatchFindings& more) {
  sums.resize(std::max(sums.size(), more.sums.size()));
  for (std::size_t i = 0; i < more.sums.size(); ++i) sums[i] += more.sums[i];
  maxima.resize(std::max(maxima.size(), more.maxima.size()), -HUGE_VAL);
  for (std::size_t i = 0; i < more.maxima.size(); ++i) maxima[i] = std::max(maxima[i], more.maxima[i]);
  ids.resize(std::max(ids.size(), more.ids.size()));
  for (std::size_t i = 0; i < more.ids.size(); ++i)
    ids[i].insert(ids[i].end(), more.ids[i].begin(), more.ids[i].end());
}

BatchRows row_for_each(const Batch& batch, decltype(RowSource::fill) fill, BatchFindings findings) {
  std::vector<FeatureIndex> features(batch.own().table->size());
  std::iota(features.begin(), features.end(), 0);
  return {{features.size(), std::move(fill)}, std::move(features), std::move(findings)};
}

}  // namespace overlace::processing
