#include "run/field_checks.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "layers/parse/csv_layout.hpp"
#include "options/overlay_options.hpp"
#include "run/input_options.hpp"
#include "text/unicode.hpp"

namespace overlace::driver {
namespace {

// One stray value makes text of a column of numbers in a CSV, GeoJSON or GML file. If the field has numbers
// too, this throws with the first such value.
void refuse_stray_text(Reader& reader, std::size_t position, const Option& option) {
  const Field& field = reader.header().fields[position];
  if (field.type != FieldType::text) return;
  struct AllText : std::exception {};
  bool has_number = false;
  std::string stray;
  const auto search = [&](const Table& chunk) {
    for (std::size_t row = 0; row < chunk.ids.size(); ++row) {
      const std::string_view text = chunk.columns[position].text(row);
      if (chunk.columns[position].is_null(row) || is_missing_number(text)) continue;
      if (csv_coordinate(text, '.'))
        has_number = true;
      else if (stray.empty())
        stray = fmt::format("feature {} has \"{}\"", chunk.ids[row], cut_utf8(trim(text), 40));
    }
    if (stray.empty()) return;
    if (!has_number) throw AllText();
    std::ranges::replace(stray, '\n', ' ');
    throw UsageError(code::wrong_field_type,
                     "{option} needs numbers, but the field '{field}' of {input} is text: {example}", option,
                     field.name, chunk.name, stray);
  };
  try {
    reader.stream(1 << 18, search);
  } catch (const AllText&) {  // the caller names the fields that would do
  }
}

void check_numeric_fields(const Request& request, Reader& reader, std::size_t input) {
  const Table& header = reader.header();
  for (const Option* option : field_options(*request.tool, input)) {
    for (const std::string& name : request.arguments.field_names(*option)) {
      const std::size_t position = find_field(header, name);
      require_usable(header.fields[position], "computed with");
      if (!option->numeric || is_numeric(header.fields[position])) continue;
      refuse_stray_text(reader, position, *option);
      // The choices are among all fields, not only those to be read.
      require_numeric(reader.all_fields(), find_field(reader.all_fields(), name, header.name), *option);
    }
  }
}

// --apportion names the result's fields, where a name that no prefix changes is the first input's that has
// it.
void check_apportioned_fields(const Request& request, std::span<Reader> readers) {
  if (!request.arguments.has(option::apportion)) return;
  for (const std::string& name : request.arguments[option::apportion]) {
    for (Reader& reader : readers) {
      const std::vector<Field>& fields = reader.header().fields;
      const auto found = std::ranges::find(fields, name, &Field::name);
      if (found == fields.end()) continue;
      if (!request.arguments.has(option::input_prefix) && !request.arguments.has(option::method_prefix))
        refuse_stray_text(reader, found - fields.begin(), option::apportion);
      break;
    }
  }
}

}  // namespace

void check_named_fields(const Request& request, std::span<Reader> readers) {
  for (std::size_t i = 0; i < readers.size(); ++i) check_numeric_fields(request, readers[i], i);
  check_apportioned_fields(request, readers);
}

void check_shared_fields(std::span<const std::string> chosen, std::span<const Reader> further) {
  std::vector<std::string> read, offered;
  for (const Reader& reader : further) {
    for (const Field& field : reader.header().fields) read.push_back(field.name);
    for (const Field& field : reader.all_fields()) offered.push_back(field.name);
  }
  for (const std::string& name : chosen) {
    if (!find_name(read, name))
      throw UsageError(code::unknown_field,
                       "no further input has a field \"{field}\"; their fields are {choices}", name,
                       list_names(offered));
  }
}

}  // namespace overlace::driver
