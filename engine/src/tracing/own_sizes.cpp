#include "overlace/internal/own_sizes.hpp"

#include <map>

#include "kernel/sorted_items.hpp"
#include "selection/row_set.hpp"

namespace overlace {
namespace {

Sizes size_of_segment(Segment segment, const OwnSizes::Measure& measure) {
  if (segment.from == segment.to) return {1, 0, 0};
  Layer line;
  line.add_feature();
  line.add_path({PathKind::line, std::array{segment.from, segment.to}});
  return measure(line, 0);
}

}  // namespace

OwnSizes::OwnSizes(const Rows& rows, std::size_t row, const Layer& shapes, FeatureIndex shape,
                   const Measure& measure)
    : drawn_(measure(shapes, shape)) {
  const std::vector<Weight> weights = detail::Access::row_set(rows).weights(row);
  std::map<std::pair<std::size_t, std::size_t>, Sizes> sums;
  const auto weigh = [&](Point a, Point b) {
    const Segment segment{std::min(a, b), std::max(a, b)};
    for (const Weight& weight : detail::items_with(weights, segment, &Weight::segment))
      add_sizes(sums[{weight.layer, weight.position}], size_of_segment(segment, measure), weight.factor - 1);
  };
  for (std::size_t i = 0; i < shapes.path_count(shape); ++i) {
    const Path path = shapes.path(shape, i);
    if (path.kind >= PathKind::shell) continue;
    if (path.kind == PathKind::point || is_vertical(path)) {
      vertical_lines_ += path.kind == PathKind::line;
      weigh(path.points[0], path.points[0]);
    }
    for (std::size_t at = 1; at < path.points.size() && !weights.empty(); ++at)
      if (path.points[at - 1] != path.points[at]) weigh(path.points[at - 1], path.points[at]);
  }
  for (const auto& [feature, sizes] : sums) surpluses_.push_back({feature, sizes});
}

Sizes OwnSizes::of(std::size_t layer, std::size_t position) const {
  Sizes sizes = drawn_;
  sizes[0] += vertical_lines_;
  const std::pair feature(layer, position);
  for (const Surplus& surplus : detail::items_with(surpluses_, feature, &Surplus::feature))
    add_sizes(sizes, surplus.sizes);
  return sizes;
}

Sizes OwnSizes::total(std::size_t layer, std::size_t count) const {
  Sizes sizes{};
  add_sizes(sizes, drawn_, static_cast<double>(count));
  for (const Surplus& surplus : surpluses_)
    if (surplus.feature.first == layer) add_sizes(sizes, surplus.sizes);
  return sizes;
}

}  // namespace overlace
