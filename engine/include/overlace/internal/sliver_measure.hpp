// Judging slivers by their sizes on the ground, where a map's scale changes from place to place.
#pragma once
#include <functional>

#include "overlace/geometry.hpp"

namespace overlace::detail {

struct SliverMeasure {
  // A line's length or the area within a ring, in metres. It may throw, and is called from several threads.
  std::function<double(const Path&)> size_of;
  // Which of Selection::min_area and min_width are in those units.
  bool for_area = false, for_width = false;
};

}  // namespace overlace::detail
