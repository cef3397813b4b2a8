// Columns from Arrow arrays, and back.
//
// A column is read as the field type that holds all of its values exactly. If there is none, its values are
// packed, and the field is opaque. A column is written as the type that it came in if that holds all of its
// values exactly, and otherwise as the first of the usual types that does.
#pragma once
#include "arrow/value.hpp"
#include "layers/types.hpp"

namespace overlace::driver {

struct ArrowOrigin : FieldOrigin {
  explicit ArrowOrigin(ArrowType declared) : type(std::move(declared)) {}

  ArrowType type;
  FieldType read_as = FieldType::binary;
};

// Some rows of one column of a batch.
struct ArrowSlice {
  const ArrowArray* array;
  std::int64_t first, count;
};

// The arrays have been checked. Throws BadArrow.
std::pair<Field, Column> read_column(const ArrowType& type, std::span<const ArrowSlice> slices);

// The type in which to write this column.
ArrowType written_type(const Field& field, const Column& column);
// Appends a value in the packed form of `type`. Returns false if that type cannot hold it exactly.
bool pack_cell(const Field& field, const Column& column, std::size_t row, const ArrowType& type,
               std::string& out);

// A decimal with more digits than this need not come back from a double.
inline constexpr int most_decimal_digits = 15;

}  // namespace overlace::driver
