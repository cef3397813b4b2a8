#include <fmt/core.h>

#include <deque>
#include <system_error>

#include "arrow/columns.hpp"
#include "arrow/stream.hpp"

namespace overlace::driver {
namespace {

std::string stream_error(ArrowArrayStream& stream, int number) {
  const char* const text = stream.get_last_error ? stream.get_last_error(&stream) : nullptr;
  return text && *text ? text : std::generic_category().message(number);
}

// All batches are held until the last has come, since a column's field depends on all of its values.
class ArrowBatches {
 public:
  // A stream of anything but structs is one column. So is one of GeoArrow's points, which may be structs.
  explicit ArrowBatches(const ArrowType& rows)
      : rows_(rows), is_table_(rows.layout == ArrowType::Layout::structure && rows.extension().empty()) {}

  ArrowType columns() const {
    if (is_table_) return rows_;
    ArrowType table("+s");
    table.children.push_back(rows_);
    return table;
  }

  void read(ArrowArrayStream& stream, const std::string& input) {
    for (std::int64_t rows = 0;; rows += batches_.back().length) {
      ArrowArray array{};
      if (const int error = stream.get_next(&stream, &array))
        throw Failure(code::cannot_read, "{input} cannot be read after {count}: {cause}", input,
                      counted(static_cast<std::size_t>(rows), "row"), stream_error(stream, error));
      if (!array.release) return;
      Released<ArrowArray> batch(array);
      check_array(rows_, batch);
      for (std::int64_t row = 0; is_table_ && batch.null_count != 0 && row < batch.length; ++row)
        if (ArrowValue(rows_, batch, row).is_null())
          throw BadArrow(fmt::format("its row {} is null as a whole", rows + row));
      batches_.emplace_back(static_cast<ArrowArray&>(batch));
    }
  }

  std::vector<ArrowSlice> slices(std::size_t column) const {
    std::vector<ArrowSlice> found;
    for (const ArrowArray& batch : batches_)
      found.push_back(is_table_ ? ArrowSlice{batch.children[column], batch.offset, batch.length}
                                : ArrowSlice{&batch, 0, batch.length});
    return found;
  }

 private:
  const ArrowType& rows_;
  bool is_table_;
  std::deque<Released<ArrowArray>> batches_;
};

void read_shapes(const ArrowType& type, std::span<const ArrowSlice> slices, const std::string& input,
                 ArrowInput& into) {
  std::string scratch;
  try {
    for (const ArrowSlice& slice : slices) {
      for (std::int64_t row = 0; row < slice.count; ++row) {
        const ArrowValue value(type, *slice.array, slice.first + row);
        const std::string_view wkb = value.is_null() ? "" : as_wkb(value, into.geometry.encoding, scratch);
        into.table.add_row(wkb.data(), wkb.size());
      }
    }
  } catch (const BadArrow& error) {
    throw Failure(code::bad_feature, "{input}, feature {feature}: {cause}", input, into.table.size(),
                  error.what());
  }
}

ArrowInput read_table(ArrowArrayStream& stream, const ArrowType& rows, const std::string& input) {
  ArrowBatches batches(rows);
  const ArrowType columns = batches.columns();
  ArrowInput read{{}, find_geometry_column(columns, input)};
  read.table.schema.crs = read.geometry.crs;
  batches.read(stream, input);
  for (std::size_t i = 0; i < columns.children.size(); ++i) {
    const ArrowType& type = columns.children[i];
    if (i == read.geometry.position) {
      read_shapes(type, batches.slices(i), input, read);
      continue;
    }
    try {
      auto [field, column] = read_column(type, batches.slices(i));
      read.table.schema.fields.push_back(std::move(field));
      read.table.columns.push_back(std::move(column));
    } catch (const BadArrow& error) {
      throw BadArrow(fmt::format("column \"{}\": {}", type.name, error.what()));
    }
  }
  read.table.declare_common_type();
  return read;
}

}  // namespace

ArrowInput read_stream(ArrowArrayStream& stream, const std::string& input) {
  if (!stream.release || !stream.get_schema || !stream.get_next)
    throw UsageError(code::bad_call, "{input} is a stream that has been released", input);
  ArrowSchema given{};
  if (const int error = stream.get_schema(&stream, &given))
    throw Failure(code::cannot_read, "{input} gives no schema: {cause}", input, stream_error(stream, error));
  const Released<ArrowSchema> schema(given);
  try {
    return read_table(stream, ArrowType(schema), input);
  } catch (const BadArrow& error) {
    throw Failure(code::cannot_read, "{input} cannot be read: {cause}", input, error.what());
  }
}

}  // namespace overlace::driver
