// Raw memory for the engine's arrays.
#pragma once
#include <cstddef>

namespace overlace::detail {

struct Block {
  void* data = nullptr;
  std::size_t bytes = 0;
};

// At least `bytes`, uninitialised. Each thread keeps a few megabytes of released blocks, so that
// repeated small calls do not go to the system. Throws std::bad_alloc.
Block acquire(std::size_t bytes);
void release(Block block) noexcept;

// Asks for huge pages for memory from elsewhere that is about to be filled. Only a hint.
void prefer_huge_pages(Block block) noexcept;

// For a large std::vector that goes to the caller.
template <class Vector>
void reserve_large(Vector& items, std::size_t size) {
  items.reserve(size);
  prefer_huge_pages({items.data(), size * sizeof(typename Vector::value_type)});
}

}  // namespace overlace::detail
