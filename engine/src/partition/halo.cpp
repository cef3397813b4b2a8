#include "overlace/internal/halo.hpp"

#include <optional>

#include "kernel/packed_tree.hpp"
#include "overlace/internal/boxes.hpp"
#include "partition/margin.hpp"

namespace overlace::detail {
namespace {

// The first round takes the segments near the extent, and how a segment is noded depends on three rounds
// around it. A move needs one round more and is then noded again; the fifth is to spare. See docs/design.md.
constexpr std::size_t rounds_of_noding = 4, rounds_of_moving = 5;

}  // namespace

class Halo::Search {
 public:
  Search(const PartitionExtent& extent, const OverlayOptions& options, std::size_t layers);

  bool may_need(const Box& unscaled) const;
  void visit(std::span<const Point> points, const Box& box, bool closed);
  bool next_round();

 private:
  // All that follows is measured in pixels.
  template <class Test>
  bool any_front(const Box& box, const Test& test) const;
  bool beside(const Segment& line, std::span<const Point> points) const;

  PartitionExtent extent_;
  Grid grid_;
  double margin_;
  std::size_t rounds_left_;
  // The segments that the last round added, those that this round has found, and those of all earlier rounds.
  Array<Segment> front_, found_, known_;
  std::optional<PackedTree> front_tree_;  // none in the first round
};

Halo::Search::Search(const PartitionExtent& extent, const OverlayOptions& options, std::size_t layers)
    : grid_(options.magnitude),
      margin_(std::min(partition_margin(options, layers) / grid_.step(), 0x1p53)),
      rounds_left_(rounds_of_noding - 1 + rounds_of_moving * move_count(options, layers)) {
  extent_ = {grid_.scaled(extent.min), grid_.scaled(extent.max)};
}

// Whether the points all lie on one side of the line, beyond the margin. Rounding errs by a few pixels.
bool Halo::Search::beside(const Segment& line, std::span<const Point> points) const {
  const double dx = line.to.x - line.from.x, dy = line.to.y - line.from.y;
  const double limit = margin_ * (std::abs(dx) + std::abs(dy));
  const auto side = [&](Point p) { return dx * (p.y - line.from.y) - dy * (p.x - line.from.x); };
  return std::ranges::all_of(points, [&](Point p) { return side(p) > limit; }) ||
         std::ranges::all_of(points, [&](Point p) { return side(p) < -limit; });
}

template <class Test>
bool Halo::Search::any_front(const Box& box, const Test& test) const {
  if (!front_tree_) return widened({extent_.min, extent_.max}, margin_).meets(box);
  double limit = 0;
  front_tree_->search([&](const Box& node) { return node.meets(box) ? 0.0 : 1.0; }, limit,
                      [&](u32 segment) { limit = test(front_[segment]) ? -1 : 0; });
  return limit < 0;
}

bool Halo::Search::may_need(const Box& unscaled) const {
  const Box box{grid_.scaled(unscaled.min), grid_.scaled(unscaled.max)};
  const Point corners[] = {box.min, box.max, {box.min.x, box.max.y}, {box.max.x, box.min.y}};
  // The first round took all that lies within the partition's extent.
  if (front_tree_ && extent_.owns(box)) return false;
  return any_front(box, [&](const Segment& front) { return !beside(front, corners); });
}

void Halo::Search::visit(std::span<const Point> points, const Box& box, bool closed) {
  if (rounds_left_ == 0 || extent_.owns(Box{grid_.scaled(box.min), grid_.scaled(box.max)})) return;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Point next = i + 1 < points.size() ? points[i + 1] : points[closed ? 0 : i];
    const Point ends[] = {grid_.scaled(points[i]), grid_.scaled(next)};
    if (extent_.owns(ends[0]) && extent_.owns(ends[1])) continue;
    const Segment segment{std::min(ends[0], ends[1]), std::max(ends[0], ends[1])};
    const auto near = [&](const Segment& front) {
      return !beside(front, ends) && !beside(segment, std::array{front.from, front.to});
    };
    if (any_front(box_around(segment), near)) found_.push_back(segment);
  }
}

bool Halo::Search::next_round() {
  if (rounds_left_-- == 0) return false;
  sort_unique(found_);
  front_.resize(found_.size());
  front_.truncate(
      std::set_difference(found_.begin(), found_.end(), known_.begin(), known_.end(), front_.begin()));
  found_.clear();
  known_.append(front_);
  std::inplace_merge(known_.begin(), known_.end() - front_.size(), known_.end());
  Array<Box> boxes;
  for (const Segment& segment : front_) boxes.push_back(widened(box_around(segment), margin_));
  if (boxes.empty()) return false;
  Workers alone({.threads = 1});
  front_tree_.emplace(boxes, alone);
  return true;
}

Halo::Halo(const PartitionExtent& extent, const OverlayOptions& options, std::size_t layers)
    : search_(std::make_unique<Search>(extent, options, layers)) {}
Halo::~Halo() = default;
bool Halo::may_need(const Box& box) const { return search_->may_need(box); }
void Halo::visit(std::span<const Point> points, const Box& box, bool closed) {
  search_->visit(points, box, closed);
}
bool Halo::next_round() { return search_->next_round(); }

}  // namespace overlace::detail
