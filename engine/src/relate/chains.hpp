// One feature's paths, cut into short runs of edges with a box around each.
#pragma once
#include <memory>
#include <vector>

#include "kernel/packed_tree.hpp"
#include "overlace/internal/boxes.hpp"

namespace overlace::detail::relate {

// Consecutive edges of one path, none of them without length. A point is a chain without edges.
struct Chain {
  static constexpr u32 max_edges = 8;

  Box box;
  const Point* points;  // one more than it has edges
  u32 path, shell;      // a ring's shell is the path that starts its polygon
  std::uint8_t edges;
  PathKind kind;
  // If the area is known to lie on one side all along: 1 for the left and -1 for the right. Otherwise 0.
  std::int8_t area_side;
  bool starts_path, ends_path;

  bool is_ring() const { return kind >= PathKind::shell; }
  Segment edge(u32 i) const { return {points[i], points[i + (edges > 0)]}; }
};

class Chains {
 public:
  void clear();
  // Refers to the points, and does not copy them.
  void add_path(std::span<const Point> points, PathKind kind, std::int8_t area_side = 0);
  // Must follow the last path.
  void build_index();

  std::span<Chain> all() { return chains_; }
  std::span<const Chain> all() const { return chains_; }
  std::size_t size() const { return chains_.size(); }
  const Box& bounds() const { return bounds_; }

  // As PackedTree::filter.
  template <class Test, class Visit>
  void filter(const Test& test, const Visit& visit) const {
    if (tree_) return tree_->filter(test, [&](u32 i) { visit(chains_[i]); });
    for (const Chain& chain : chains_)
      if (test(chain.box)) visit(chain);
  }

  // Whether some chain that meets the box passes the test. It stops at the first.
  template <class Test>
  bool any_in(const Box& box, const Test& test) const {
    bool found = false;
    filter([&](const Box& around) { return !found && boxes_meet(around, box); },
           [&](const Chain& chain) { found = found || test(chain); });
    return found;
  }

  // As PackedTree::search.
  template <class Cost, class Visit>
  void search(const Cost& cost, const double& limit, const Visit& visit) const {
    if (tree_) return tree_->search(cost, limit, [&](u32 i) { visit(chains_[i]); });
    std::array<std::pair<double, const Chain*>, max_scanned> sorted;
    std::size_t count = 0;
    for (const Chain& chain : chains_) {
      const double price = cost(chain.box);
      if (!(price <= limit)) continue;
      std::size_t place = count++;
      for (; place > 0 && sorted[place - 1].first > price; --place) sorted[place] = sorted[place - 1];
      sorted[place] = {price, &chain};
    }
    for (std::size_t i = 0; i < count && sorted[i].first <= limit; ++i) visit(*sorted[i].second);
  }

 private:
  // So few chains are scanned in less time than a tree takes to build.
  static constexpr std::size_t max_scanned = 24;

  std::vector<Chain> chains_;
  std::unique_ptr<PackedTree> tree_;
  Box bounds_;
  u32 paths_ = 0, shell_ = 0;
};

}  // namespace overlace::detail::relate
