#include "search/priority_search.hpp"

#include "search/checks.hpp"

namespace overlace {
namespace detail {

PrioritySearch::PrioritySearch(const std::vector<double>& values) : nodes_(values.size()) {
  for (std::uint32_t i = 0; i < values.size(); ++i) nodes_[i] = {values[i], i, 0};
  arrange(whole(nodes_));
}

void PrioritySearch::arrange(Stretch subtree) {
  if (subtree.size() < 2) return;
  const auto root = nodes_.begin() + subtree.begin++;
  const auto least = std::min_element(root, nodes_.begin() + subtree.end,
                                      [](const Node& a, const Node& b) { return a.value < b.value; });
  std::rotate(root, least, least + 1);
  root->first_on_right = nodes_[subtree.middle()].position;
  arrange({subtree.begin, subtree.middle()});
  arrange({subtree.middle(), subtree.end});
}

}  // namespace detail

struct PrioritySearchTree::Data {
  std::vector<std::uint32_t> by_y;
  std::vector<double> ys;
  detail::PrioritySearch xs;
};

PrioritySearchTree::PrioritySearchTree(std::span<const Point> points) {
  detail::check_items(points);
  Data data{detail::sorted_positions(points.size(), [&](std::uint32_t i) { return points[i].y; })};
  std::vector<double> xs;
  for (const std::uint32_t i : data.by_y) {
    xs.push_back(points[i].x);
    data.ys.push_back(points[i].y);
  }
  data.xs = detail::PrioritySearch(xs);
  data_ = std::make_shared<Data>(std::move(data));
}

void PrioritySearchTree::left_of(double max_x, Interval y, std::vector<std::uint32_t>& found) const {
  if (!detail::check_query({{max_x, y.low}, {max_x, y.high}})) return;
  data_->xs.at_most(max_x, stretch_between(data_->ys, detail::whole(data_->ys), y.low, y.high),
                    [&](std::uint32_t position) { found.push_back(data_->by_y[position]); });
}

}  // namespace overlace
