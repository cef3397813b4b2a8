// Delimited text with WKT or coordinates.
#include <fmt/core.h>

#include <algorithm>

#include "layers/crs.hpp"
#include "layers/fields.hpp"
#include "layers/input/collector.hpp"
#include "layers/input/encoding.hpp"
#include "layers/input/ogr_feed.hpp"
#include "layers/parse/bytes.hpp"
#include "layers/parse/csv_layout.hpp"
#include "layers/parse/text.hpp"

namespace overlace::driver {
namespace {

// Takes PostGIS's "SRID=4326;" off the text, and returns the number.
std::string take_srid(std::string_view& text) {
  const std::size_t end = text.find(';');
  if (end == std::string_view::npos || !same_name(text.substr(0, 5), "srid=")) return {};
  std::string srid(text.substr(5, end - 5));
  text.remove_prefix(end + 1);
  return srid;
}

class CsvFeed : public Feed {
 public:
  CsvFeed(const std::string& path, const Input& input, const ReadOptions& options, Notes& notes)
      : text_(read_text(path, input.name, options.encoding, notes)) {
    header.name = redact(input.name);
    header.layer_name = CPLGetBasename(path.c_str());
    choose_layer({&header.layer_name, 1}, input);
    try {
      layout_ = find_csv_header(text_, options.csv_columns);
      find_csv_types(layout_, options.decimal_mark.empty()      ? '\0'
                              : options.decimal_mark == "comma" ? ','
                                                                : '.');
    } catch (const std::invalid_argument& error) {
      throw Failure(header.name + ": " + error.what());
    }
    for (const std::string& warning : layout_.warnings) notes.warn(header.name + ": " + warning);
    if (!has_wkt()) header.declared_type = layout_.geometry.size() == 3 ? wkbPoint25D : wkbPoint;
    find_crs(path, input.crs.empty() && options.assigned_crs.empty(), notes);

    for (std::size_t i = 0; i < layout_.columns.size(); ++i) {
      if (has_wkt() && i == layout_.geometry[0]) continue;
      constexpr OGRFieldType types[] = {OFTString, OFTInteger64, OFTReal};
      header.fields.push_back({layout_.columns[i].name, types[static_cast<int>(layout_.columns[i].type)]});
      field_columns_.push_back(i);
    }
    filter_.emplace(header.fields, input);
    positions_ = select_fields(input, header);
  }

  std::optional<std::size_t> count() override { return layout_.count; }

  void scan(const std::optional<Box>& /*window*/, Collector& collector) override {
    const GdalErrors errors;
    CsvRecord record;
    std::vector<OGRField> all_cells, cells;
    GIntBig id = 1;
    for (CsvCursor cursor = layout_.rows; cursor.next(record); ++id) {
      std::span<const unsigned char> wkb;
      try {
        complete(record);
        all_cells.clear();
        for (const std::size_t column : field_columns_) all_cells.push_back(cell(record, column));
        collector.poll();
        if (!filter_->accepts(id, all_cells)) continue;
        wkb = has_wkt() ? shape(record.cells[layout_.geometry[0]].text) : point(record);
      } catch (const std::invalid_argument& error) {
        collector.fail(id, fmt::format("line {} {}", record.line, error.what()));
        continue;
      }
      cells.clear();
      for (const int position : positions_) cells.push_back(all_cells[position]);
      collector.add(id, wkb, cells);
    }
  }

 private:
  bool has_wkt() const { return layout_.geometry.size() == 1; }

  void find_crs(const std::string& path, bool undeclared, Notes& notes) {
    CsvRecord first;
    CsvCursor(layout_.rows).next(first);
    std::string_view wkt;
    if (has_wkt() && layout_.geometry[0] < first.cells.size()) wkt = first.cells[layout_.geometry[0]].text;
    if (const auto projection = companion_file(path, "prj")) {
      header.crs = parse_crs(std::string(trim(read_file(*projection))));
    } else if (const std::string srid = take_srid(wkt); plain_integer(srid).value_or(0) > 0) {
      header.crs = parse_crs("EPSG:" + srid);
    } else if (layout_.in_degrees && undeclared) {
      header.crs = parse_crs("EPSG:4326");
      notes.warn(header.name + " has no CRS; its longitudes and latitudes are taken as WGS 84");
    }
  }

