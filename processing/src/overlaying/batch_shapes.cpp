#include "overlaying/batch_shapes.hpp"

#include <algorithm>

#include "overlace/internal/parallel.hpp"
#include "overlace/internal/progress.hpp"
#include "overlace/internal/undirected_lines.hpp"

namespace overlace::processing {
namespace {

void add_paths_of(const Shape& part, Layer& out) {
  for (std::size_t i = part.first; i < part.end; ++i) out.add_path(part.layer.path(part.feature, i));
}

}  // namespace

BatchShapes::BatchShapes(const Rows& rows, const ShapeStyle& style, DroppedPieces& dropped,
                         const Control& control)
    : rows_(rows), style_(style) {
  if (style_.dropped) find_small_pieces(dropped, control);
  if (style_.exploded) explode(control);
}

// The rows that stay are traced again later, which is cheaper than holding them all.
void BatchShapes::find_small_pieces(DroppedPieces& dropped, const Control& control) {
  constexpr std::size_t grain = 256;
  std::vector<std::uint8_t> stays(rows_.size());
  std::mutex mutex;
  detail::Workers(control).for_blocks(rows_.size(), grain, [&](std::size_t begin, std::size_t end) {
    Layer whole;
    for (std::size_t row = begin; row < end; ++row) {
      whole.clear();
      trace_whole(row, whole);
      for_each_part({whole, 0}, [&](const Shape& part) {
        if (!style_.dropped->is_small(part)) return void(stays[row] = 1);
        const double area = style_.dropped->area_of(part);
        const std::lock_guard lock(mutex);
        small_.emplace_back(row, part.first);
        dropped.area.add(area);
      });
    }
  });
  dropped.count += small_.size();
  std::ranges::sort(small_);
  owners_.emplace();
  for (std::size_t row = 0; row < stays.size(); ++row)
    if (stays[row]) owners_->push_back(row);
}

void BatchShapes::explode(const Control& control) {
  std::vector<std::size_t> owners;
  Layer whole;
  for (std::size_t shape = 0; shape < size(); ++shape) {
    if (shape % 1024 == 0) report_progress(control, 0);
    whole.clear();
    trace_kept(row(shape), whole);
    for_each_part({whole, 0}, [&](const Shape& part) {
      parts_.add_feature();
      add_paths_of(part, parts_);
      owners.push_back(row(shape));
    });
  }
  owners_ = std::move(owners);
}

void BatchShapes::trace(std::size_t shape, Layer& out) const {
  if (!style_.exploded) return trace_kept(row(shape), out);
  out.add_feature(parts_, static_cast<FeatureIndex>(shape));
}

void BatchShapes::trace_whole(std::size_t row, Layer& out) const {
  if (!style_.undirected) return rows_.trace(row, out);
  Layer directed;
  rows_.trace(row, directed);
  add_with_joined_lines(directed, 0, out);
}

void BatchShapes::trace_kept(std::size_t row, Layer& out) const {
  auto next = std::ranges::lower_bound(small_, std::pair(row, std::size_t{0}));
  if (next == small_.end() || next->first != row) return trace_whole(row, out);
  Layer whole;
  trace_whole(row, whole);
  out.add_feature();
  for_each_part({whole, 0}, [&](const Shape& part) {
    next != small_.end() && *next == std::pair(row, part.first) ? void(++next) : add_paths_of(part, out);
  });
}

}  // namespace overlace::processing
