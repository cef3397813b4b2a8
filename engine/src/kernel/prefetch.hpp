#pragma once

namespace overlace::detail {

// Starts fetching memory that will soon be read, where the compiler can.
inline void prefetch([[maybe_unused]] const void* address) {
#if defined(__GNUC__)
  __builtin_prefetch(address);
  __asm__ volatile("");  // or GCC drops the calls to a function that only prefetches
#endif
}

}  // namespace overlace::detail
