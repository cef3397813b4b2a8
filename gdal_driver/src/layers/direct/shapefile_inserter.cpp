// A row's bytes are the size of its shape, the shape, and then its cells.
#include "layers/direct/dbf_table.hpp"
#include "layers/direct/direct_inserters.hpp"
#include "layers/direct/shp_record.hpp"
#include "layers/output/value_warnings.hpp"
#include "overlace/internal/byte_order.hpp"

namespace overlace::driver {
namespace {

constexpr std::size_t shp_header_bytes = 100, record_header_bytes = 8;

std::string part_path(const std::string& path, const char* extension) {
  return companion_file(path, extension).value();
}

std::int32_t shp_type_of(const std::string& path) {
  std::string header = read_file(path, shp_header_bytes);
  header.resize(shp_header_bytes);
  return load_number<std::int32_t>(as_bytes(header).data() + 32, std::endian::little);
}

class ShapefileInserter : public Inserter {
 public:
  ShapefileInserter(const EmptyLayer& layer, const InsertTarget& target, RowEncoding& encoding)
      : layer_(layer),
        target_(target),
        type_(shp_type_of(part_path(layer.path, "shp"))),
        shapes_(part_path(layer.path, "shp"), target.name),
        index_(part_path(layer.path, "shx"), target.name),
        table_(part_path(layer.path, "dbf"), target.name),
        declared_(table_.columns()),
        warnings_(target, layer.fields) {
    for (OutputFile* file : {&shapes_, &index_}) file->write(std::string(shp_header_bytes, '\0'));
    encoding.winding = RowEncoding::Winding::clockwise;
    encoding.set_records([this](const Record& record, std::string& out) { append_row(record, out); });
  }

  void insert(const EncodedRows& rows) override {
    warnings_.check(rows);
    records_.clear();
    entries_.clear();
    for (const EncodedRows::Row& row : rows.rows) {
      const std::string_view bytes = std::string_view(rows.bytes).substr(row.begin, row.end - row.begin);
      const std::size_t size = load_number<std::size_t>(as_bytes(bytes).data(), std::endian::little);
      add_shape(bytes.substr(sizeof size, size));
      if (const auto field = table_.add_row(bytes.substr(sizeof size + size)))
        refuse_dbf_number(target_, count_, layer_.fields[*field],
                          rows.columns[layer_.columns[*field].value()].number(row.values).value_or(0));
    }
    shapes_.write(records_);
    index_.write(entries_);
  }

  void finish() override {
    shapes_.rewrite_start(shp_header(type_, size_, bounds_));
    index_.rewrite_start(shp_header(type_, shp_header_bytes + record_header_bytes * count_, bounds_));
    shapes_.close();
    index_.close();
    table_.finish();
    if (std::max(size_, file_size(part_path(layer_.path, "dbf"))) > INT32_MAX)
      target_.notes.warn(code::format_limit,
                         "{output} has a file of more than 2 GB, which some programs cannot read",
                         target_.name);
  }

 private:
  void append_row(const Record& record, std::string& out) const {
    const std::size_t start = out.size();
    append_number(start, out);
    append_shp_shape(record.shape, type_, out);
    store_number(out.size() - start - sizeof start, &out[start]);
    for (std::size_t i = 0; i < declared_.size(); ++i)
      DbfTable::append_cell(declared_[i], record.columns[layer_.columns[i].value()], record.row, out);
  }

  // The format counts in words of two bytes.
  void add_shape(std::string_view shape) {
    const auto append_words = [](std::size_t bytes, std::string& out) {
      append_number(static_cast<std::uint32_t>(bytes / 2), out, std::endian::big);
    };
    append_words(size_, entries_);
    append_words(shape.size(), entries_);
    append_number(static_cast<std::uint32_t>(++count_), records_, std::endian::big);
    append_words(shape.size(), records_);
    records_ += shape;
    bounds_.add(shp_bounds(shape));
    size_ += record_header_bytes + shape.size();
    if (size_ > UINT32_MAX) fail_row(target_, count_, "a Shapefile holds 4 GB of shapes; write a GeoPackage");
  }

  EmptyLayer layer_;
  InsertTarget target_;
  std::int32_t type_;
  OutputFile shapes_, index_;
  DbfTable table_;
  const std::vector<DbfHeader::Column> declared_;  // the encoding threads' own copy
  ValueWarnings warnings_;
  std::string records_, entries_;
  std::size_t count_ = 0, size_ = shp_header_bytes;
  ShpBounds bounds_;
};

}  // namespace

std::unique_ptr<Inserter> shapefile_inserter(const EmptyLayer& layer, const InsertTarget& target,
                                             RowEncoding& encoding) {
  return std::make_unique<ShapefileInserter>(layer, target, encoding);
}

}  // namespace overlace::driver
