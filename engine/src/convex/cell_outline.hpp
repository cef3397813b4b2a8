#pragma once
#include <array>

#include "overlace/geometry.hpp"

namespace overlace::detail {

// A few corners whose convex hull holds a set of points: their own hull if that is small enough.
class CellOutline {
 public:
  static constexpr std::size_t most_corners = 8;

  CellOutline() = default;
  // From the corners of the points' hull, anticlockwise.
  explicit CellOutline(std::span<const Point> hull);

  // The least and the greatest of side(corner), which is -1, 0 or 1.
  template <class Side>
  std::pair<int, int> sides(const Side& side) const {
    int least = 1, greatest = -1;
    for (std::size_t i = 0; i < size_ && greatest - least < 2; ++i) {
      const int here = side(corners_[i]);
      least = here < least ? here : least;
      greatest = here > greatest ? here : greatest;
    }
    return {least, greatest};
  }

 private:
  std::array<Point, most_corners> corners_{};
  std::size_t size_ = 0;
};

}  // namespace overlace::detail
