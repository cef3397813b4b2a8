// Finds a feature's own lines and points in a place that it shares with others.
#pragma once
#include "selection/row_set.hpp"

namespace overlace::detail {

// The items of a row's points (dimension 0) or lines (1), ascending. Stacked rows share one shape, which is
// made of the paths of one of their features. Each row gets its own feature's paths in place of those,
// because they have its direction, its Z and M, and its number of passes.
Array<u32> own_items(const RowSet& set, std::size_t row, std::size_t dimension);

// Whether an item of dimension 0 is a vertical line of one of the key's features, and so is drawn as a line.
inline bool is_own_vertical(const Noded& noded, Key key, u32 item) {
  return !(item & touch_bit) && noded.is_vertical(item) && is_source(noded.paths.info[item], key);
}

// Whether some feature passes twice along one edge, or has two points in one place.
bool has_retraced_places(const Dcel& dcel);

}  // namespace overlace::detail
