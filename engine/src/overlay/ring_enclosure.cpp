// One walk around a ring serves all the points in its box: each edge is tested against those level with it.
#include "overlay/ring_enclosure.hpp"

#include <numeric>

#include "overlace/internal/boxes.hpp"
#include "overlace/internal/predicates.hpp"

namespace overlace::detail {

EnclosureSearch::EnclosureSearch(std::span<const Point> points, std::size_t steps, Workers& workers)
    : points_(points), steps_left_(static_cast<std::int64_t>(steps)), odd_(points.size(), 0) {
  if (points.size() > 4) {
    tree_.emplace(
        points.size(),
        [&](std::size_t i) {
          return Box{points[i], points[i]};
        },
        workers);
    return;
  }
  candidates_.resize(points.size());
  std::iota(candidates_.begin(), candidates_.end(), 0);
  std::ranges::sort(candidates_, {}, [&](u32 point) { return points_[point].y; });
}

void EnclosureSearch::choose_candidates(std::span<const Point> ring) {
  Box box;
  for (const Point point : ring) box.add(point);
  candidates_.clear();
  const auto meets = [&](const Box& node) {
    --steps_left_;
    return boxes_meet(node, box);
  };
  tree_->filter(meets, [&](u32 point) { candidates_.push_back(point); });
  std::ranges::sort(candidates_, {}, [&](u32 point) { return points_[point].y; });
}

std::span<const u32> EnclosureSearch::inside(std::span<const Point> ring) {
  inside_.clear();
  if (tree_) choose_candidates(ring);
  if (candidates_.empty()) return {};
  // The candidates before `level` are those no higher than the vertex that the walk has reached.
  const u32 *const first = candidates_.begin(), *const end = candidates_.end();
  const u32* level = std::partition_point(first, end, [&](u32 p) { return points_[p].y <= ring[0].y; });
  for (std::size_t i = 1; i < ring.size() && !gave_up(); ++i) {
    const Point from = ring[i - 1], to = ring[i];
    for (; level != end && points_[*level].y <= to.y; ++level, --steps_left_)
      odd_[*level] ^= orient(from, to, points_[*level]) > 0;
    for (; level != first && points_[level[-1]].y > to.y; --level, --steps_left_)
      odd_[level[-1]] ^= orient(to, from, points_[level[-1]]) > 0;
  }
  for (const u32 point : candidates_)
    if (std::exchange(odd_[point], 0)) inside_.push_back(point);
  return inside_;
}

}  // namespace overlace::detail
