// What differs between compilers.
#pragma once
#include <cstdint>

// The sanitize preset asks for the portable integers, so that all the engine's tests run on them too.
#if defined(__SIZEOF_INT128__) && !defined(_MSC_VER) && !defined(OVERLACE_PORTABLE_INT128)
#define OVERLACE_NATIVE_INT128
#else
#include "kernel/wide_integer.hpp"
#endif

namespace overlace::detail {

#ifdef OVERLACE_NATIVE_INT128
__extension__ using Int128 = __int128;
__extension__ using Uint128 = unsigned __int128;
#else
using Int128 = WideInteger<true>;
using Uint128 = WideInteger<false>;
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
