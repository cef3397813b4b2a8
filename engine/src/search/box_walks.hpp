// Queries on a WideTree over segments. They count their steps, and stop when none are left.
#pragma once
#include <bit>
#include <optional>

#include "kernel/platform.hpp"
#include "search/segment_relations.hpp"
#include "search/wide_tree.hpp"

namespace overlace::detail {

struct BoxWalk {
  // A step is about the time of testing one segment.
  static constexpr std::int64_t steps_per_node = 8, steps_per_find = 32;

  unsigned enter(const WideTree::Node& node) {
    steps_left -= steps_per_node;
    return node.meeting(coarse);
  }

  // Prefetches everything that a child node needs at once, so that the waits for memory overlap.
  void fetch(const WideTree::Node& node, unsigned lane) const {
    const Stretch places = node.places(lane);
    if (node.children[lane]) return fetch_items(&tree.nodes[node.children[lane]], 1);
    prefetch(&tree.items[places.begin]);
    fetch_items(&segments[places.begin], places.size());
  }

  template <class Item>
  static void fetch_items(const Item* first, std::size_t count) {
    for (std::size_t offset = 0; offset < count * sizeof(Item); offset += 64)
      prefetch(reinterpret_cast<const char*>(first) + offset);
  }

  const WideTree& tree;
  std::span<const Segment> segments;  // rightward, by place
  std::int64_t steps_left;
  Box query;  // within the tree's bounds
  CoarseBox coarse = tree.coarse(query);
};

struct WindowWalk : BoxWalk {
  void visit(const WideTree::Node& node) {
    unsigned met = enter(node);
    for (unsigned rest = met; rest; rest &= rest - 1)
      if (!node.within(std::countr_zero(rest), coarse)) fetch(node, std::countr_zero(rest));
    for (; met && steps_left >= 0; met &= met - 1) {
      const unsigned lane = std::countr_zero(met);
      const Stretch places = node.places(lane);
      if (node.within(lane, coarse)) {
        take(&tree.items[places.begin], places.size());
      } else if (node.children[lane]) {
        visit(tree.nodes[node.children[lane]]);
      } else {
        scan(places);
      }
    }
  }

  // Both passes keep or drop a segment without a branch.
  void scan(Stretch places) {
    steps_left -= places.size();
    const Box window = query;
    std::array<std::uint32_t, BoxTree::leaf_size> kept;
    std::size_t near = 0, met = 0;
    for (std::uint32_t place = places.begin; place < places.end; ++place) {
      const auto [from, to] = segments[place];
      kept[near] = place;
      near += boxes_meet({{from.x, std::min(from.y, to.y)}, {to.x, std::max(from.y, to.y)}}, window);
    }
    for (std::size_t i = 0; i < near; ++i) {
      const std::uint32_t place = kept[i];
      kept[met] = tree.items[place];
      met += line_meets(segments[place], window);
    }
    if (met > 0) take(kept.data(), met);
  }

  void take(const std::uint32_t* items, std::size_t count) {
    found.insert(found.end(), items, items + count);
    steps_left += steps_per_find * static_cast<std::int64_t>(count);
  }

  std::vector<std::uint32_t>& found;
};

// The query is an upward ray. It is cut short at the top of the lowest segment so far.
struct RayWalk : BoxWalk {
  void visit(const WideTree::Node& node) {
    // The children are visited from the lowest up, and the next one is prefetched meanwhile.
    unsigned met = enter(node);
    for (unsigned next = take_lowest(node, met); next != WideTree::lanes && steps_left >= 0;) {
      const unsigned lane = next;
      if (node.min_y[lane] > coarse.max_y) return;
      next = take_lowest(node, met);
      if (node.children[lane]) {
        visit(tree.nodes[node.children[lane]]);
      } else {
        scan(node.places(lane));
      }
    }
  }

  unsigned take_lowest(const WideTree::Node& node, unsigned& lanes) const {
    std::uint64_t lowest_key = ~std::uint64_t{0};
    for (unsigned rest = lanes; rest; rest &= rest - 1) {
      const unsigned lane = std::countr_zero(rest);
      lowest_key =
          std::min(lowest_key, static_cast<std::uint64_t>(node.min_y[lane]) * WideTree::lanes + lane);
    }
    if (lowest_key / WideTree::lanes > static_cast<std::uint64_t>(coarse.max_y)) return WideTree::lanes;
    const unsigned lane = lowest_key % WideTree::lanes;
    lanes ^= 1U << lane;
    fetch(node, lane);
    return lane;
  }

  void scan(Stretch places) {
    steps_left -= places.size();
    const Point start = query.min;
    unsigned spanning = 0;
    for (std::uint32_t i = 0; i < places.size(); ++i) {
      const Segment& s = segments[places.begin + i];
      spanning |= static_cast<unsigned>((s.from.x <= start.x) & (start.x < s.to.x)) << i;
    }
    for (; spanning; spanning &= spanning - 1) {
      const std::uint32_t place = places.begin + std::countr_zero(spanning);
      const Segment& s = segments[place];
      if (orient(s.from, s.to, start) > 0) continue;
      if (lowest && !lower_segment(s, place, segments[*lowest], *lowest)) continue;
      lowest = place;
      coarse.max_y = tree.coarse_y(std::max(s.from.y, s.to.y));
    }
  }

  std::optional<std::uint32_t> lowest = {};  // a place
};

}  // namespace overlace::detail
