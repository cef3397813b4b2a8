#include "tools/borders/surroundings.hpp"

#include <algorithm>

namespace overlace::processing {
namespace {

// The findings have a list of ids for each layer and kind of remark.
constexpr std::size_t remark_kinds = static_cast<std::size_t>(Remark::Kind::lost_part) + 1;

std::size_t list_for(std::size_t layer, Remark::Kind kind) {
  return layer * remark_kinds + static_cast<std::size_t>(kind);
}

}  // namespace

Surroundings::Surroundings(const Batch& batch, std::span<const Box> windows)
    : excerpt_(batch.nearby(0, windows)), own_(excerpt_.table->size()) {
  const Excerpt& own = batch.own();
  for (FeatureIndex feature = 0; feature < own.table->size(); ++feature) {
    if (own.table->shapes.path_count(feature) == 0) {
      empty_ids_.push_back(own.table->ids[feature]);
    } else {
      own_[excerpt_.row_of(own.number(feature))] = feature;
    }
  }
}

BatchFindings Surroundings::findings_of(std::span<const Remark> remarks, const Table* second) const {
  BatchFindings findings;
  findings.ids.resize((second ? 2 : 1) * remark_kinds);
  findings.ids[list_for(0, Remark::Kind::empty)] = empty_ids_;
  for (const auto& [kind, layer, feature] : remarks) {
    if (kind == Remark::Kind::empty || (layer == 0 && !own_[feature])) continue;
    findings.ids[list_for(layer, kind)].push_back((layer == 0 ? *excerpt_.table : *second).ids[feature]);
  }
  return findings;
}

Account account_of_remarks(const BatchFindings& findings) {
  Account account;
  for (std::size_t list = 0; list < findings.ids.size(); ++list) {
    const Remark remark{static_cast<Remark::Kind>(list % remark_kinds), list / remark_kinds, 0};
    for (const std::int64_t id : findings.ids[list]) account.input(remark.layer).record(remark, id);
  }
  return account;
}

double magnitude_of_inputs(const Inputs& inputs) {
  Box extent;
  for (std::size_t input = 0; input < inputs.tables.size(); ++input) extent.add(inputs.survey(input).extent);
  return extent.empty() ? 0 : std::max({-extent.min.x, -extent.min.y, extent.max.x, extent.max.y});
}

std::vector<Box> touching_windows(const Batch& batch, double magnitude) {
  if (batch.is_whole()) return {};
  return windows_around(batch.own().table->shapes, 0x1p-40 * magnitude);
}

}  // namespace overlace::processing
