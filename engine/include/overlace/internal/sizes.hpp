// Counts, lengths and areas in the plane, and sums that do not depend on the order of their terms.
#pragma once
#include <array>

#include "overlace/geometry.hpp"

namespace overlace {

inline int dimension_of(PathKind kind) { return kind == PathKind::hole ? 2 : static_cast<int>(kind); }

// Whether a path is a line that stays in one place while its Z or M changes, as a borehole does.
bool is_vertical(const Path& path);

// By dimension: the number of points, the length of lines, the area of polygons.
using Sizes = std::array<double, 3>;

inline void add_sizes(Sizes& sum, const Sizes& sizes, double times = 1) {
  for (std::size_t dimension = 0; dimension < sum.size(); ++dimension)
    sum[dimension] += times * sizes[dimension];
}

// The highest dimension that has a size.
inline int top_dimension(const Sizes& sizes) { return sizes[2] > 0 ? 2 : sizes[1] > 0 ? 1 : 0; }

// Positive if anticlockwise.
double signed_ring_area(std::span<const Point> ring);

// size_of(path) gives a line's length, or the area within a ring.
template <class SizeOf>
Sizes sum_over_paths(const Layer& layer, FeatureIndex feature, const SizeOf& size_of) {
  Sizes sizes{};
  for (std::size_t i = 0; i < layer.path_count(feature); ++i) {
    const Path path = layer.path(feature, i);
    const double size = path.kind == PathKind::point ? 1 : size_of(path);
    sizes[dimension_of(path.kind)] += path.kind == PathKind::hole ? -size : size;
  }
  return sizes;
}

// In the units of the coordinates.
Sizes planar_sizes(const Layer& layer, FeatureIndex feature);

// The same to the last bit in whatever order the terms come. It keeps the top 64 bits or more of the
// largest, in digits at fixed places that never carry (after Demmel and Nguyen, "Fast Reproducible
// Floating-Point Summation", 2013).
class RepeatableSum {
 public:
  // Fewer than 2^31 times.
  void add(double term);
  double value() const;
  bool has_terms() const { return top_ != no_terms; }

 private:
  static constexpr int digit_bits = 32, only_zeros = -1000, no_terms = only_zeros - 1;
  std::array<std::int64_t, 3> digits_{};  // the highest first
  int top_ = no_terms;                    // its place
  float not_finite_ = 0;                  // the sum of such terms
};

}  // namespace overlace
