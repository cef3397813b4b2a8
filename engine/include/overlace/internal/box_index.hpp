// A static R-tree over boxes.
#pragma once
#include <memory>

#include "overlace/geometry.hpp"

namespace overlace::detail {

class PackedTree;

// Immutable, cheap to copy, and safe to use from several threads.
class BoxIndex {
 public:
  // No box may be empty.
  explicit BoxIndex(std::span<const Box> boxes);

  // The positions of the boxes that meet the window, ascending.
  std::vector<std::uint32_t> meeting(const Box& window) const;
  bool any_meets(const Box& window) const;

 private:
  std::shared_ptr<const PackedTree> tree_;
};

}  // namespace overlace::detail
