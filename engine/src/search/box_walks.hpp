// Queries on a WideTree over segments. They count their steps, and stop when none are left.
#pragma once
#include <bit>
#include <optional>

#include "kernel/prefetch.hpp"
#include "search/segment_relations.hpp"
#include "search/wide_tree.hpp"

namespace overlace::detail {

struct BoxWalk {
  // A step is about the time of testing one segment.
  static constexpr std::int64_t steps_per_node = 8, steps_per_find = 32;

  // The lanes that meet the query. Their memory is asked for at once, so that the waits overlap.
  unsigned enter(const WideTree::Node& node, unsigned most_fetched) {
    steps_left -= steps_per_node;
    const unsigned met = node.meeting(coarse);
    for (unsigned rest = met; rest && most_fetched > 0; rest &= rest - 1, --most_fetched) {
      const unsigned lane = std::countr_zero(rest);
      if (node.children[lane]) {
        fetch<sizeof(WideTree::Node)>(&tree.nodes[node.children[lane]]);
        continue;
      }
      const Stretch places = node.places(lane);
      prefetch(&tree.items[places.begin]);
      for (std::uint32_t i = 0; i < BoxTree::leaf_size; i += 2)
        prefetch(&segments[std::min(places.begin + i, places.end - 1)]);
    }
    return met;
  }

  template <std::size_t Bytes>
  static void fetch(const void* start) {
    for (std::size_t offset = 0; offset < Bytes; offset += 64)
      prefetch(static_cast<const char*>(start) + offset);
  }

  const WideTree& tree;
  std::span<const Segment> segments;  // rightward, by place
  std::int64_t steps_left;
  Box query;  // within the tree's bounds
  CoarseBox coarse = tree.coarse(query);
};

struct WindowWalk : BoxWalk {
  void visit(const WideTree::Node& node) {
    for (unsigned met = enter(node, 6); met && steps_left >= 0; met &= met - 1) {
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

  // Sorts the segments into found and doubtful without a branch.
  void scan(Stretch places) {
    steps_left -= places.size();
    std::array<std::uint32_t, BoxTree::leaf_size> kept, doubtful;
    std::size_t kept_count = 0, doubtful_count = 0;
    for (std::uint32_t place = places.begin; place < places.end; ++place) {
      const auto [from, to] = segments[place];
      const Box box{{from.x, std::min(from.y, to.y)}, {to.x, std::max(from.y, to.y)}};
      const bool within = box_within(box, query);
      kept[kept_count] = tree.items[place];
      kept_count += within;
      doubtful[doubtful_count] = place;
      doubtful_count += boxes_meet(box, query) != within;
    }
    for (std::size_t i = 0; i < doubtful_count; ++i) {
      kept[kept_count] = tree.items[doubtful[i]];
      kept_count += segment_meets(segments[doubtful[i]], query);
    }
    take(kept.data(), kept_count);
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
    for (unsigned met = enter(node, 4); met && steps_left >= 0;) {
      unsigned lane = std::countr_zero(met);
      for (unsigned rest = met & (met - 1); rest; rest &= rest - 1) {
        const unsigned other = std::countr_zero(rest);
        lane = node.min_y[other] < node.min_y[lane] ? other : lane;
      }
      if (node.min_y[lane] > coarse.max_y) return;
      met ^= 1U << lane;
      if (node.children[lane]) {
        visit(tree.nodes[node.children[lane]]);
      } else {
        scan(node.places(lane));
      }
    }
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
