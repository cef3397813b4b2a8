// Finds boxes that meet by scanning them in order of x, sixteen at a time. On the few thousand short
// segments of an ordinary tile this is many times faster than the sweep; elsewhere it gives up.
#pragma once
#include "kernel/array.hpp"
#include "noding/box_lanes.hpp"
#include "noding/tiles.hpp"

namespace overlace::detail {

// Maps a tile's pixels to small coordinates, keeping their order.
class BoxShrinker {
 public:
  // Scans run along the frame's longer side, where fewer boxes overlap.
  explicit BoxShrinker(const PixelBox& frame)
      : along_(frame.max.y - frame.min.y > frame.max.x - frame.min.x ? &Pixel::y : &Pixel::x, frame),
        across_(along_.axis == &Pixel::x ? &Pixel::y : &Pixel::x, frame) {}

  // The box around two pixels.
  void operator()(const Pixel& a, const Pixel& b, std::int64_t margin, SmallBox& box) const {
    along_.span(a, b, margin, box.min_x, box.max_x);
    across_.span(a, b, margin, box.min_y, box.max_y);
  }

 private:
  struct Scale {
    std::int64_t Pixel::*axis;
    std::int64_t low;
    int shift;

    Scale(std::int64_t Pixel::*chosen, const PixelBox& frame) : axis(chosen), low(frame.min.*axis) {
      const auto extent = static_cast<std::uint64_t>(std::max<std::int64_t>(frame.max.*axis - low, 0));
      shift = static_cast<int>(std::bit_width(extent >> 15));
    }
    std::int16_t shrink(std::int64_t value) const {
      return static_cast<std::int16_t>(
          std::min<std::int64_t>(std::max<std::int64_t>((value - low) >> shift, 0), 0x7fff));
    }
    void span(const Pixel& a, const Pixel& b, std::int64_t margin, std::int16_t& min,
              std::int16_t& max) const {
      const std::int64_t p = a.*axis, q = b.*axis, smaller = std::min(p, q);
      min = shrink(smaller - margin);
      max = shrink(p + q - smaller + margin);
    }
  };

  Scale along_, across_;
};

class BoxScan {
 public:
  // The boxes must outlive the scans.
  void index(std::span<const SmallBox> boxes) {
    boxes_ = boxes;
    const std::size_t count = boxes.size(), stride = count + box_lanes;
    shift_ = std::max(0, 16 - static_cast<int>(std::bit_width(count | 1)));
    by_x_ = Lists<u32>(bucket(0x7fff) + 1, [&](const auto& add) {
      for (u32 i = 0; i < count; ++i) add(bucket(boxes[i].min_x), i);
    });
    cells_.resize(6 * stride);
    sorted_ = {cells_.data(), stride};
    for (std::size_t at = 0; at < count; ++at) sorted_.set(at, boxes[by_x_.items[at]]);
    for (std::size_t column = 0; column < 6; ++column)
      std::fill_n(cells_.data() + column * stride + count, box_lanes, -1);
  }

  // Calls visit(i, j) once for each two boxes that meet. Each step costs one unit of the budget;
  // returns false, with the work unfinished, when that runs out.
  template <class Visit>
  bool for_pairs(std::int64_t& budget, const Visit& visit) const {
    for (std::size_t at = 0; at < by_x_.items.size() && budget > 0; ++at)
      scan(at + 1, boxes_[by_x_.items[at]], budget, [&](u32 second) { visit(by_x_.items[at], second); });
    return budget > 0;
  }

  // Calls visit(i) for each indexed box that meets this one.
  template <class Visit>
  void for_boxes_meeting(const SmallBox& box, std::int64_t& budget, const Visit& visit) const {
    scan(0, box, budget, visit);
  }
  // The same, faster, where the indexed boxes are single points.
  template <class Visit>
  void for_points_in(const SmallBox& box, std::int64_t& budget, const Visit& visit) const {
    scan(by_x_.starts[bucket(box.min_x)], box, budget, visit);
  }

 private:
  std::size_t bucket(std::int16_t x) const { return static_cast<std::size_t>(x >> shift_); }

  // The first sixteen boxes are tested even if none can match, which costs less than a mispredicted branch.
  template <class Visit>
  void scan(std::size_t at, const SmallBox& box, std::int64_t& budget, const Visit& visit) const {
    const std::size_t end = by_x_.starts[bucket(box.max_x) + 1];
    budget -= static_cast<std::int64_t>((end + box_lanes - at) / box_lanes);
    const BoxProbe probe(box);
    do {
      for (unsigned hits = probe.meeting(sorted_, at); hits; hits &= hits - 1) {
        visit(by_x_.items[at + static_cast<std::size_t>(std::countr_zero(hits))]);
        --budget;
      }
      at += box_lanes;
    } while (at < end);
  }

  std::span<const SmallBox> boxes_;
  Lists<u32> by_x_;
  Array<std::int16_t> cells_;
  BoxColumns sorted_{};
  int shift_ = 0;
};

}  // namespace overlace::detail
