#include "kernel/packed_tree.hpp"

#include "kernel/hilbert.hpp"

namespace overlace::detail {

PackedTree::PackedTree(std::span<const Box> boxes, Workers& workers) : items_(boxes.size()) {
  Box frame;
  for (const Box& box : boxes) frame.add(box);
  const HilbertCurve curve(frame);
  struct Placed {
    std::uint64_t place;
    u32 item;
  };
  Array<Placed> order(boxes.size());
  workers.for_each(boxes.size(), 1 << 13, [&](std::size_t i) {
    const Box& box = boxes[i];
    order[i] = {curve({box.min.x / 2 + box.max.x / 2, box.min.y / 2 + box.max.y / 2}), static_cast<u32>(i)};
  });
  workers.sort(order, [](const Placed& a, const Placed& b) { return a.place < b.place; });

  boxes_.reserve(boxes.size() + boxes.size() / (fan_out - 1) + 12);
  boxes_.resize(boxes.size());
  workers.for_each(boxes.size(), 1 << 13,
                   [&](std::size_t i) { boxes_[i] = boxes[items_[i] = order[i].item]; });
  level_starts_.push_back(0);
  for (;;) {
    const u32 begin = level_starts_.back(), end = static_cast<u32>(boxes_.size());
    level_starts_.push_back(end);
    if (end - begin <= 1) break;
    for (u32 first = begin; first < end; first += fan_out) {
      Box around;
      for (u32 child = first; child < std::min(end, first + fan_out); ++child) around.add(boxes_[child]);
      boxes_.push_back(around);
    }
  }
}

}  // namespace overlace::detail
