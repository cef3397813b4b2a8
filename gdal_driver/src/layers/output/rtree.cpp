#include "layers/output/rtree.hpp"

#include <cmath>

#include "layers/names.hpp"
#include "overlace/internal/byte_order.hpp"
#include "overlace/internal/hilbert.hpp"

namespace overlace::driver {
namespace {

constexpr std::size_t node_header_bytes = 4, node_cell_bytes = 24;
// Rows are sorted in runs, which bounds both memory and the time between polls.
constexpr std::size_t rows_per_run = 1 << 19;

float float_below(double value) {
  constexpr float most = std::numeric_limits<float>::max(), infinity = std::numeric_limits<float>::infinity();
  if (std::abs(value) > most) return value > 0 ? most : -infinity;
  const auto nearest = static_cast<float>(value);
  return nearest > value ? std::nextafter(nearest, -infinity) : nearest;
}

std::size_t root_bytes(sqlite3* connection, const std::string& table, const std::string& doing) {
  Statement root(connection,
                 "SELECT length(data) FROM " + quote_identifier(table + "_node") + " WHERE nodeno = 1",
                 doing);
  if (!root.step()) root.check(SQLITE_CORRUPT);
  return sqlite3_column_int(root.get(), 0);
}

}  // namespace

RtreeLoader::RtreeLoader(sqlite3* connection, const std::string& table, const std::string& doing)
    : connection_(connection),
      table_(table),
      doing_(doing),
      node_bytes_(root_bytes(connection, table, doing)),
      capacity_((node_bytes_ - node_header_bytes) / node_cell_bytes),
      nodes_(connection, quote_identifier(table + "_node"), 2, doing),
      leaf_of_row_(connection, quote_identifier(table + "_rowid"), 2, doing),
      parent_of_node_(connection, quote_identifier(table + "_parent"), 2, doing) {}

void RtreeLoader::add(sqlite3_int64 id, const Box& box) {
  if (rows_.size() == rows_per_run) pack_leaves(false);
  rows_.push_back({id, float_below(box.min.x), -float_below(-box.max.x), float_below(box.min.y),
                   -float_below(-box.max.y)});
}

void RtreeLoader::pack_leaves(bool is_root) {
  const std::vector<Cell> packed = pack(rows_, leaf_of_row_, is_root, 0);
  leaves_.insert(leaves_.end(), packed.begin(), packed.end());
  rows_.clear();
}

std::vector<RtreeLoader::Cell> RtreeLoader::pack(const std::vector<Cell>& cells, BulkInsert& owners,
                                                 bool is_root, int depth) {
  const auto centre = [](const Cell& cell) {
    const auto bounded = [](double value) { return std::clamp(value, -1e39, 1e39); };
    return Point{bounded(cell.min_x) + bounded(cell.max_x), bounded(cell.min_y) + bounded(cell.max_y)};
  };
  Box frame;
  for (const Cell& cell : cells) frame.add(centre(cell));
  const detail::HilbertCurve curve(frame);
  // 36 bits of the place along the curve, and 28 of the position among the cells.
  constexpr int position_bits = 28;
  std::vector<std::uint64_t> order(cells.size());
  for (std::size_t i = 0; i < cells.size(); ++i)
    order[i] = curve(centre(cells[i])) >> 12 << position_bits | i;
  std::sort(order.begin(), order.end());

  const std::size_t count = (cells.size() + capacity_ - 1) / capacity_;
  std::vector<Cell> packed(count);
  std::vector<sqlite3_int64> owner(cells.size());
  std::string bytes;
  if (is_root)
    Statement(connection_, "DELETE FROM " + quote_identifier(table_ + "_node") + " WHERE nodeno = 1", doing_)
        .step();
  nodes_.run(count, [&](Statement& insert, int parameter, std::size_t node) {
    const std::size_t begin = node * cells.size() / count, end = (node + 1) * cells.size() / count;
    const sqlite3_int64 number = is_root ? 1 : next_node_++;
    bytes.clear();
    append_number(static_cast<std::uint16_t>(is_root ? depth : 0), bytes, std::endian::big);
    append_number(static_cast<std::uint16_t>(end - begin), bytes, std::endian::big);
    for (std::size_t i = begin; i < end; ++i) {
      const std::size_t position = order[i] & ((1 << position_bits) - 1);
      const Cell &cell = cells[position], so_far = i == begin ? cell : packed[node];
      packed[node] = {number, std::min(so_far.min_x, cell.min_x), std::max(so_far.max_x, cell.max_x),
                      std::min(so_far.min_y, cell.min_y), std::max(so_far.max_y, cell.max_y)};
      owner[position] = number;
      append_number(cell.id, bytes, std::endian::big);
      for (const float bound : {cell.min_x, cell.max_x, cell.min_y, cell.max_y})
        append_number(bound, bytes, std::endian::big);
    }
    bytes.resize(node_bytes_);
    sqlite3_bind_int64(insert.get(), parameter, number);
    insert.check(
        sqlite3_bind_blob64(insert.get(), parameter + 1, bytes.data(), bytes.size(), SQLITE_TRANSIENT));
  });
  owners.run(cells.size(), [&](Statement& insert, int parameter, std::size_t i) {
    sqlite3_bind_int64(insert.get(), parameter, cells[i].id);
    sqlite3_bind_int64(insert.get(), parameter + 1, owner[i]);
  });
  return packed;
}

void RtreeLoader::finish() {
  if (rows_.empty()) return;
  pack_leaves(leaves_.empty() && rows_.size() <= capacity_);
  for (int depth = 1; leaves_.size() > 1; ++depth)
    leaves_ = pack(leaves_, parent_of_node_, leaves_.size() <= capacity_, depth);
}

}  // namespace overlace::driver
