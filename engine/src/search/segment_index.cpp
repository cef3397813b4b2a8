// A query may take O(log^2 n + k) steps in the tree of boxes. Steps beyond that are waste. Once the
// waste adds up to the cost of the window trees they are built, and take over each query that runs out.
#include <atomic>
#include <bit>
#include <mutex>

#include "search/box_tree.hpp"
#include "search/checks.hpp"
#include "search/segment_relations.hpp"
#include "search/window_trees.hpp"

namespace overlace {
namespace detail {
namespace {

// A step tests one box or segment.
constexpr std::int64_t steps_per_node = BoxTree::branches, steps_per_find = 32;

// What the walks of a BoxTree over segments share.
struct BoxWalk {
  const BoxTree& tree;
  std::span<const Segment> segments;  // rightward, by place
  std::int64_t steps_left;
};

struct WindowWalk : BoxWalk {
  Box window;
  std::vector<std::uint32_t>& found;

  void visit(const BoxTree::Node& node) {
    steps_left -= steps_per_node;
    unsigned met = 0;
    for (unsigned branch = 0; branch < BoxTree::branches; ++branch)
      met |= unsigned{boxes_meet(node.boxes[branch], window)} << branch;
    for (; met && steps_left >= 0; met &= met - 1) {
      const unsigned branch = std::countr_zero(met);
      const Stretch places = node.places(branch);
      if (box_within(node.boxes[branch], window)) {
        take(&tree.items[places.begin], places.size());
      } else if (node.children[branch]) {
        visit(tree.nodes[node.children[branch]]);
      } else {
        scan(places);
      }
    }
  }

  void scan(Stretch places) {
    steps_left -= places.size();
    std::array<std::uint32_t, BoxTree::leaf_size> kept, doubtful;
    std::size_t kept_count = 0, doubtful_count = 0;
    for (std::uint32_t place = places.begin; place < places.end; ++place) {
      const auto [from, to] = segments[place];
      const Box box{{from.x, std::min(from.y, to.y)}, {to.x, std::max(from.y, to.y)}};
      const bool within = box_within(box, window);
      kept[kept_count] = tree.items[place];
      kept_count += within;
      doubtful[doubtful_count] = place;
      doubtful_count += boxes_meet(box, window) != within;
    }
    for (std::size_t i = 0; i < doubtful_count; ++i)
      if (segment_meets(segments[doubtful[i]], window)) kept[kept_count++] = tree.items[doubtful[i]];
    take(kept.data(), kept_count);
  }

  void take(const std::uint32_t* items, std::size_t count) {
    found.insert(found.end(), items, items + count);
    steps_left += steps_per_find * static_cast<std::int64_t>(count);
  }
};

struct RayWalk : BoxWalk {
  Box ray;                                   // upwards, and ending at the top of the lowest segment so far
  std::optional<std::uint32_t> lowest = {};  // a place

  void visit(const BoxTree::Node& node) {
    steps_left -= steps_per_node;
    unsigned met = 0;
    for (unsigned branch = 0; branch < BoxTree::branches; ++branch)
      met |= unsigned{boxes_meet(node.boxes[branch], ray)} << branch;
    // A split by y puts the lower half first, so the ray shortens early.
    for (; met && steps_left >= 0; met &= met - 1) {
      const unsigned branch = std::countr_zero(met);
      if (node.boxes[branch].min.y > ray.max.y) continue;
      if (node.children[branch]) {
        visit(tree.nodes[node.children[branch]]);
      } else {
        scan(node.places(branch));
      }
    }
  }

  void scan(Stretch places) {
    steps_left -= places.size();
    unsigned spanning = 0;
    for (std::uint32_t i = 0; i < places.size(); ++i) {
      const Segment& s = segments[places.begin + i];
      spanning |= static_cast<unsigned>((s.from.x <= ray.min.x) & (ray.min.x < s.to.x)) << i;
    }
    for (; spanning; spanning &= spanning - 1) {
      const std::uint32_t place = places.begin + std::countr_zero(spanning);
      const Segment& s = segments[place];
      if (orient(s.from, s.to, ray.min) > 0) continue;
      if (lowest && !lower_segment(s, place, segments[*lowest], *lowest)) continue;
      lowest = place;
      ray.max.y = std::max(s.from.y, s.to.y);
    }
  }
};

}  // namespace
}  // namespace detail

struct SegmentIndex::Data {
  explicit Data(std::span<const Segment> input)
      : tree(input.size(), [&](std::uint32_t i) { return detail::box_around(input[i]); }) {
    segments.reserve(input.size());
    for (const std::uint32_t item : tree.items) segments.push_back(detail::rightward(input[item]));
    const std::int64_t depth = std::bit_width(input.size());
    allowance = 64 + 2 * depth * depth;
    price = 16 * depth * std::ssize(input);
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

  detail::BoxTree tree;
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
  detail::WindowWalk walk{{data.tree, data.segments, data.allowance}, window, found};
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
  detail::RayWalk walk{{data.tree, data.segments, data.allowance}, ray};
  const detail::WindowTrees* trees = data.run(walk);
  const std::optional<std::uint32_t> place = trees ? trees->above(ray.min) : walk.lowest;
  return place ? std::optional(data.tree.items[*place]) : std::nullopt;
}

}  // namespace overlace
