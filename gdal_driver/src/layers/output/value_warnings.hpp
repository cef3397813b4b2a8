// What a format does to a value is told in the same words, whether GDAL writes the rows or we do.
#pragma once
#include "layers/output/inserter.hpp"

namespace overlace::driver {

// Smaller numbers would need more than a hundred decimals, and are rounded.
inline constexpr double least_dbf_number = 1e-83;

// The most bytes of a text that the layer's field holds, or 0 for any number.
std::size_t most_text_bytes(const Format& format, const Field& stored);

// Warns once for each field, and names the first row whose value the format changes.
class ValueWarnings {
 public:
  // `stored` are the layer's fields.
  ValueWarnings(InsertTarget target, std::vector<Field> stored);

  // It must see all rows, in order.
  void check(const EncodedRows& rows);

 private:
  // Empty if the value stays as it is.
  std::string change_to(const Column& column, std::size_t row, const Field& stored) const;

  InsertTarget target_;
  std::vector<Field> stored_;
  std::vector<bool> warned_;
  bool is_csv_, is_json_, is_shapefile_;
  std::size_t count_ = 0;
};

// These throw Failure. Rows count from 1.
[[noreturn]] void fail_row(const InsertTarget& target, std::size_t row, std::string_view cause);
[[noreturn]] void refuse_dbf_number(const InsertTarget& target, std::size_t row, const Field& field,
                                    double value);
[[noreturn]] void refuse_flatgeobuf_row(const InsertTarget& target, std::size_t row);
// Throws Failure if a Shapefile's record cannot have so many bytes.
void check_dbf_record(std::size_t bytes, const std::string& output);

}  // namespace overlace::driver
