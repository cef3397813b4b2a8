// A tree of bounding boxes in O(n) space, split like a k-d tree at the items' centres.
#pragma once
#include <array>
#include <functional>

#include "overlace/geometry.hpp"
#include "search/stretch.hpp"

namespace overlace::detail {

// An item's box by its number: finite, and not empty.
using BoxOf = std::function<Box(std::uint32_t)>;

struct BoxTree {
  static constexpr unsigned branches = 4, leaf_size = 16;

  // Unused branches have empty boxes.
  struct Node {
    std::array<Box, branches> boxes;
    std::array<std::uint32_t, branches + 1> starts;
    std::array<std::uint32_t, branches> children;  // 0 for a leaf

    Stretch places(unsigned branch) const { return {starts[branch], starts[branch + 1]}; }
  };

  BoxTree(std::size_t count, const BoxOf& box_of);

  Box bounds;
  std::vector<Node> nodes;           // the root first
  std::vector<std::uint32_t> items;  // by place: those under a branch are consecutive
};

}  // namespace overlace::detail
