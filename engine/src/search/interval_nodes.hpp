// The skeleton of an interval tree (Edelsbrunner, 1980). Each interval belongs to the first node,
// from the root, whose centre it holds; users keep what they like for each node's intervals.
#pragma once
#include "overlace/search.hpp"
#include "search/stretch.hpp"

namespace overlace::detail {

class IntervalNodes {
 public:
  IntervalNodes() = default;
  // No interval runs backwards.
  explicit IntervalNodes(std::span<const Interval> intervals) : starts_(intervals.size() + 1) {
    centres_.reserve(intervals.size());
    for (const Interval& interval : intervals) centres_.push_back(interval.low);
    std::sort(centres_.begin(), centres_.end());
    for (const Interval& interval : intervals) ++starts_[node_of(interval) + 1];
    for (std::size_t i = 1; i < starts_.size(); ++i) starts_[i] += starts_[i - 1];
  }

  // The same intervals, node after node, and within a node by ascending key(i).
  template <class Key>
  std::vector<std::uint32_t> order(std::span<const Interval> intervals, const Key& key) const {
    return sorted_positions(intervals.size(),
                            [&](std::uint32_t i) { return std::pair(node_of(intervals[i]), key(i)); });
  }

  // Calls visit(members, below) for each node that may have an interval around the value, with its
  // stretch of any order(). If the value is below the centre only low ends matter, else only high ones.
  template <class Visit>
  void walk(double value, const Visit& visit) const {
    for (Stretch subtree = whole(centres_); subtree.size() > 0;) {
      const std::uint32_t node = subtree.middle();
      const bool below = value < centres_[node];
      visit(Stretch{starts_[node], starts_[node + 1]}, below);
      subtree = below ? Stretch{subtree.begin, node} : Stretch{node + 1, subtree.end};
    }
  }

 private:
  // The loop ends because the centres are the low ends of the intervals, and each interval holds its own.
  std::uint32_t node_of(Interval interval) const {
    for (Stretch subtree = whole(centres_);;) {
      const std::uint32_t node = subtree.middle();
      if (interval.high < centres_[node]) {
        subtree.end = node;
      } else if (interval.low > centres_[node]) {
        subtree.begin = node + 1;
      } else {
        return node;
      }
    }
  }

  std::vector<double> centres_;
  std::vector<std::uint32_t> starts_;
};

}  // namespace overlace::detail
