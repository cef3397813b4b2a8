// A buffer's style, worked out for one distance.
#pragma once
#include "overlace/buffer.hpp"

namespace overlace::detail {

struct Offset {
  // For shapes whose coordinates reach `magnitude`. Throws as buffer.hpp says.
  Offset(double signed_distance, const BufferStyle& given, double magnitude);

  BufferStyle style;
  double distance;  // not negative; zero if rounding would swallow it
  bool shrinks;
  // The overlay's u for the buffer's coordinates. Shorter edges have no direction that rounding would keep.
  double resolution;
  unsigned segments;
  double chord_angle, chord_cosine;  // of the widest chord
  double error;                      // that chord's depth
  // The widest dent that may be bridged. See offset_curve.cpp.
  double widest_bridge;
};

}  // namespace overlace::detail
