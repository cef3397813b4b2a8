#pragma once
#include <numeric>

#include "kernel/array.hpp"

namespace overlace::detail {

// Disjoint sets of 0 to size - 1, with path halving.
class UnionFind {
 public:
  explicit UnionFind(std::size_t size) : parents_(size) { std::iota(parents_.begin(), parents_.end(), 0); }

  u32 find(u32 item) {
    while (parents_[item] != item) item = parents_[item] = parents_[parents_[item]];
    return item;
  }
  // False if they were together already. The smallest item names the set.
  bool unite(u32 a, u32 b) {
    a = find(a);
    b = find(b);
    parents_[std::max(a, b)] = std::min(a, b);
    return a != b;
  }

 private:
  Array<u32> parents_;
};

}  // namespace overlace::detail
