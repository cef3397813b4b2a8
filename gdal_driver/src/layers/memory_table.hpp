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

  // If all rows have the same type of shape, it becomes the table's.
  void declare_common_type();

 private:
  Column shapes_{FieldType::binary};
};

// Whether all rows get Z and M if any has them, as in a file, or each row keeps what it has.
enum class Ordinates { of_layer, of_row };

// Fills an empty table, which must outlive the sink. Of the options, -nlt and -explodecollections apply.
std::unique_ptr<Sink> open_output(MemoryTable& table, const WriteOptions& options,
                                  Ordinates ordinates = Ordinates::of_layer);

}  // namespace overlace::driver
