// Features in memory: what tools take.
#pragma once
#include "overlace/geometry.hpp"
#include "table/column.hpp"
#include "table/coordinate_system.hpp"
#include "table/geometry_type.hpp"

namespace overlace::processing {

// One layer, or some of its features. Row i of the ids and of each column belongs to feature i of the shapes.
struct Table {
  std::string name;  // for messages: no password in it
  std::string layer_name;
  Crs crs;
  // Nothing for a layer without a geometry column.
  std::optional<GeometryType> declared_type = GeometryType{};
  std::vector<Field> fields;
  std::vector<Column> columns;  // one for each field
  Layer shapes;
  std::vector<std::int64_t> ids;

  std::size_t size() const { return ids.size(); }
  // The memory that the columns take.
  std::size_t value_bytes() const;
  // Appends the id and the values of a row of another table with the same fields, but not its shape.
  void append_values(const Table& from, std::size_t row);
  // The same with the shape.
  void append_row(const Table& from, std::size_t row);
};

// A table with this one's names, CRS and fields, and no rows.
Table without_rows(const Table& table);
// Keeps the rows for which `keep` is true.
void keep_rows(Table& table, const std::vector<bool>& keep);

inline std::size_t find_field(const Table& table, std::string_view name) {
  return find_field(table.fields, name, table.name);
}

// For a table that a result's rows are made from after the tool has returned.
using SharedTable = std::shared_ptr<const Table>;
inline SharedTable share(Table table) { return std::make_shared<const Table>(std::move(table)); }

}  // namespace overlace::processing
