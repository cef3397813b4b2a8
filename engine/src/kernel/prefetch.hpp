#pragma once

namespace overlace::detail {

// Starts fetching memory that will soon be read, where the compiler can.
inline void prefetch([[maybe_unused]] const void* address) {
#if defined(__GNUC__)
  __builtin_prefetch(address);
#endif
}

}  // namespace overlace::detail
