// What a tool returns. Its rows are made on demand, so that tracing and encoding run beside writing, and a
// result that is larger than memory can come in batches. A result owns all that its rows are made from.
#pragma once
#include <functional>

#include "request/account.hpp"
#include "table/palette.hpp"
#include "table/table.hpp"

namespace overlace {
struct Mesh;
}

namespace overlace::processing {

// The field by which a preview colours the rows, unless the user names another.
struct Theme {
  // Faults are drawn boldly, however thin they are.
  enum class Kind { values, heights, faults };

  // Its position.
  std::optional<std::size_t> field = {};
  Kind kind = Kind::values;
  // Texts that the field may have. Each then has the same colour in every picture.
  std::vector<std::string> classes = {};
};

struct Schema {
  std::vector<Field> fields;
  // Nothing for a table without shapes.
  std::optional<GeometryType> type = GeometryType{};
  Crs crs;
  // Whether the rows bring their own feature ids.
  bool has_ids = false;
  Theme theme = {};
  // Set if some of the rows' edges are chords of arcs. A sink that can hold curves calls it once, before any
  // rows.
  std::function<FindCurve()> restore_arcs = {};
};

// Some rows of a result. For each row, a tool adds a feature to `shapes`, a value for each field and, if the
// schema asks for it, an id.
class RowBuffer {
 public:
  explicit RowBuffer(std::span<const Field> fields = {}) : columns(columns_for(fields)) {}

  // The column that takes the next value: each field's in turn, row after row.
  Column& next() {
    if (field_ == columns.size()) field_ = 0;
    return columns[field_++];
  }
  // All the values of one feature.
  void add_values(const Table& table, std::size_t feature) {
    for (const Column& column : table.columns) next().append(column, feature);
  }
  // One feature as it is.
  void add_row(const Table& table, std::size_t feature) {
    shapes.add_feature(table.shapes, static_cast<FeatureIndex>(feature));
    ids.push_back(table.ids[feature]);
    add_values(table, feature);
  }
  void add_nulls(std::size_t count) {
    while (count-- > 0) next().append_null();
  }
  // Keeps the memory.
  void clear() {
    shapes.clear();
    for (Column& column : columns) column.clear();
    ids.clear();
  }

  Layer shapes;
  std::vector<Column> columns;
  std::vector<std::int64_t> ids;

 private:
  std::size_t field_ = 0;
};

// One batch of a result.
struct RowSource {
  std::size_t size = 0;
  // Appends the rows from `begin` up to `end`. Called from several threads at once, and perhaps more than
  // once for a row.
  std::function<void(std::size_t begin, std::size_t end, RowBuffer& out)> fill;
  // For a preview that shows no field. By default the rows take turns in a palette.
  std::function<Swatch(std::size_t row)> colour = {};
  // The share of the whole result that comes before this batch, and up to its end.
  double from = 0, to = 1;
};

// Rows that have been made already.
inline RowSource stored_rows(RowBuffer made) {
  const auto rows = std::make_shared<const RowBuffer>(std::move(made));
  return {rows->shapes.size(), [rows](std::size_t begin, std::size_t end, RowBuffer& out) {
            for (std::size_t row = begin; row < end; ++row) {
              out.shapes.add_feature(rows->shapes, static_cast<FeatureIndex>(row));
              for (const Column& column : rows->columns) out.next().append(column, row);
              if (!rows->ids.empty()) out.ids.push_back(rows->ids[row]);
            }
          }};
}

// The batch is valid only during the call.
using BatchVisitor = std::function<void(const RowSource& batch)>;

struct Result {
  Schema schema;
  // Visits at least one batch, which may be empty. It may be called again, and then gives the same rows.
  std::function<void(const BatchVisitor&)> for_each_batch;
  // Complete once all rows have been filled.
  std::function<Account()> account;

  // For a destination that takes a mesh: the triangles, and the feature id that each of their labels stands
  // for.
  std::shared_ptr<const Mesh> mesh = {};
  std::vector<std::int64_t> mesh_ids = {};
};

// A result of one batch.
inline Result single_batch(Schema schema, RowSource rows, Account account = {}) {
  return {std::move(schema), [rows = std::move(rows)](const BatchVisitor& visit) { visit(rows); },
          [account = std::move(account)] { return account; }};
}

}  // namespace overlace::processing
