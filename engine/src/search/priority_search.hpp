// A priority search tree (McCreight, 1985) over an array: a heap on its values, a search tree on its
// positions.
#pragma once
#include "search/stretch.hpp"

namespace overlace::detail {

class PrioritySearch {
 public:
  PrioritySearch() = default;
  explicit PrioritySearch(const std::vector<double>& values);

  // Calls report(position) for each value in the stretch that is at most `bound`: O(log n + k).
  template <class Report>
  void at_most(double bound, Stretch among, const Report& report) const {
    if (among.size() > 0) search(whole(nodes_), bound, among, report);
  }

 private:
  // In preorder: a subtree is its least value, then two halves.
  struct Node {
    double value;
    std::uint32_t position, first_on_right;
  };

  void arrange(Stretch subtree);

  template <class Report>
  void search(Stretch subtree, double bound, Stretch among, const Report& report) const {
    if (subtree.size() == 0 || nodes_[subtree.begin].value > bound) return;
    const Node& node = nodes_[subtree.begin++];
    if (among.begin <= node.position && node.position < among.end) report(node.position);
    if (among.begin < node.first_on_right) search({subtree.begin, subtree.middle()}, bound, among, report);
    if (among.end > node.first_on_right) search({subtree.middle(), subtree.end}, bound, among, report);
  }

  std::vector<Node> nodes_;
};

}  // namespace overlace::detail
