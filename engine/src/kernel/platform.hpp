// What differs between compilers and processors.
#pragma once
#include <cstdint>

#if defined(__SSE2__) || defined(_M_X64)
#include <emmintrin.h>
#define OVERLACE_SSE2
#endif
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

// Sixteen boxes, by columns.
struct BoxColumns {
  const std::int16_t *min_x, *min_y, *max_x, *max_y;
};

// Bit i is set if box i meets the given one.
inline unsigned meeting_boxes(BoxColumns boxes, std::int16_t min_x, std::int16_t min_y, std::int16_t max_x,
                              std::int16_t max_y) {
#ifdef OVERLACE_SSE2
  const auto apart = [&](int first) {
    const auto load = [&](const std::int16_t* column) {
      return _mm_loadu_si128(reinterpret_cast<const __m128i*>(column + first));
    };
    const __m128i in_x = _mm_or_si128(_mm_cmpgt_epi16(load(boxes.min_x), _mm_set1_epi16(max_x)),
                                      _mm_cmpgt_epi16(_mm_set1_epi16(min_x), load(boxes.max_x)));
    const __m128i in_y = _mm_or_si128(_mm_cmpgt_epi16(load(boxes.min_y), _mm_set1_epi16(max_y)),
                                      _mm_cmpgt_epi16(_mm_set1_epi16(min_y), load(boxes.max_y)));
    return _mm_or_si128(in_x, in_y);
  };
  return static_cast<unsigned>(_mm_movemask_epi8(_mm_packs_epi16(apart(0), apart(8)))) ^ 0xffff;
#else
  unsigned bits = 0;
  for (int i = 0; i < 16; ++i) {
    const bool in_x = (boxes.min_x[i] <= max_x) & (min_x <= boxes.max_x[i]);
    bits |= unsigned(in_x & (boxes.min_y[i] <= max_y) & (min_y <= boxes.max_y[i])) << i;
  }
  return bits;
#endif
}

}  // namespace overlace::detail
