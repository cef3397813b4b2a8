#include "layers/memory_table.hpp"

#include "layers/output/layer_sink.hpp"

namespace overlace::driver {
namespace {

class TableSink : public Sink {
 public:
  TableSink(MemoryTable& table, WriteOptions options) : result_(table), options_(std::move(options)) {
    output_type(wkbUnknown, options_);
  }

  void begin(const Schema& schema) override {
    const OGRwkbGeometryType type = output_type(ogr_type(schema.type), options_);
    table_.schema = {schema.fields, geometry_type_of(type), type == wkbNone ? nullptr : schema.crs,
                     schema.has_ids};
    table_.columns = columns_for(schema.fields);
    encoding_.set_rows(schema, options_);
    encoding_.set_type(type);
  }

  void write(const RowSource& rows, const Control& control) override {
    encode_in_order(rows, encoding_, control, [&](const EncodedRows& encoded) {
      if (encoding_.with_ids) ids_.add(encoded);
      for (const EncodedRows::Row& row : encoded.rows) {
        if (encoding_.with_ids) table_.ids.push_back(row.id);
        const std::string_view wkb = encoded.geometry(row);
        table_.add_row(wkb.data(), wkb.size());
        for (std::size_t i = 0; i < table_.columns.size(); ++i)
          table_.columns[i].append(encoded.columns[i], row.values);
      }
    });
  }

  void finish() override { result_ = std::move(table_); }

 private:
  MemoryTable& result_;
  MemoryTable table_;
  WriteOptions options_;
  RowEncoding encoding_;
  RowIds ids_{nullptr, "the result"};
};

}  // namespace

void MemoryTable::add_row(const void* wkb, std::size_t size) {
  shapes_.append_text({static_cast<const char*>(wkb), size});
}

std::unique_ptr<Sink> open_output(MemoryTable& table, const WriteOptions& options) {
  return std::make_unique<TableSink>(table, options);
}

}  // namespace overlace::driver
