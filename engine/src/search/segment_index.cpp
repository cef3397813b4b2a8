// A query may take O(log^2 n + k) steps in the tree of boxes. Steps beyond that are waste. Once the
// waste adds up to the cost of the window trees they are built, and take over each query that runs out.
#include <atomic>
#include <bit>
#include <mutex>

#include "search/box_walks.hpp"
#include "search/checks.hpp"
#include "search/window_trees.hpp"

namespace overlace {

struct SegmentIndex::Data {
  explicit Data(std::span<const Segment> input)
      : tree({input.size(), [&](std::uint32_t i) { return detail::box_around(input[i]); }}) {
    segments.reserve(input.size());
    for (const std::uint32_t item : tree.items) segments.push_back(detail::rightward(input[item]));
    const std::int64_t depth = std::bit_width(input.size());
    allowance = 64 + 2 * depth * depth;
    price = 32 * depth * std::ssize(input);
  }

  // Returns null if the walk got to its end, and otherwise the trees that must answer instead.
  template <class Walk>
  const detail::WindowTrees* run(Walk& walk) const {
    const detail::WindowTrees* const trees = ready.load(std::memory_order_acquire);
    const std::int64_t credit = trees ? 0 : std::int64_t{1} << 60;
    walk.steps_left += credit;
    walk.visit(tree.nodes[0]);
    const std::int64_t overrun = credit - walk.steps_left;
    if (overrun <= 0) return nullptr;
    if (!trees && (waste += overrun) > price) std::call_once(building, [&] { build_trees(); });
    return trees;
  }

  void build_trees() const {
    try {
      ready.store(&window_trees.emplace(segments), std::memory_order_release);
    } catch (const std::invalid_argument&) {
      ready.store(nullptr);  // Segments cross, so the boxes go on answering.
    }
  }

  detail::WideTree tree;
  std::vector<Segment> segments;  // rightward, by place in the tree
  std::int64_t allowance, price;
  mutable std::atomic<std::int64_t> waste = 0;
  mutable std::once_flag building;
  mutable std::optional<detail::WindowTrees> window_trees;
  mutable std::atomic<const detail::WindowTrees*> ready = nullptr;
};

SegmentIndex::SegmentIndex(std::span<const Segment> segments) {
  detail::check_items(segments);
  data_ = std::make_shared<Data>(segments);
}

void SegmentIndex::window(const Box& box, std::vector<std::uint32_t>& found) const {
  detail::check_query(box);
  const Data& data = *data_;
  const Box window = detail::common_box(box, data.tree.bounds);
  if (window.empty()) return;
  const std::size_t earlier = found.size();
  detail::WindowWalk walk{{data.tree, data.segments, data.allowance, window}, found};
  if (const detail::WindowTrees* trees = data.run(walk)) {
    found.resize(earlier);
    trees->window(window, found);
    for (std::size_t i = earlier; i < found.size(); ++i) found[i] = data.tree.items[found[i]];
  }
}

std::optional<std::uint32_t> SegmentIndex::above(Point point) const {
  detail::check_query({point, point});
  const Data& data = *data_;
  const Box ray = detail::common_box({point, {point.x, HUGE_VAL}}, data.tree.bounds);
  if (ray.empty()) return {};
  detail::RayWalk walk{{data.tree, data.segments, data.allowance, ray}};
  const detail::WindowTrees* trees = data.run(walk);
  const std::optional<std::uint32_t> place = trees ? trees->above(ray.min) : walk.lowest;
  return place ? std::optional(data.tree.items[*place]) : std::nullopt;
}

}  // namespace overlace
