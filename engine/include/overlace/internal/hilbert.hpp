// Positions along a Hilbert curve: things close in this order are close on the map.
#pragma once
#include <algorithm>
#include <array>

#include "overlace/geometry.hpp"

namespace overlace::detail {

// For each turn of the curve (bit 0: transposed, bit 1: reflected) and cell of a 4 x 4 block:
// the turn within that cell, and the cell's place in the block.
inline constexpr std::array<std::uint8_t, 64> hilbert_steps = [] {
  std::array<std::uint8_t, 64> steps{};
  for (unsigned index = 0; index < 64; ++index) {
    unsigned turn = index >> 4, place = 0;
    for (int level = 1; level >= 0; --level) {
      unsigned x = (index >> (2 + level) ^ turn >> 1) & 1, y = (index >> level ^ turn >> 1) & 1;
      if (turn & 1) std::swap(x, y);
      place = place << 2 | (3 * x ^ y);
      if (y == 0) turn ^= x ? 3 : 1;
    }
    steps[index] = static_cast<std::uint8_t>(turn << 4 | place);
  }
  return steps;
}();

class HilbertCurve {
 public:
  // Points outside the frame count as lying on its edge.
  explicit HilbertCurve(const Box& frame) : low_{frame.min.x / 2, frame.min.y / 2} {
    // Halves, so that no difference overflows.
    const double side = std::max(frame.max.x / 2 - low_.x, frame.max.y / 2 - low_.y);
    scale_ = side > 0x1p-900 ? last_cell / side : 0;
  }

  // 48 bits.
  std::uint64_t operator()(Point p) const {
    const std::uint32_t x = cell(p.x / 2 - low_.x), y = cell(p.y / 2 - low_.y);
    std::uint64_t position = 0;
    unsigned turn = 0;
    for (int shift = 22; shift >= 0; shift -= 2) {
      const unsigned step = hilbert_steps[turn << 4 | (x >> shift & 3) << 2 | (y >> shift & 3)];
      position = position << 4 | (step & 15);
      turn = step >> 4;
    }
    return position;
  }

 private:
  static constexpr double last_cell = (1 << 24) - 1;

  std::uint32_t cell(double offset) const {
    return static_cast<std::uint32_t>(std::min(std::max(0.0, offset * scale_), last_cell));
  }

  Point low_;
  double scale_;
};

}  // namespace overlace::detail
