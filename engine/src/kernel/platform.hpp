// What differs between compilers.
#pragma once
#include <cstdint>

#ifdef _MSC_VER
#include <__msvc_int128.hpp>
#endif

namespace overlace::detail {

#ifdef _MSC_VER
using Int128 = std::_Signed128;
using Uint128 = std::_Unsigned128;
#else
__extension__ using Int128 = __int128;
__extension__ using Uint128 = unsigned __int128;
#endif

// Sets a flag that other threads may be setting or reading too.
inline void raise_flag(std::uint8_t& flag) {
#ifdef _MSC_VER
  *static_cast<volatile std::uint8_t*>(&flag) = 1;
#else
  __atomic_store_n(&flag, 1, __ATOMIC_RELAXED);
#endif
}

// Starts fetching memory that will soon be read, where the compiler can.
inline void prefetch([[maybe_unused]] const void* address) {
#if defined(__GNUC__)
  __builtin_prefetch(address);
  __asm__ volatile("");  // or GCC drops the calls to a function that only prefetches
#endif
}

}  // namespace overlace::detail
