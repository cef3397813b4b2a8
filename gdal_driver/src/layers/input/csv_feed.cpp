// Delimited text with WKT or coordinates.
#include <fmt/core.h>

#include <algorithm>

#include "layers/cells.hpp"
#include "layers/crs.hpp"
#include "layers/input/collector.hpp"
#include "layers/input/encoding.hpp"
#include "layers/input/ogr_feed.hpp"
#include "layers/parse/csv_layout.hpp"
#include "layers/parse/plain_wkt.hpp"
#include "overlace/internal/byte_order.hpp"
#include "text/unicode.hpp"

namespace overlace::driver {
namespace {

// Takes PostGIS's "SRID=4326;" off the text, and returns the number, or 0.
long long take_srid(std::string_view& text) {
  const std::size_t end = text.find(';');
  if (end == std::string_view::npos || !same_name(text.substr(0, 5), "srid=")) return 0;
  const long long srid = plain_integer(text.substr(5, end - 5)).value_or(0);
  text.remove_prefix(end + 1);
  return std::max(srid, 0LL);
}

std::vector<unsigned char> from_hex(std::string_view text) {
  int size = 0;
  const std::unique_ptr<GByte, ReleaseWith<VSIFree>> bytes(CPLHexToBinary(std::string(text).c_str(), &size));
  return {bytes.get(), bytes.get() + size};
}

// Of EWKT, or of PostGIS's WKB in hexadecimal; or 0.
long long srid_of(std::string_view text) {
  if (!is_hex_geometry(text)) return take_srid(text);
  const std::vector<unsigned char> start = from_hex(hex_digits(text).substr(0, 18));
  const std::endian order = start[0] ? std::endian::little : std::endian::big;
  const bool has_srid = load_number<std::uint32_t>(&start[1], order) >> 29 & 1;
  return has_srid ? load_number<std::uint32_t>(&start[5], order) : 0;
}

// A .csvt file has a line such as Integer,String(20),Date. Nothing for a type that is not read from text
// here.
std::vector<std::optional<Field>> declared_csv_types(const std::string& path) {
  const auto file = companion_file(path, "csvt");
  const std::string text = file ? read_file(*file) : "";
  const CPLStringList words(
      CSLTokenizeString2(text.c_str(), ",;", CSLT_HONOURSTRINGS | CSLT_ALLOWEMPTYTOKENS));
  std::vector<std::optional<Field>> fields(words.size());
  for (int i = 0; i < words.size(); ++i) {
    const std::string word = lower_case(trim(words[i]));
    for (const FieldType type : {FieldType::int32, FieldType::int64, FieldType::real, FieldType::text,
                                 FieldType::date, FieldType::time, FieldType::date_time})
      if (same_name(trim(word.substr(0, word.find('('))), field_type_name(type)) &&
          !word.ends_with("(boolean)"))
        fields[i] = {.type = type == FieldType::int32 ? FieldType::int64 : type};
  }
  return fields;
}

class CsvFeed : public Feed {
 public:
  CsvFeed(OpenLayer opened, const Input& input, const ReadOptions& options, Notes& notes)
      : opened_(std::move(opened)), text_(opened_.path, input.name, options.encoding, notes) {
    const std::string& path = opened_.path;
    header.name = redact(input.name);
    header.layer_name = CPLGetBasename(path.c_str());
    choose_layer({&header.layer_name, 1}, input);
    const std::string start = text_.start(1 << 22);
    std::vector<std::optional<Field>> declared = declared_csv_types(path);
    try {
      layout_ = find_csv_header(start, options.csv_columns);
      header_bytes_ = start.size() - layout_.rows.rest().size();
      declared.resize(layout_.columns.size());
      for (std::size_t i = 0; i < declared.size(); ++i)
        if (const auto& field = declared[i]) declare(layout_.columns[i], field->type);
      const char mark = options.decimal_mark.empty() ? '\0' : options.decimal_mark == "comma" ? ',' : '.';
      find_csv_types(layout_, mark, [&](const CsvVisitor& visit) { each_row(visit); });
    } catch (const CsvRefusal& refusal) {
      throw Failure(code::cannot_read, "{input}: {cause}", header.name, refusal.diagnostic().message);
    }
    for (const Message& warning : layout_.warnings)
      notes.warn(code::ambiguous_input, "{input}: {warning}", header.name, warning);
    if (!has_wkt()) header.declared_type = {WkbType::point, layout_.geometry.size() == 3};
    find_crs(path, input.crs.empty() && options.assigned_crs.empty(), notes);
    layout_.rows = CsvCursor({}, layout_.rows.delimiter(), layout_.rows.line());  // `start` ends here

    for (std::size_t i = 0; i < layout_.columns.size(); ++i) {
      if (has_wkt() && i == layout_.geometry[0]) continue;
      constexpr FieldType types[] = {FieldType::text, FieldType::int64, FieldType::real};
      Field field{layout_.columns[i].name, types[static_cast<int>(layout_.columns[i].type)]};
      if (field.type == FieldType::text) field.type = declared[i].value_or(field).type;
      header.fields.push_back(field);
      types_.push_back(field.type);
      field_columns_.push_back(i);
    }
    filter_.emplace(header.fields, input);
    positions_ = select_fields(input);
  }

  std::optional<std::size_t> count() override { return layout_.count; }

