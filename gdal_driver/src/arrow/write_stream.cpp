#include <cpl_string.h>

#include <algorithm>
#include <cerrno>

#include "arrow/builder.hpp"
#include "arrow/columns.hpp"
#include "arrow/stream.hpp"
#include "overlace/internal/byte_order.hpp"

namespace overlace::driver {
namespace {

std::string unused_name(std::string name, std::span<const Field> fields) {
  const std::string stem = name;
  const auto is_taken = [&](const Field& field) { return same_name(field.name, name); };
  for (int number = 2; std::ranges::any_of(fields, is_taken); ++number)
    name = stem + "_" + std::to_string(number);
  return name;
}

// Makes each batch when it is asked for, so that the result is never held twice.
class TableStream {
 public:
  TableStream(std::shared_ptr<const MemoryTable> table, const GeometryColumn* like)
      : table_(std::move(table)) {
    const Schema& schema = table_->schema;
    type_.flags = 0;
    if (schema.has_ids) type_.children.emplace_back("l", unused_name("fid", schema.fields));
    for (std::size_t i = 0; i < schema.fields.size(); ++i)
      type_.children.push_back(written_type(schema.fields[i], table_->columns[i]));
    const std::string name = like && !like->name.empty() ? like->name : "geometry";
    if (schema.type) type_.children.push_back(wkb_type(unused_name(name, schema.fields), schema.crs, like));
  }

  void give(ArrowSchema& out) const { type_.write(out); }

  void give(ArrowArray& out) {
    // Well within what offsets of 32 bits can count.
    constexpr std::size_t most_rows = 1 << 17, most_bytes = 1 << 26;
    out = {};
    if (next_row_ == table_->size()) return;
    ArrayBuilder batch(type_);
    const std::size_t end = std::min(next_row_ + most_rows, table_->size());
    std::size_t row = next_row_;
    for (std::size_t bytes = 0; row < end && bytes < most_bytes; ++row) bytes += append_row(row, batch);
    std::move(batch).finish(out);
    next_row_ = row;
  }

  // Of a fixed size, so that telling of an error cannot itself fail.
  char error[256] = "";

 private:
  // Returns about the bytes that the row takes.
  std::size_t append_row(std::size_t row, ArrayBuilder& batch) {
    const Schema& schema = table_->schema;
    packed_.clear();
    if (schema.has_ids) append_number(table_->ids[row], packed_ += '\1');
    for (std::size_t i = 0; i < schema.fields.size(); ++i)
      pack_cell(schema.fields[i], table_->columns[i], row, type_.children[schema.has_ids + i], packed_);
    std::size_t column = 0;
    for (std::string_view left = packed_; !left.empty(); ++column) batch.child(column).append_packed(left);
    const std::span<const unsigned char> wkb = table_->wkb(row);
    if (!wkb.empty())
      batch.child(column).append_bytes({reinterpret_cast<const char*>(wkb.data()), wkb.size()});
    else if (schema.type)
      batch.child(column).append_null();
    batch.end_value();
    return packed_.size() + wkb.size();
  }

  std::shared_ptr<const MemoryTable> table_;
  ArrowType type_{"+s"};
  std::size_t next_row_ = 0;
  std::string packed_;
};

TableStream& source_of(ArrowArrayStream* stream) { return *static_cast<TableStream*>(stream->private_data); }

template <class Structure>
int give_or_fail(ArrowArrayStream* stream, Structure* out) noexcept {
  TableStream& source = source_of(stream);
  try {
    source.give(*out);
    return 0;
  } catch (const std::bad_alloc&) {
    CPLStrlcpy(source.error, "out of memory", sizeof source.error);
    return ENOMEM;
  } catch (const std::exception& error) {
    CPLStrlcpy(source.error, error.what(), sizeof source.error);
    return EINVAL;
  }
}

}  // namespace

void write_stream(std::shared_ptr<const MemoryTable> table, const GeometryColumn* like,
                  ArrowArrayStream& out) {
  auto source = std::make_unique<TableStream>(std::move(table), like);
  out.get_schema = give_or_fail<ArrowSchema>;
  out.get_next = give_or_fail<ArrowArray>;
  out.get_last_error = [](ArrowArrayStream* stream) -> const char* { return source_of(stream).error; };
  out.release = [](ArrowArrayStream* stream) {
    delete &source_of(stream);
    stream->release = nullptr;
  };
  out.private_data = source.release();
}

}  // namespace overlace::driver
