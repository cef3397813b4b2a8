#include "layers/memory_table.hpp"

#include "layers/output/layer_sink.hpp"

namespace overlace::driver {
namespace {

class TableSink : public Sink {
 public:
  TableSink(MemoryTable& table, WriteOptions options, Ordinates ordinates)
      : result_(table), options_(std::move(options)), ordinates_(ordinates) {
    output_type(wkbUnknown, options_);
  }

  void begin(const Schema& schema) override {
    const OGRwkbGeometryType type = output_type(ogr_type(schema.type), options_);
    table_.schema = {schema.fields, geometry_type_of(type), type == wkbNone ? nullptr : schema.crs,
                     schema.has_ids};
    table_.columns = columns_for(schema.fields);
    encoding_.set_rows(schema, options_);
    encoding_.set_type(type);
    const GeometryType own = schema.type.value_or(GeometryType{});
    const bool is_forced = (encoding_.with_z && !own.has_z) || (encoding_.with_m && !own.has_m);
    encoding_.own_ordinates = ordinates_ == Ordinates::of_row && !is_forced;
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
  Ordinates ordinates_;
  RowEncoding encoding_;
  RowIds ids_{nullptr, "the result"};
};

}  // namespace

void MemoryTable::add_row(const void* wkb, std::size_t size) {
  shapes_.append_text({static_cast<const char*>(wkb), size});
}

void MemoryTable::declare_common_type() {
  std::optional<std::uint32_t> common;
  for (std::size_t row = 0; row < size(); ++row) {
    const std::span<const unsigned char> bytes = wkb(row);
    if (bytes.size() < 5) continue;
    const auto code =
        load_number<std::uint32_t>(&bytes[1], bytes[0] ? std::endian::little : std::endian::big);
    const std::uint32_t flat = (code & 0xFFFF) % 1000;
    if (flat != common.value_or(flat) || flat > static_cast<std::uint32_t>(WkbType::multi_polygon)) return;
    common = flat;
  }
  schema.type = GeometryType{static_cast<WkbType>(common.value_or(0))};
}

std::unique_ptr<Sink> open_output(MemoryTable& table, const WriteOptions& options, Ordinates ordinates) {
  return std::make_unique<TableSink>(table, options, ordinates);
}

}  // namespace overlace::driver
