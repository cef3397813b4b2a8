#include "tools/borders/surroundings.hpp"

#include <algorithm>

#include "overlace/internal/box_index.hpp"
#include "overlace/internal/boxes.hpp"
#include "overlace/internal/halo.hpp"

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

BatchRows Surroundings::rows_with(const Batch& batch, Layer new_shapes, BatchFindings findings) const {
  const SharedTable table = batch.own().table;
  std::vector<std::optional<FeatureIndex>> shape_of(table->size());
  for (FeatureIndex feature = 0; feature < own_.size(); ++feature)
    if (const std::optional<FeatureIndex> row = own_[feature]) shape_of[*row] = feature;
  const auto layer = std::make_shared<const Layer>(std::move(new_shapes));
  auto fill = [table, layer, shape_of = std::move(shape_of)](std::size_t begin, std::size_t end,
                                                             RowBuffer& out) {
    for (std::size_t row = begin; row < end; ++row) {
      const std::optional<FeatureIndex> shape = shape_of[row];
      shape ? out.shapes.add_feature(*layer, *shape) : out.shapes.add_feature();
      out.ids.push_back(table->ids[row]);
      out.add_values(*table, row);
    }
  };
  return row_for_each(batch, std::move(fill), std::move(findings));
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

// A segment that comes near is bent by what lies around it all along its length.
std::vector<Box> snapping_windows(const Batch& batch, double magnitude, double snap) {
  if (batch.is_whole() || snap == 0) return touching_windows(batch, magnitude);
  const double margin = detail::snap_influence * snap + 0x1p-40 * magnitude;
  const std::vector<Box> inner = windows_around(batch.own().table->shapes, margin);
  const detail::BoxIndex index(inner);
  std::vector<Box> windows = inner;
  const auto add_segments = [&](const Excerpt& portion) {
    const Layer& shapes = portion.table->shapes;
    for (FeatureIndex feature = 0; feature < shapes.size(); ++feature) {
      Box reached;
      for (std::size_t path = 0; path < shapes.path_count(feature); ++path) {
        const std::span<const Point> points = shapes.path(feature, path).points;
        for (std::size_t i = 1; i < points.size(); ++i)
          if (const Box box = detail::box_around({points[i - 1], points[i]}); index.any_meets(box))
            reached.add(box);
      }
      if (!reached.empty()) windows.push_back(detail::widened(reached, margin));
    }
  };
  for (const std::size_t input : {0, 1}) batch.for_each_nearby(input, inner, add_segments);
  return windows;
}

}  // namespace overlace::processing
