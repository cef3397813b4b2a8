// Rows as lists of the subdivision's parts, and how selections gather them.
#pragma once
#include <array>

#include "overlace/internal/own_sizes.hpp"
#include "overlay/subdivision.hpp"
#include "selection/keys.hpp"

namespace overlace::detail {

// The items of a shape, by dimension:
//   0  the path of a point or of a vertical line, or with `touch_bit` a vertex where features only touch
//   1  a line's edge use, or with `touch_bit` a half-edge along which they do
//   2  a half-edge of the border
inline constexpr u32 touch_bit = 0x80000000;

// What one block of work found.
struct SelectedElements {
  struct Record {
    u32 key, item;
  };
  int dimension = 0;
  KeyTable keys;
  Array<Record> records;

  void add(Key key, u32 item) { records.push_back({keys.intern(key), item}); }
};

// Calls find(begin, end, selected) on blocks of `items`, and appends the results in order.
template <class Find>
void gather_selected(int dimension, std::size_t items, Workers& workers, std::vector<SelectedElements>& all,
                     const Find& find) {
  constexpr std::size_t grain = 1 << 13;
  const std::size_t earlier = all.size();
  all.resize(earlier + block_count(items, grain));
  workers.for_blocks(items, grain, [&](std::size_t begin, std::size_t end) {
    SelectedElements& selected = all[earlier + begin / grain];
    selected.dimension = dimension;
    find(static_cast<u32>(begin), static_cast<u32>(end), selected);
  });
}

struct RowSet {
  struct Row {
    u32 key, shape;
  };
  std::shared_ptr<const Subdivision> map;
  KeyTable keys;
  std::array<Lists<u32>, 3> shapes;  // by dimension; the shapes are numbered as the first keys
  Array<Row> rows;
  unsigned dimensions = 0;  // bit d: some row has items of dimension d
  // Set in place of the map and the shapes, for rows that the parts of a divided job have traced.
  std::function<void(std::size_t row, Layer& out)> trace_stored;
  std::function<std::vector<Weight>(std::size_t row)> stored_weights;
  std::size_t merged_pieces = 0;
  double merged_area = 0;
  std::vector<std::vector<FeatureIndex>> merged_away;  // by layer, or empty

  void trace(std::size_t row, Layer& out) const;
  // Ascending. There are none where the row draws each feature as often as it passes.
  std::vector<Weight> weights(std::size_t row) const;
  std::span<const u32> items(u32 shape, std::size_t dimension) const {
    return shapes[dimension].items.empty() ? std::span<const u32>() : shapes[dimension][shape];
  }
};

// A row for each key or, if `stacked`, for each pairing of its features.
RowSet make_rows(std::shared_ptr<const Subdivision> map, std::vector<SelectedElements> selected, bool stacked,
                 Workers& workers);

}  // namespace overlace::detail
