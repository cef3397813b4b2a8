// A layer held as WKB and columns, for callers that bring or take rows without a dataset.
#pragma once
#include "layers/writer.hpp"

namespace overlace::driver {

struct MemoryTable {
  Schema schema;
  // One for each field, with a cell for each row. What the cells point to is kept by `values`.
  std::vector<std::vector<OGRField>> columns;
  Values values;
  std::vector<std::int64_t> ids;  // one for each row, if the schema has ids

  std::size_t size() const { return shapes_.size(); }
  // Empty for a row without geometry.
  std::span<const unsigned char> wkb(std::size_t row) const { return shapes_[row]; }
  // Copies the bytes. The caller adds the row's cells.
  void add_row(const void* wkb, std::size_t size);

 private:
  std::vector<std::span<const unsigned char>> shapes_;
};

// Fills an empty table, which must outlive the sink. Of the options, -nlt and -explodecollections apply.
std::unique_ptr<Sink> open_output(MemoryTable& table, const WriteOptions& options);

}  // namespace overlace::driver
