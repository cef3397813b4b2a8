// Tests one box against sixteen: with SSE2, which every x86-64 processor has, and otherwise in a loop
// that compilers can vectorise.
#pragma once
#include <cstddef>
#include <cstdint>

#if (defined(__SSE2__) || defined(_M_X64)) && !defined(OVERLACE_NO_SSE2)
#include <emmintrin.h>
#define OVERLACE_SSE2
#endif

namespace overlace::detail {

// A segment's box on a coarse grid of 15 bits. A joint is a vertex that the segment shares with just one
// other. The scan skips two boxes with a joint in common, and the caller tests such pairs by itself.
struct SmallBox {
  std::int16_t min_x, min_y, max_x, max_y;
  std::int16_t joint = -1, other_joint = -1;  // negative for none
};

inline constexpr std::size_t box_lanes = 16;

// Boxes stored as six columns, one for each member of SmallBox. The columns start `stride` cells apart.
struct BoxColumns {
  std::int16_t* first;
  std::size_t stride;

  std::int16_t& cell(std::size_t at, std::size_t column) const { return first[at + column * stride]; }
  void set(std::size_t at, const SmallBox& box) const {
    cell(at, 0) = box.min_x;
    cell(at, 1) = box.min_y;
    cell(at, 2) = box.max_x;
    cell(at, 3) = box.max_y;
    cell(at, 4) = box.joint;
    cell(at, 5) = box.other_joint;
  }
};

class BoxProbe {
 public:
  explicit BoxProbe(const SmallBox& box)
      : min_x_(spread(box.min_x)),
        min_y_(spread(box.min_y)),
        max_x_(spread(box.max_x)),
        max_y_(spread(box.max_y)),
        joint_(spread(unmatched_if_none(box.joint))),
        other_joint_(spread(unmatched_if_none(box.other_joint))) {}

  // Bit i is set if the box at + i meets this one and shares no joint with it.
  unsigned meeting(BoxColumns boxes, std::size_t at) const {
#ifdef OVERLACE_SSE2
    return static_cast<unsigned>(
               _mm_movemask_epi8(_mm_packs_epi16(rejected(boxes, at), rejected(boxes, at + 8)))) ^
           0xffff;
#else
    unsigned bits = 0;
    for (std::size_t i = 0; i < box_lanes; ++i) bits |= unsigned{!rejected(boxes, at + i)} << i;
    return bits;
#endif
  }

 private:
#ifdef OVERLACE_SSE2
  using Lanes = __m128i;
  static Lanes spread(std::int16_t value) { return _mm_set1_epi16(value); }
  static Lanes load(const std::int16_t& first) {
    return _mm_loadu_si128(reinterpret_cast<const Lanes*>(&first));
  }
  static Lanes greater(Lanes a, Lanes b) { return _mm_cmpgt_epi16(a, b); }
  static Lanes equal(Lanes a, Lanes b) { return _mm_cmpeq_epi16(a, b); }
  static Lanes either(Lanes a, Lanes b) { return _mm_or_si128(a, b); }
#else
  using Lanes = int;
  static Lanes spread(std::int16_t value) { return value; }
  static Lanes load(const std::int16_t& first) { return first; }
  static Lanes greater(Lanes a, Lanes b) { return a > b; }
  static Lanes equal(Lanes a, Lanes b) { return a == b; }
  static Lanes either(Lanes a, Lanes b) { return a | b; }
#endif
  // Turns -1 into -2, so that two missing joints do not count as the same joint.
  static std::int16_t unmatched_if_none(std::int16_t joint) {
    return static_cast<std::int16_t>(joint + (joint >> 15));
  }

  Lanes rejected(BoxColumns boxes, std::size_t at) const {
    const Lanes in_x =
        either(greater(load(boxes.cell(at, 0)), max_x_), greater(min_x_, load(boxes.cell(at, 2))));
    const Lanes in_y =
        either(greater(load(boxes.cell(at, 1)), max_y_), greater(min_y_, load(boxes.cell(at, 3))));
    const Lanes a = load(boxes.cell(at, 4)), b = load(boxes.cell(at, 5));
    const Lanes joined = either(either(equal(a, joint_), equal(a, other_joint_)),
                                either(equal(b, joint_), equal(b, other_joint_)));
    return either(either(in_x, in_y), joined);
  }

  Lanes min_x_, min_y_, max_x_, max_y_, joint_, other_joint_;
};

}  // namespace overlace::detail
