// Finding a CSV file's delimiter, header, geometry, types and decimal mark.
#pragma once
#include <span>

#include "diagnostics/errors.hpp"
#include "layers/names.hpp"
#include "layers/parse/csv_records.hpp"

namespace overlace::driver {

struct CsvColumn {
  enum class Type { text, integer, real };
  std::string name;
  Type type = Type::text;
  char decimal_mark = '.';
  bool is_declared = false;  // so that values need not prove the type
};

struct CsvLayout {
  CsvCursor rows;  // after the header
  std::vector<CsvColumn> columns;
  std::vector<std::size_t> geometry;  // the WKT column, or those of x, y and perhaps z
  bool in_degrees = false;            // the columns are named as longitude and latitude
  std::size_t count = 0;
  std::vector<Message> warnings;
};

// What the next two throw. It has the cause and the option that settles it, but not the file's name.
struct CsvRefusal : Failure {
  explicit CsvRefusal(Message cause) : Failure(Diagnostic(code::cannot_read, std::move(cause))) {}
};

// All but the columns' types. `geometry_names` may be empty.
CsvLayout find_csv_header(std::string_view text, std::span<const std::string> geometry_names);
// `decimal_mark` is '.', ',', or 0 to go by the values.
// `each_row` shows all records after the header to a visitor.
void find_csv_types(CsvLayout& layout, char decimal_mark,
                    const std::function<void(const CsvVisitor&)>& each_row);

// A coordinate. Where only the other decimal mark makes it a number, that is used.
std::optional<double> csv_coordinate(std::string_view text, char decimal_mark);
// Whether the text is WKB in hexadecimal, as PostGIS exports it.
bool is_hex_geometry(std::string_view text);
// Without the \x or 0x that databases put before binary values.
std::string_view hex_digits(std::string_view text);

}  // namespace overlace::driver
