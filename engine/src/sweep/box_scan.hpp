// Finds boxes that meet by scanning them in order of x, sixteen at a time. On the few thousand short
// segments of an ordinary tile this is many times faster than the sweep; elsewhere it gives up.
#pragma once
#include "kernel/array.hpp"
#include "sweep/tiles.hpp"

namespace overlace::detail {

// Rounded outwards to 15 bits.
struct SmallBox {
  std::int16_t min_x, min_y, max_x, max_y;
};

// Maps a tile's pixels to small coordinates, keeping their order.
class BoxShrinker {
 public:
  // Scans run along the frame's longer side, where fewer boxes overlap.
  explicit BoxShrinker(const PixelBox& frame)
      : low_(frame.min),
        shift_x_(shift_for(frame.max.x - frame.min.x)),
        shift_y_(shift_for(frame.max.y - frame.min.y)),
        transposed_(frame.max.y - frame.min.y > frame.max.x - frame.min.x) {}

  SmallBox operator()(Pixel min, Pixel max) const {
    const SmallBox box{shrink(min.x - low_.x, shift_x_), shrink(min.y - low_.y, shift_y_),
                       shrink(max.x - low_.x, shift_x_), shrink(max.y - low_.y, shift_y_)};
    return transposed_ ? SmallBox{box.min_y, box.min_x, box.max_y, box.max_x} : box;
  }

 private:
  static int shift_for(std::int64_t extent) {
    return static_cast<int>(
        std::bit_width(static_cast<std::uint64_t>(std::max<std::int64_t>(extent, 0)) >> 15));
  }
  static std::int16_t shrink(std::int64_t offset, int shift) {
    return static_cast<std::int16_t>(std::clamp<std::int64_t>(offset >> shift, 0, 0x7fff));
  }

  Pixel low_;
  int shift_x_, shift_y_;
  bool transposed_;
};

class BoxScan {
 public:
  void index(std::span<const SmallBox> boxes) {
    const std::size_t count = boxes.size(), stride = count + lanes;
    shift_ = std::max(0, 15 - static_cast<int>(std::bit_width(count)));
    by_x_ = Lists<u32>((0x7fff >> shift_) + 1, [&](const auto& add) {
      for (u32 i = 0; i < count; ++i) add(bucket(boxes[i].min_x), i);
    });
    columns_.resize(4 * stride);
    std::int16_t *min_x = columns_.data(), *min_y = min_x + stride, *max_x = min_y + stride,
                 *max_y = max_x + stride;
    for (std::size_t at = 0; at < stride; ++at) {
      const SmallBox box = at < count ? boxes[by_x_.items[at]] : SmallBox{0, 0, -1, -1};
      min_x[at] = box.min_x;
      min_y[at] = box.min_y;
      max_x[at] = box.max_x;
      max_y[at] = box.max_y;
    }
    sorted_ = {min_x, min_y, max_x, max_y};
  }

  // Calls visit(i, j) once for each two boxes that meet. Each step costs one unit of the budget;
  // returns false, with the work unfinished, when that runs out.
  template <class Visit>
  bool for_pairs(std::int64_t& budget, const Visit& visit) const {
    for (std::size_t at = 0; at < by_x_.items.size() && budget > 0; ++at) {
      const SmallBox box{sorted_.min_x[at], sorted_.min_y[at], sorted_.max_x[at], sorted_.max_y[at]};
      scan(at + 1, box, budget, [&, first = by_x_.items[at]](u32 second) { visit(first, second); });
    }
    return budget > 0;
  }

  // Calls visit(i) for each indexed box that meets this one. Indexed boxes must be single points.
  template <class Visit>
  void for_points_in(SmallBox box, std::int64_t& budget, const Visit& visit) const {
    scan(by_x_.starts[bucket(box.min_x)], box, budget, visit);
  }

 private:
  static constexpr std::size_t lanes = 16;

  std::size_t bucket(std::int16_t x) const { return static_cast<std::size_t>(x >> shift_); }

  template <class Visit>
  void scan(std::size_t at, SmallBox box, std::int64_t& budget, const Visit& visit) const {
    for (const std::size_t end = by_x_.starts[bucket(box.max_x) + 1]; at < end; at += lanes, --budget) {
      const BoxColumns some{sorted_.min_x + at, sorted_.min_y + at, sorted_.max_x + at, sorted_.max_y + at};
      for (unsigned hits = meeting_boxes(some, box.min_x, box.min_y, box.max_x, box.max_y); hits;
           hits &= hits - 1) {
        visit(by_x_.items[at + static_cast<std::size_t>(std::countr_zero(hits))]);
        --budget;
      }
    }
  }

  Lists<u32> by_x_;
  Array<std::int16_t> columns_;
  BoxColumns sorted_{};
  int shift_ = 0;
};

}  // namespace overlace::detail
