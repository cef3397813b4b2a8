#include "search/wide_tree.hpp"

namespace overlace::detail {

WideTree::WideTree(BoxTree tree)
    : bounds(tree.bounds), items(std::move(tree.items)), low_{bounds.min.x / 2, bounds.min.y / 2} {
  const auto scale = [](double side) { return side > 0x1p-900 ? 0x1p30 / side : 0; };
  scale_ = {scale(bounds.max.x / 2 - low_.x), scale(bounds.max.y / 2 - low_.y)};
  std::vector<unsigned> heights(tree.nodes.size(), 1);
  for (std::size_t i = heights.size(); i-- > 0;) {
    for (const std::uint32_t child : tree.nodes[i].children)
      if (child) heights[i] = std::max(heights[i], heights[child] + 1);
  }
  add_node(tree, heights, 0);
  nodes.shrink_to_fit();
}

// Levels are paired from the bottom, where nearly all nodes are.
std::uint32_t WideTree::add_node(const BoxTree& tree, const std::vector<unsigned>& heights,
                                 std::uint32_t narrow) {
  const std::uint32_t index = whole(nodes).end;
  nodes.emplace_back();
  Node node{};
  unsigned lane = 0;
  const auto add_lane = [&](const BoxTree::Node& from, unsigned branch) {
    if (from.boxes[branch].empty()) return;
    const CoarseBox box = coarse(from.boxes[branch]);
    node.min_x[lane] = box.min_x;
    node.min_y[lane] = box.min_y;
    node.max_x[lane] = box.max_x;
    node.max_y[lane] = box.max_y;
    node.children[lane] = from.children[branch] ? add_node(tree, heights, from.children[branch]) : 0;
    node.starts[lane] = from.starts[branch];
    node.starts[lane + 1] = from.starts[branch + 1];
    node.used |= 1U << lane++;
  };
  for (unsigned branch = 0; branch < BoxTree::branches; ++branch) {
    const std::uint32_t child = tree.nodes[narrow].children[branch];
    if (child && heights[child] % 2 == 1) {
      for (unsigned twig = 0; twig < BoxTree::branches; ++twig) add_lane(tree.nodes[child], twig);
    } else {
      add_lane(tree.nodes[narrow], branch);
    }
  }
  nodes[index] = node;
  return index;
}

}  // namespace overlace::detail
