// A BoxTree repacked for single queries, whose time goes to waiting for memory: two levels make one
// node, and boxes become integers that a compiler compares several at a time.
#pragma once
#include "search/box_tree.hpp"

namespace overlace::detail {

// A box on a coarse grid. Rounding keeps order, so boxes that meet still meet, and a box that is
// strictly inside another on the grid is inside it.
struct CoarseBox {
  std::int32_t min_x, min_y, max_x, max_y;
};

class WideTree {
 public:
  static constexpr unsigned lanes = BoxTree::branches * BoxTree::branches;

  struct alignas(64) Node {
    std::array<std::int32_t, lanes> min_x, min_y, max_x, max_y;
    std::array<std::uint32_t, lanes> children;  // 0 for a leaf
    std::array<std::uint32_t, lanes + 1> starts;
    unsigned used = 0;

    Stretch places(unsigned lane) const { return {starts[lane], starts[lane + 1]}; }

    // A bit for each lane.
    unsigned meeting(CoarseBox box) const {
      unsigned missed = 0;
      for (unsigned i = 0; i < lanes; ++i) {
        const int gaps =
            (box.max_x - min_x[i]) | (box.max_y - min_y[i]) | (max_x[i] - box.min_x) | (max_y[i] - box.min_y);
        missed |= (gaps >> 31) & lane_bits[i];
      }
      return used & ~missed;
    }

    bool within(unsigned lane, CoarseBox box) const {
      return ((box.min_x - min_x[lane]) & (box.min_y - min_y[lane]) & (max_x[lane] - box.max_x) &
              (max_y[lane] - box.max_y)) < 0;
    }
  };

  explicit WideTree(BoxTree tree);

  // Of what lies within the bounds.
  std::int32_t coarse_y(double y) const { return static_cast<std::int32_t>((y / 2 - low_.y) * scale_.y); }
  CoarseBox coarse(const Box& box) const {
    return {coarse_x(box.min.x), coarse_y(box.min.y), coarse_x(box.max.x), coarse_y(box.max.y)};
  }

  Box bounds;
  std::vector<Node> nodes;  // the root first
  std::vector<std::uint32_t> items;

 private:
  static constexpr std::array<unsigned, lanes> lane_bits = [] {
    std::array<unsigned, lanes> bits{};
    for (unsigned i = 0; i < lanes; ++i) bits[i] = 1U << i;
    return bits;
  }();

  std::int32_t coarse_x(double x) const { return static_cast<std::int32_t>((x / 2 - low_.x) * scale_.x); }
  std::uint32_t add_node(const BoxTree& tree, const std::vector<unsigned>& heights, std::uint32_t narrow);

  Point low_, scale_;  // of halved coordinates, so that no difference overflows
};

}  // namespace overlace::detail
