// The values of one field, laid out as an Apache Arrow array is, so that a stream can hand them on as they
// lie.
//
//   type                 Arrow type           buffers beside the validity bitmap
//   int32, int64, real   int32, int64, double values
//   text, binary         large string, binary offsets of 64 bits, and the bytes as values
//   date                 date32               values
//   time, date_time      time64, timestamp    values, in microseconds
//   lists                large list           offsets of 64 bits into a column of items
//
// Arrow has one time zone for a whole column, where GIS formats have one for each value. So a timestamp with
// a known offset is held in UTC, as Arrow does, and the zones stand in an array beside the values.
#pragma once
#include <cstring>
#include <map>

#include "table/date_time.hpp"
#include "table/field.hpp"

namespace overlace::processing {

// Each reading or appending function must suit the column's type, and rows must be in range.
class Column {
 public:
  explicit Column(FieldType type);

  FieldType type() const { return type_; }
  std::size_t size() const { return size_; }
  // The memory that the values take.
  std::size_t bytes() const;

  bool is_null(std::size_t row) const { return !(validity_[row / 8] >> row % 8 & 1); }
  std::int64_t integer(std::size_t row) const {
    return type_ == FieldType::int32 ? fixed<std::int32_t>(row) : fixed<std::int64_t>(row);
  }
  double real(std::size_t row) const { return fixed<double>(row); }
  // Of a text or binary column. Valid until the column changes.
  std::string_view text(std::size_t row) const {
    return {values_.data() + offsets_[row], static_cast<std::size_t>(offsets_[row + 1] - offsets_[row])};
  }
  DateTime date_time(std::size_t row) const;
  // A list's items are the rows from first_item(row) up to first_item(row + 1) of items().
  std::size_t first_item(std::size_t row) const { return static_cast<std::size_t>(offsets_[row]); }
  const Column& items() const { return items_[0]; }

  // Of any column. Nothing for NULL, or if the type is not numeric.
  std::optional<double> number(std::size_t row) const;
  // Of any column. Different values have different texts: ISO 8601 for times, JSON for lists and hexadecimal
  // for binary. Empty for NULL.
  std::string as_text(std::size_t row) const;

  void append_null();
  void append_integer(std::int64_t value) {
    type_ == FieldType::int32 ? append_fixed(static_cast<std::int32_t>(value)) : append_fixed(value);
  }
  void append_real(double value) { append_fixed(value); }
  // NULL for nothing.
  void append_real(std::optional<double> value) { value ? append_fixed(*value) : append_null(); }
  void append_text(std::string_view bytes);
  void append_date_time(const DateTime& value);
  // To append a list, append its items to items() and then call end_list().
  Column& items() { return items_[0]; }
  void end_list();
  // A value of another column. Its type is this one's, or else this one is a wider number or text.
  void append(const Column& from, std::size_t row);

  void reserve(std::size_t rows);
  // Keeps the memory.
  void clear();

  // Arrow's buffers.
  std::span<const std::uint8_t> validity() const { return validity_; }
  std::span<const std::int64_t> offsets() const { return offsets_; }
  std::span<const char> values() const { return values_; }

 private:
  template <class Value>
  Value fixed(std::size_t row) const {
    Value value;
    std::memcpy(&value, values_.data() + row * sizeof value, sizeof value);
    return value;
  }
  template <class Value>
  void append_fixed(Value value) {
    const auto* bytes = reinterpret_cast<const char*>(&value);
    values_.insert(values_.end(), bytes, bytes + sizeof value);
    end_row(true);
  }
  void end_row(bool is_valid) {
    if (size_ % 8 == 0) validity_.push_back(0);
    validity_.back() |= static_cast<std::uint8_t>(is_valid << size_++ % 8);
  }
  // Of one value, or 0 where the values differ in size.
  std::size_t width() const;
  bool has_zones() const { return type_ == FieldType::time || type_ == FieldType::date_time; }
  DateTime decoded(std::size_t row) const;

  FieldType type_;
  std::size_t size_ = 0;
  std::vector<std::uint8_t> validity_;
  std::vector<std::int64_t> offsets_;
  std::vector<char> values_;
  std::vector<Column> items_;  // one for a list, and otherwise none
  std::vector<std::int16_t> zones_;
  // By row, the values that no count of days or microseconds gives back, such as 30 February or a leap
  // second.
  std::map<std::size_t, DateTime> irregular_;
};

// An empty column for each field.
std::vector<Column> columns_for(std::span<const Field> fields);

}  // namespace overlace::processing
