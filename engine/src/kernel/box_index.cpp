#include "overlace/internal/box_index.hpp"

#include "kernel/packed_tree.hpp"

namespace overlace::detail {

BoxIndex::BoxIndex(std::span<const Box> boxes) {
  Workers alone({.threads = 1});
  tree_ = std::make_shared<PackedTree>(boxes, alone);
}

std::vector<u32> BoxIndex::meeting(const Box& window) const {
  std::vector<u32> found;
  tree_->filter([&](const Box& box) { return box.meets(window); }, [&](u32 item) { found.push_back(item); });
  std::ranges::sort(found);
  return found;
}

bool BoxIndex::any_meets(const Box& window) const {
  bool found = false;
  tree_->filter([&](const Box& box) { return !found && box.meets(window); }, [&](u32) { found = true; });
  return found;
}

}  // namespace overlace::detail
