#include "search/box_tree.hpp"
#include "overlace/internal/median_split.hpp"

namespace overlace::detail {
namespace {

class BoxTreeBuilder {
 public:
  BoxTreeBuilder(BoxTree& tree, const BoxOf& box_of) : tree_(tree), box_of_(box_of) {
    entries_.reserve(tree.items.size());
    for (std::uint32_t i = 0; i < tree.items.size(); ++i) {
      const Box box = box_of(i);
      entries_.push_back({{box.min.x / 2 + box.max.x / 2, box.min.y / 2 + box.max.y / 2}, i});
    }
  }

  // Returns the box around the new node.
  Box add_node(Stretch places) {
    const std::size_t index = tree_.nodes.size();
    tree_.nodes.emplace_back();
    const std::uint32_t half = split(places);
    BoxTree::Node node{
        {}, {places.begin, split({places.begin, half}), half, split({half, places.end}), places.end}, {}};
    Box bounds;
    for (unsigned branch = 0; branch < BoxTree::branches; ++branch) {
      const Stretch part = node.places(branch);
      if (part.size() > BoxTree::leaf_size) node.children[branch] = whole(tree_.nodes).end;
      node.boxes[branch] = node.children[branch] ? add_node(part) : add_leaf(part);
      bounds.add(node.boxes[branch]);
    }
    tree_.nodes[index] = node;
    return bounds;
  }

 private:
  struct Entry {
    std::array<double, 2> centre;
    std::uint32_t item;
  };

  Box add_leaf(Stretch places) {
    Box bounds;
    for (std::uint32_t place = places.begin; place < places.end; ++place) {
      tree_.items[place] = entries_[place].item;
      bounds.add(box_of_(entries_[place].item));
    }
    return bounds;
  }

  // Divides the entries across their longer side, and returns where. A sample's mean is several times
  // cheaper than the median, which is needed only where the mean divides them badly.
  std::uint32_t split(Stretch places) {
    if (places.size() <= BoxTree::leaf_size) return places.end;
    Entry* const first = &entries_[places.begin];
    const std::size_t count = places.size(), samples = count < 256 ? 8 : 32;
    Box sampled;
    std::array<double, 2> mean{};
    for (std::size_t i = 0; i < samples; ++i) {
      const auto [x, y] = first[(2 * i + 1) * count / 2 / samples].centre;
      sampled.add(Point{x, y});
      mean = {mean[0] + x, mean[1] + y};
    }
    const std::size_t axis = longer_axis(sampled) == &Point::y ? 1 : 0;
    const double pivot = mean[axis] / static_cast<double>(samples);
    const auto is_low = [&](const Entry& entry) { return entry.centre[axis] < pivot; };
    const auto less = [&](const Entry& a, const Entry& b) {
      return std::pair(a.centre[axis], a.centre[1 - axis]) < std::pair(b.centre[axis], b.centre[1 - axis]);
    };
    return places.begin + static_cast<std::uint32_t>(split_at_pivot(std::span(first, count), is_low, less));
  }

  BoxTree& tree_;
  const BoxOf& box_of_;
  std::vector<Entry> entries_;
};

}  // namespace

BoxTree::BoxTree(std::size_t count, const BoxOf& box_of) : items(count) {
  bounds = BoxTreeBuilder(*this, box_of).add_node(whole(items));
  nodes.shrink_to_fit();
}

}  // namespace overlace::detail
