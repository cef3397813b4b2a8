// Huge pages spare most of the page faults of filling a large array.
#pragma once
#include <cstddef>

namespace overlace::detail {

// Asks for huge pages for memory that is about to be filled. It is only a hint.
void prefer_huge_pages(const void* data, std::size_t bytes) noexcept;

// Reserves room in a std::vector, with that hint.
template <class Vector>
void reserve_large(Vector& items, std::size_t size) {
  items.reserve(size);
  prefer_huge_pages(items.data(), size * sizeof(typename Vector::value_type));
}

}  // namespace overlace::detail
