// A static R-tree, packed along a Hilbert curve (Kamel and Faloutsos, 1993). Boost's has no search
// that prunes by an arbitrary cost, and takes several times as long to build.
#pragma once
#include <array>
#include <bit>

#include "kernel/array.hpp"
#include "overlace/geometry.hpp"
#include "overlace/internal/parallel.hpp"

namespace overlace::detail {

// The boxes' numbers, in the order of their centres along the curve.
Array<u32> hilbert_order(std::span<const Box> boxes, Workers& workers);

class PackedTree {
 public:
  PackedTree(std::span<const Box> boxes, Workers& workers);
  // For boxes that are cheap to work out: they are asked for twice, and held only once.
  PackedTree(std::size_t count, const std::function<Box(std::size_t)>& box_of, Workers& workers);

  // Visits the items whose boxes cost no more than `limit`, trying cheaper boxes first. A box must not
  // cost less than one around it. Either function may lower the limit.
  template <class Cost, class Visit>
  void search(const Cost& cost, const double& limit, const Visit& visit) const {
    struct Pending {
      double cost;
      u32 level, index;
    };
    std::array<Pending, fan_out * 12> stack;  // NOLINT: filled as it is used
    Pending* top = stack.data();
    if (!items_.empty()) *top++ = {cost(boxes_.back()), static_cast<u32>(level_starts_.size() - 2), 0};
    while (top != stack.data()) {
      const Pending node = *--top;
      if (!(node.cost <= limit)) continue;
      if (node.level == 0) {
        visit(items_[node.index]);
        continue;
      }
      const u32 base = level_starts_[node.level - 1], count = level_starts_[node.level] - base;
      Pending* const bottom = top;
      for (u32 child = node.index * fan_out; child < std::min(count, (node.index + 1) * fan_out); ++child) {
        const double price = cost(boxes_[base + child]);
        if (!(price <= limit)) continue;
        Pending* place = top++;
        for (; place != bottom && place[-1].cost < price; --place) *place = place[-1];
        *place = {price, node.level - 1, child};
      }
    }
  }

  // Visits the items whose boxes pass a test that every box around them passes too.
  template <class Test, class Visit>
  void filter(const Test& test, const Visit& visit) const {
    if (!items_.empty()) filter_level(level_starts_.size() - 2, 0, test, visit);
  }

 private:
  static constexpr u32 fan_out = 8;

  // Tests a node's children together, which leaves fewer branches to guess.
  template <class Test, class Visit>
  void filter_level(std::size_t level, u32 first, const Test& test, const Visit& visit) const {
    const u32 begin = level_starts_[level] + first;
    unsigned passed = 0;
    for (u32 i = std::min(fan_out, level_starts_[level + 1] - begin); i-- > 0;)
      passed = 2 * passed + test(boxes_[begin + i]);
    for (; passed; passed &= passed - 1) {
      const u32 index = first + static_cast<u32>(std::countr_zero(passed));
      if (level == 0) {
        visit(items_[index]);
      } else {
        filter_level(level - 1, index * fan_out, test, visit);
      }
    }
  }

  Array<Box> boxes_;  // level by level, the items' first
  Array<u32> level_starts_, items_;
};

}  // namespace overlace::detail
