#include "relate/chains.hpp"

namespace overlace::detail::relate {

void Chains::clear() {
  chains_.clear();
  tree_.reset();
  bounds_ = {};
  paths_ = shell_ = 0;
}

void Chains::add_path(std::span<const Point> points, PathKind kind, std::int8_t area_side) {
  if (kind == PathKind::shell) shell_ = paths_;
  const std::size_t edges = points.size() - 1;
  if (chains_.empty()) chains_.reserve(edges / Chain::max_edges + 1);
  std::size_t first = 0;
  do {
    const std::size_t last = std::min<std::size_t>(first + Chain::max_edges, edges);
    Box box;
    for (std::size_t i = first; i <= last; ++i) box.add(points[i]);
    bounds_.add(box);
    chains_.push_back({box, &points[first], paths_, shell_, static_cast<std::uint8_t>(last - first), kind,
                       area_side, first == 0, last == edges});
    first = last;
  } while (first < edges);
  ++paths_;
}

void Chains::build_index() {
  if (chains_.size() <= max_scanned) return;
  // Features are prepared side by side, each by one thread.
  Workers alone({.threads = 1});
  tree_ = std::make_unique<PackedTree>(
      chains_.size(), [&](std::size_t i) { return chains_[i].box; }, alone);
}

}  // namespace overlace::detail::relate
