// A layered range tree (Willard, 1978; Lueker, 1978). Nodes halve the points by x and list them by y.
// One binary search at the root is enough, because a place in a node's list leads to the same place
// in its children's: the number of earlier points that go left, kept as a bit per point.
#include <bit>

#include "search/checks.hpp"
#include "search/stretch.hpp"

namespace overlace {

using detail::Stretch;

struct RangeTree::Data {
  static constexpr std::uint32_t leaf_size = 16;

  struct Bridges {
    std::uint32_t goes_left = 0;  // a bit for each of 32 points
    std::uint32_t earlier = 0;    // the bits set before these
  };

  // The lists of all nodes of one depth, side by side. Points are named by their rank in x.
  struct Level {
    std::vector<std::uint32_t> ranks;
    std::vector<Bridges> bridges;

    std::uint32_t going_left_before(std::uint32_t place) const {
      const Bridges& word = bridges[place / 32];
      return word.earlier + std::popcount(word.goes_left & ((1U << place % 32) - 1));
    }
  };

  void fill_children(std::size_t depth, Stretch node) {
    if (depth + 1 == levels.size()) return;
    std::uint32_t left = node.begin, right = node.middle();
    for (std::uint32_t place = node.begin; place < node.end; ++place) {
      const std::uint32_t rank = levels[depth].ranks[place];
      const bool goes_left = rank < node.middle();
      levels[depth].bridges[place / 32].goes_left |= std::uint32_t{goes_left} << place % 32;
      levels[depth + 1].ranks[goes_left ? left++ : right++] = rank;
    }
    fill_children(depth + 1, {node.begin, node.middle()});
    fill_children(depth + 1, {node.middle(), node.end});
  }

  // `listed` is the part of the node's list within the query's y; `wanted` are the ranks within its x.
  template <class Take>
  void search(std::size_t depth, Stretch node, Stretch listed, Stretch wanted, const Take& take) const {
    if (listed.size() == 0 || node.end <= wanted.begin || wanted.end <= node.begin) return;
    const Level& level = levels[depth];
    const std::span<const std::uint32_t> ranks(level.ranks.data() + listed.begin, listed.size());
    if (wanted.begin <= node.begin && node.end <= wanted.end) return take(ranks);
    if (depth + 1 == levels.size()) {
      for (const std::uint32_t& rank : ranks)
        if (wanted.begin <= rank && rank < wanted.end) take(std::span(&rank, 1));
      return;
    }
    const std::uint32_t base = level.going_left_before(node.begin), middle = node.middle();
    const std::uint32_t first = node.begin + level.going_left_before(listed.begin) - base;
    const std::uint32_t last = node.begin + level.going_left_before(listed.end) - base;
    search(depth + 1, {node.begin, middle}, {first, last}, wanted, take);
    search(depth + 1, {middle, node.end}, {middle + listed.begin - first, middle + listed.end - last}, wanted,
           take);
  }

  template <class Take>
  void search(const Box& box, const Take& take) const {
    if (!detail::check_query(box)) return;
    const Stretch all = detail::whole(xs);
    search(0, all, stretch_between(ys, all, box.min.y, box.max.y),
           stretch_between(xs, all, box.min.x, box.max.x), take);
  }

  std::vector<std::uint32_t> by_x;
  std::vector<double> xs, ys;  // each ascending
  std::vector<Level> levels;
};

RangeTree::RangeTree(std::span<const Point> points) {
  detail::check_items(points);
  const std::size_t count = points.size();
  Data data{detail::sorted_positions(count, [&](std::uint32_t i) { return points[i].x; }),
            std::vector<double>(count), std::vector<double>(count)};
  data.levels.assign(std::bit_width(count / Data::leaf_size) + 1,
                     {std::vector<std::uint32_t>(count), std::vector<Data::Bridges>(count / 32 + 1)});
  const auto y_of_rank = [&](std::uint32_t rank) { return points[data.by_x[rank]].y; };
  data.levels[0].ranks = detail::sorted_positions(count, y_of_rank);
  for (std::size_t i = 0; i < count; ++i) {
    data.xs[i] = points[data.by_x[i]].x;
    data.ys[i] = y_of_rank(data.levels[0].ranks[i]);
  }
  data.fill_children(0, detail::whole(points));
  for (Data::Level& level : data.levels) {
    for (std::size_t i = 1; i < level.bridges.size(); ++i)
      level.bridges[i].earlier = level.bridges[i - 1].earlier + std::popcount(level.bridges[i - 1].goes_left);
  }
  data_ = std::make_shared<Data>(std::move(data));
}

void RangeTree::window(const Box& box, std::vector<std::uint32_t>& found) const {
  data_->search(box, [&](std::span<const std::uint32_t> ranks) {
    for (const std::uint32_t rank : ranks) found.push_back(data_->by_x[rank]);
  });
}

std::size_t RangeTree::count(const Box& box) const {
  std::size_t count = 0;
  data_->search(box, [&](std::span<const std::uint32_t> ranks) { count += ranks.size(); });
  return count;
}

}  // namespace overlace
