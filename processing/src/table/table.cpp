#include "table/table.hpp"

#include <algorithm>

namespace overlace::processing {

std::size_t Table::value_bytes() const {
  std::size_t bytes = 0;
  for (const Column& column : columns) bytes += column.bytes();
  return bytes;
}

void Table::append_values(const Table& from, std::size_t row) {
  ids.push_back(from.ids[row]);
  for (std::size_t i = 0; i < columns.size(); ++i) columns[i].append(from.columns[i], row);
}

void Table::append_row(const Table& from, std::size_t row) {
  shapes.add_feature(from.shapes, static_cast<FeatureIndex>(row));
  append_values(from, row);
}

Table without_rows(const Table& table) {
  return {table.name,          table.layer_name, table.crs,
          table.declared_type, table.fields,     columns_for(table.fields)};
}

void keep_rows(Table& table, const std::vector<bool>& keep) {
  if (std::find(keep.begin(), keep.end(), false) == keep.end()) return;
  Table kept = without_rows(table);
  for (std::size_t row = 0; row < keep.size(); ++row) {
    if (keep[row]) kept.append_row(table, row);
  }
  table = std::move(kept);
}

}  // namespace overlace::processing
