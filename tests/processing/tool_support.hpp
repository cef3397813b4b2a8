// Running a tool on tables in memory, with no GDAL.
#pragma once
#include <algorithm>

#include "batches/run_batches.hpp"
#include "request/request.hpp"

namespace overlace::test {

using namespace processing;

// Rectangles with the ids 1, 2 and so on, and with one integer field.
inline Table rectangles(const std::string& field, const std::vector<std::pair<Box, int>>& features) {
  Table table{.name = field, .fields = {{field, FieldType::int32}}, .columns = {Column(FieldType::int32)}};
  for (const auto& [box, value] : features) {
    table.shapes.add_feature(
        MultiPolygon{{{box.min, {box.max.x, box.min.y}, box.max, {box.min.x, box.max.y}}}});
    table.columns[0].append_integer(value);
    table.ids.push_back(std::ssize(table.ids) + 1);
  }
  return table;
}

struct ToolOutput {
  Schema schema;
  // The values of each row, with commas between them. Sorted.
  std::vector<std::string> rows;
  Account account;
  std::vector<Diagnostic> warnings;
};

// `words` are the tool's name and its options.
inline ToolOutput run_tool(const std::vector<std::string>& words, Inputs inputs) {
  const Request request = parse_request(words, Syntax::options);
  Notes notes;
  const Result result = apply_tool(*request.tool, std::move(inputs), request.arguments, {notes});
  ToolOutput output{result.schema};
  result.for_each_batch([&](const RowSource& batch) {
    RowBuffer buffer(result.schema.fields);
    batch.fill(0, batch.size, buffer);
    for (std::size_t row = 0; row < batch.size; ++row) {
      std::string& text = output.rows.emplace_back();
      for (const Column& column : buffer.columns)
        text += column.as_text(row) + (&column == &buffer.columns.back() ? "" : ",");
    }
  });
  std::ranges::sort(output.rows);
  output.account = result.account();
  output.warnings = notes.warnings();
  return output;
}

inline ToolOutput run_tool(const std::vector<std::string>& words, std::vector<Table> tables) {
  return run_tool(words, Inputs{std::move(tables)});
}

}  // namespace overlace::test
