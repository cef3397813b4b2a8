#pragma once
#include <cmath>
#include <cstdlib>
#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace overlace::test {

// The bytes in use on the heap, or NaN where the C library does not tell.
inline double heap_bytes() {
#ifdef __GLIBC__
  const auto heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd);
#else
  return std::nan("");
#endif
}

}  // namespace overlace::test
