// A layer held as WKB and columns, for callers that bring or take rows without a dataset.
#pragma once
#include "layers/writer.hpp"
#include "overlace/internal/byte_order.hpp"

namespace overlace::driver {

struct MemoryTable {
  Schema schema;
  std::vector<Column> columns;    // one for each field
  std::vector<std::int64_t> ids;  // one for each row, if the schema has ids

  std::size_t size() const { return shapes_.size(); }
  // Empty for a row without geometry.
  std::span<const unsigned char> wkb(std::size_t row) const { return as_bytes(shapes_.text(row)); }
  // Copies the bytes. The caller adds the row's values.
  void add_row(const void* wkb, std::size_t size);

 private:
  Column shapes_{FieldType::binary};
};

// Fills an empty table, which must outlive the sink. Of the options, -nlt and -explodecollections apply.
std::unique_ptr<Sink> open_output(MemoryTable& table, const WriteOptions& options);

}  // namespace overlace::driver
