#include "kernel/packed_tree.hpp"

#include <bit>

#include "overlace/internal/hilbert.hpp"

namespace overlace::detail {

Array<u32> hilbert_order(std::span<const Box> boxes, Workers& workers) {
  Box frame;
  for (const Box& box : boxes) frame.add(box);
  const HilbertCurve curve(frame);
  // As much of the place as fits above the item's number.
  const auto item_bits = std::max(16, static_cast<int>(std::bit_width(boxes.size())));
  Array<std::uint64_t> keys(boxes.size());
  workers.for_each(boxes.size(), 1 << 13, [&](std::size_t i) {
    const Box& box = boxes[i];
    keys[i] = curve({box.min.x / 2 + box.max.x / 2, box.min.y / 2 + box.max.y / 2}) >> (item_bits - 16)
                                                                                           << item_bits |
              i;
  });
  workers.sort(keys, std::less<>());
  Array<u32> order(boxes.size());
  for (std::size_t i = 0; i < keys.size(); ++i)
    order[i] = static_cast<u32>(keys[i] & ((std::uint64_t{1} << item_bits) - 1));
  return order;
}

PackedTree::PackedTree(std::span<const Box> boxes, Workers& workers)
    : PackedTree(
          boxes.size(), [&](std::size_t i) { return boxes[i]; }, workers) {}

PackedTree::PackedTree(std::size_t count, const std::function<Box(std::size_t)>& box_of, Workers& workers) {
  boxes_.reserve(count + count / (fan_out - 1) + 12);
  boxes_.resize(count);
  workers.for_each(count, 1 << 13, [&](std::size_t i) { boxes_[i] = box_of(i); });
  items_ = hilbert_order(boxes_, workers);
  workers.for_each(count, 1 << 13, [&](std::size_t i) { boxes_[i] = box_of(items_[i]); });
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
