#include "overlays/ledger.hpp"

#include <algorithm>

#include "overlace/internal/overlay_facts.hpp"
#include "overlace/internal/progress.hpp"
#include "parts/spill.hpp"

namespace overlace::driver {

Ledger::Ledger(Job& job, std::size_t carried) : job_(job), read_(carried), in_result_(carried) {
  for (std::size_t layer = 0; layer < carried; ++layer) {
    const Layer& shapes = job.sources[layer].shapes;
    for (FeatureIndex feature = 0; feature < shapes.size(); ++feature)
      add_sizes(read_[layer], planar_sizes(shapes, feature));
    if (job.spill) read_[layer] = job.spill->layers[layer].sizes;
  }
}

void Ledger::measure_repairs(const Overlay& overlay, std::span<const Layer> layers,
                             const OverlayOptions& options) {
  // Otherwise the overlay no longer knows a feature's own shape, and the invalid ones need one of their own.
  const bool knows_shapes = options.groups.empty() && options.grid == 0 && options.tolerance == 0;
  for (std::size_t layer = 0; layer < read_.size(); ++layer) {
    std::vector<bool> repaired(layers[layer].size());
    Layer invalid;
    for (const Remark& remark : overlay.remarks()) {
      if (remark.layer != layer || remark.kind != Remark::Kind::repaired) continue;
      repaired[remark.feature] = true;
      read_[layer][2] -= planar_sizes(layers[layer], remark.feature)[2];
      if (!knows_shapes) invalid.add_feature(layers[layer], remark.feature);
    }
    if (knows_shapes) read_[layer][2] += detail::area_as_labelled(overlay, layer, repaired);
    if (invalid.size() == 0) continue;
    const Overlay alone({&invalid, 1}, {.control = share_of(options.control, 1, 1)});
    read_[layer][2] += detail::area_as_labelled(alone, 0, std::vector(invalid.size(), true));
  }
}

void Ledger::post(std::span<const Sizes> in_rows) {
  const std::lock_guard lock(posting_);
  for (std::size_t layer = 0; layer < in_rows.size(); ++layer) add_sizes(in_result_[layer], in_rows[layer]);
}

void Ledger::record(std::span<const Kinds> kinds) const {
  for (std::size_t layer = 0; layer < read_.size(); ++layer) {
    for (const int dimension : {2, 1, 0}) {
      if (!includes(kinds[layer], kind_of_dimension(dimension))) continue;
      job_.report.inputs[layer].balances.push_back(
          {dimension, read_[layer][dimension], in_result_[layer][dimension]});
    }
  }
}

}  // namespace overlace::driver