  // Spreadsheets leave out empty cells at the end of a line, but a file that is cut short looks the same.
  void complete(CsvRecord& record) const {
    const std::size_t wanted = layout_.columns.size(), found = record.cells.size();
    if (record.open_quote) throw std::invalid_argument("has a quote that is never closed");
    const bool lacks_geometry = found <= *std::max_element(layout_.geometry.begin(), layout_.geometry.end());
    if (record.width() > wanted || lacks_geometry || (found < wanted && record.ends_file))
      throw std::invalid_argument(fmt::format("has {} values, but the header has {}", found, wanted));
    record.cells.resize(wanted);
  }

  OGRField cell(CsvRecord& record, std::size_t index) const {
    const CsvColumn& column = layout_.columns[index];
    CsvCell& value = record.cells[index];
    if (column.type == CsvColumn::Type::text) {
      OGRField text{};
      text.String = value.text.data();
      return value.text.empty() && !value.quoted ? null_cell() : text;
    }
    if (is_missing_number(value.text)) return null_cell();
    if (column.type == CsvColumn::Type::integer) {
      const auto number = plain_integer(plain_number(value.text, column.decimal_mark).value_or(""));
      if (number) return integer64_cell(*number);
    } else if (const auto number = csv_coordinate(value.text, column.decimal_mark)) {
      return real_cell(*number);
    }
    throw std::invalid_argument(
        fmt::format("has \"{}\" for {}, which is not a number", cut_utf8(value.text, 40), column.name));
  }

  std::span<const unsigned char> point(CsvRecord& record) {
    const OGRField x = cell(record, layout_.geometry[0]), y = cell(record, layout_.geometry[1]);
    const OGRField z = layout_.geometry.size() == 3 ? cell(record, layout_.geometry[2]) : null_cell();
    if (is_null(x) != is_null(y)) throw std::invalid_argument("has only one of its two coordinates");
    if (is_null(x)) return {};
    point_.assign(1, '\1');
    append_number(std::uint32_t{is_null(z) ? 1U : 1001U}, point_);
    for (const OGRField& value : {x, y, z})
      if (!is_null(value)) append_number(value.Real, point_);
    return as_bytes(point_);
  }

  std::span<const unsigned char> shape(const std::string& cell_text) {
    std::string_view text = trim(cell_text);
    if (is_missing_number(text)) return {};
    if (is_hex_geometry(text)) {
      int size = 0;
      const std::unique_ptr<GByte, ReleaseWith<VSIFree>> bytes(
          CPLHexToBinary(std::string(text).c_str(), &size));
      wkb_.assign(bytes.get(), bytes.get() + size);
      return wkb_;
    }
    take_srid(text);
    std::string wkt(text);
    char* rest = wkt.data();
    OGRGeometryH parsed = nullptr;
    const OGRErr status = OGR_G_CreateFromWkt(&rest, nullptr, &parsed);
    const GeometryPtr geometry(parsed);
    if (status != OGRERR_NONE || !trim(rest).empty())
      throw std::invalid_argument(fmt::format("has WKT that cannot be read: {}", cut_utf8(text, 60)));
    return export_wkb(geometry.get(), wkb_);
  }

  std::string text_;
  CsvLayout layout_;
  std::vector<std::size_t> field_columns_;
  std::optional<RowFilter> filter_;
  std::vector<int> positions_;
  std::string point_;
  std::vector<unsigned char> wkb_;
};

}  // namespace

std::unique_ptr<Feed> csv_feed(const std::string& path, const Input& input, const ReadOptions& options,
                               Notes& notes) {
  return std::make_unique<CsvFeed>(path, input, options, notes);
}

}  // namespace overlace::driver