  void scan(const std::optional<Box>& /*window*/, Collector& collector) override {
    const GdalErrors errors;
    std::vector<OGRField> all_cells, cells;
    GIntBig id = 0;
    each_row([&](CsvRecord& record) {
      ++id;
      std::span<const unsigned char> wkb;
      try {
        complete(record);
        all_cells.clear();
        for (std::size_t i = 0; i < field_columns_.size(); ++i) all_cells.push_back(field_cell(record, i));
        collector.poll();
        if (!filter_->accepts(id, all_cells)) return;
        wkb = has_wkt() ? shape(record.cells[layout_.geometry[0]].text) : point(record);
      } catch (const std::invalid_argument& error) {
        return collector.fail(id, fmt::format("line {} {}", record.line, error.what()));
      }
      cells.clear();
      for (const int position : positions_) cells.push_back(all_cells[position]);
      collector.add(id, wkb, cells);
    });
  }

 private:
  bool has_wkt() const { return layout_.geometry.size() == 1; }

  static void declare(CsvColumn& column, FieldType type) {
    using enum CsvColumn::Type;
    column.type = type == FieldType::int64 ? integer : type == FieldType::real ? real : text;
    column.is_declared = true;
  }

  void each_row(const CsvVisitor& visit) const {
    CsvStream stream(layout_.rows.delimiter(), layout_.rows.line(), visit);
    text_.read([&, skip = header_bytes_](std::string_view lines) mutable {
      const std::size_t skipped = std::min(skip, lines.size());
      skip -= skipped;
      stream.feed(lines.substr(skipped));
      return true;
    });
    stream.finish();
  }

  void find_crs(const std::string& path, bool undeclared, Notes& notes) {
    CsvRecord record;
    for (CsvCursor cursor = layout_.rows; has_wkt() && srid_ == 0 && cursor.next(record);)
      if (layout_.geometry[0] < record.cells.size())
        srid_ = srid_of(trim(record.cells[layout_.geometry[0]].text));
    const auto declare_crs = [&](const std::string& text, const std::string& where) {
      try {
        header.crs = parse_crs(text);
      } catch (const UsageError&) {
        if (undeclared)
          notes.warn(code::bad_crs, "{input}: {where} is no CRS that PROJ knows", header.name, where);
      }
    };
    if (const auto projection = companion_file(path, "prj")) {
      declare_crs(std::string(trim(read_file(*projection))), "its .prj file");
    } else if (srid_ > 0) {
      declare_crs(fmt::format("EPSG:{}", srid_), fmt::format("SRID {}", srid_));
    } else if (layout_.in_degrees && undeclared) {
      header.crs = parse_crs("EPSG:4326");
      notes.warn(code::missing_crs, "{input} has no CRS; its longitudes and latitudes are taken as WGS 84",
                 header.name);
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

  OGRField field_cell(CsvRecord& record, std::size_t field) const {
    const std::size_t index = field_columns_[field];
    const std::string& text = record.cells[index].text;
    if (!is_temporal({.type = types_[field]})) return cell(record, index);
    if (is_missing_number(text)) return null_cell();
    // GDAL would read 10/11/12 with the year first.
    const bool is_clear = text.find_first_not_of("0123456789") == 4 || types_[field] == FieldType::time;
    if (OGRField time{}; is_clear && OGRParseDate(text.c_str(), &time, 0)) return time;
    throw std::invalid_argument(
        fmt::format("has \"{}\" for {}, which is no {} in ISO 8601, as the .csvt file asks",
                    cut_utf8(text, 40), layout_.columns[index].name, field_type_name(types_[field])));
  }

  std::span<const unsigned char> point(CsvRecord& record) {
    const OGRField x = cell(record, layout_.geometry[0]), y = cell(record, layout_.geometry[1]);
    const OGRField z = layout_.geometry.size() == 3 ? cell(record, layout_.geometry[2]) : null_cell();
    if (is_null(x) != is_null(y)) throw std::invalid_argument("has only one of its two coordinates");
    if (is_null(x)) return {};
    own_wkb_.assign(1, '\1');
    append_number(std::uint32_t{is_null(z) ? 1U : 1001U}, own_wkb_);
    for (const OGRField& value : {x, y, z})
      if (!is_null(value)) append_number(value.Real, own_wkb_);
    return as_bytes(own_wkb_);
  }

  std::span<const unsigned char> shape(const std::string& cell_text) {
    std::string_view text = trim(cell_text);
    if (is_missing_number(text)) return {};
    if (const long long srid = srid_of(text); srid != 0 && srid_ != 0 && srid != srid_)
      throw std::invalid_argument(fmt::format("has SRID {}, but an earlier one has {}", srid, srid_));
    if (is_hex_geometry(text)) return wkb_ = from_hex(hex_digits(text));
    take_srid(text);
    if (is_direct_ && read_plain_wkt(text, own_wkb_)) return as_bytes(own_wkb_);
    std::string wkt(text);
    char* rest = wkt.data();
    OGRGeometryH parsed = nullptr;
    const OGRErr status = OGR_G_CreateFromWkt(&rest, nullptr, &parsed);
    const GeometryPtr geometry(parsed);
    if (status != OGRERR_NONE || !trim(rest).empty())
      throw std::invalid_argument(fmt::format("has WKT that cannot be read: {}", cut_utf8(text, 60)));
    return export_wkb(geometry.get(), wkb_);
  }

  OpenLayer opened_;
  TextFile text_;
  CsvLayout layout_;
  std::size_t header_bytes_ = 0;
  long long srid_ = 0;
  // Of all fields, also those that are not chosen.
  std::vector<std::size_t> field_columns_;
  std::vector<FieldType> types_;
  std::optional<RowFilter> filter_;
  std::vector<int> positions_;
  bool is_direct_ = uses_direct_formats();
  std::string own_wkb_;
  std::vector<unsigned char> wkb_;
};

}  // namespace

std::unique_ptr<Feed> csv_feed(OpenLayer opened, const Input& input, const ReadOptions& options,
                               Notes& notes) {
  return std::make_unique<CsvFeed>(std::move(opened), input, options, notes);
}

}  // namespace overlace::driver
