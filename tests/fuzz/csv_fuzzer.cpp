// Any text is refused, or gets a layout whose types fit every value.
#include "layers/parse/csv_layout.hpp"
#include "require.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace overlace::driver;
  using overlace::test::require;
  CsvLayout layout;
  try {
    layout = find_csv_header(overlace::test::as_text(data, size), {});
    find_csv_types(layout, "\0.,"[size % 3], [&](const CsvVisitor& visit) {
      // Line by line, so that the count below also compares the stream with the cursor.
      CsvStream stream(layout.rows.delimiter(), layout.rows.line(), visit);
      for (std::string_view rest = layout.rows.rest(); !rest.empty();) {
        const std::size_t length = std::min(rest.find('\n'), rest.size() - 1) + 1;
        stream.feed(rest.substr(0, length));
        rest.remove_prefix(length);
      }
      stream.finish();
    });
  } catch (const CsvRefusal&) {
    return 0;
  }
  require(!layout.geometry.empty() && layout.geometry.size() <= 3, "there is a geometry");
  for (const std::size_t column : layout.geometry)
    require(column < layout.columns.size(), "its columns exist");
  std::size_t count = 0;
  for (CsvRecord record; layout.rows.next(record); ++count) {
    for (std::size_t i = 0; i < std::min(record.cells.size(), layout.columns.size()); ++i) {
      const CsvColumn& column = layout.columns[i];
      const std::string& text = record.cells[i].text;
      csv_coordinate(text, column.decimal_mark);
      if (column.type == CsvColumn::Type::integer && !is_missing_number(text))
        require(plain_integer(plain_number(text, column.decimal_mark).value_or("")).has_value(),
                "integers fit");
    }
  }
  require(count == layout.count, "the count is right");
  return 0;
}
