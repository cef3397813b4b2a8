#pragma once
#include <cstdint>
#include <numeric>
#include <vector>

namespace overlace::detail {

// Union-find. A set goes by its smallest member.
class MergedSets {
 public:
  explicit MergedSets(std::size_t size) : parent_(size) { std::iota(parent_.begin(), parent_.end(), 0u); }

  std::uint32_t find(std::uint32_t item) {
    while (parent_[item] != item) item = parent_[item] = parent_[parent_[item]];
    return item;
  }
  // Whether they were apart.
  bool merge(std::uint32_t a, std::uint32_t b) {
    a = find(a), b = find(b);
    (a < b ? parent_[b] : parent_[a]) = a < b ? a : b;
    return a != b;
  }

 private:
  std::vector<std::uint32_t> parent_;
};

}  // namespace overlace::detail
