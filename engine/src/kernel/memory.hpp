// Raw memory for the engine's arrays.
#pragma once
#include <cstddef>

#include "overlace/internal/large_pages.hpp"

namespace overlace::detail {

struct Block {
  void* data = nullptr;
  std::size_t bytes = 0;
};

// At least `bytes`, uninitialised. Each thread keeps a few megabytes of released blocks, so that
// repeated small calls do not go to the system. Throws std::bad_alloc.
Block acquire(std::size_t bytes);
void release(Block block) noexcept;

}  // namespace overlace::detail
