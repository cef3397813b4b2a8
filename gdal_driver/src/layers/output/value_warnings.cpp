#include "layers/output/value_warnings.hpp"

#include <fmt/core.h>

#include <cmath>

#include "layers/parse/csv_records.hpp"
#include "layers/parse/dbf_header.hpp"
#include "options/common_options.hpp"

namespace overlace::driver {

// A Shapefile's fields widen as needed.
std::size_t most_text_bytes(const Format& format, const Field& stored) {
  const bool is_fixed = format.text_bytes > 0 && stored.width > 0 && !format.is_shapefile();
  return is_fixed ? stored.width : format.text_bytes;
}

ValueWarnings::ValueWarnings(InsertTarget target, std::vector<Field> stored)
    : target_(std::move(target)),
      stored_(std::move(stored)),
      warned_(stored_.size()),
      is_csv_(target_.format.is("CSV")),
      is_json_(target_.format.is_json()),
      is_shapefile_(target_.format.is_shapefile()) {}

void ValueWarnings::check(const EncodedRows& rows) {
  for (std::size_t i = 0; i < rows.columns.size(); ++i) {
    const int field = target_.fields[i];
    for (std::size_t row = 0; field >= 0 && !warned_[field] && row < rows.rows.size(); ++row) {
      const std::string change = change_to(rows.columns[i], rows.rows[row].values, stored_[field]);
      if (change.empty()) continue;
      warned_[field] = true;
      target_.notes.warn(code::format_limit,
                         "{output}, row {row} and perhaps others: the value of {field} {cause}", target_.name,
                         count_ + row + 1, stored_[field].name, change);
    }
  }
  count_ += rows.rows.size();
}

std::string ValueWarnings::change_to(const Column& column, std::size_t row, const Field& stored) const {
  if (column.is_null(row)) return {};
  switch (column.type()) {
    case FieldType::text: {
      const std::string_view text = column.text(row);
      if (const std::size_t most = most_text_bytes(target_.format, stored); most > 0 && text.size() > most)
        return fmt::format("is cut to the {} bytes that {} holds; a GeoPackage keeps it whole", most,
                           is_shapefile_ ? "a Shapefile" : "its field");
      if (is_csv_ && text.size() > 1 && std::string_view("=+-@").find(text[0]) != text.npos &&
          !plain_number(text, '.'))
        return "is written as it is, but a spreadsheet may run it as a formula; import the column as text";
      return {};
    }
    case FieldType::date_time:
      if (target_.format.keeps_zones || !column.date_time(row).has_offset()) return {};
      return "loses its time zone, since the format has none";
    case FieldType::int64:
      if (stored.type != FieldType::real || std::abs(static_cast<double>(column.integer(row))) < 0x1p53)
        return {};
      return "is rounded, since the format has no 64-bit integers";
    case FieldType::real: {
      const double size = std::abs(column.real(row));
      if (is_json_ && !std::isfinite(size)) return "is not finite, which JSON cannot hold, and is left out";
      if (is_shapefile_ && size > 0 && size < least_dbf_number)
        return "is too small for a Shapefile's decimals, and is rounded";
      return {};
    }
    default:
      return {};
  }
}

void fail_row(const InsertTarget& target, std::size_t row, std::string_view cause) {
  throw Failure(code::cannot_write, "cannot write row {row} of {output}: {cause}", row, target.name, cause);
}

void refuse_dbf_number(const InsertTarget& target, std::size_t row, const Field& field, double value) {
  fail_row(target, row, fmt::format("{} is {}, too large for a Shapefile", field.name, value));
}

void refuse_flatgeobuf_row(const InsertTarget& target, std::size_t row) {
  fail_row(target, row,
           "it has no geometry, and GDAL leaves such rows out of FlatGeobuf; a GeoPackage can hold them");
}

void check_dbf_record(std::size_t bytes, const std::string& output) {
  if (bytes > DbfHeader::most_bytes)
    throw Failure(code::cannot_write,
                  "cannot write {output}: its fields take {bytes} bytes a row, and a Shapefile holds "
                  "{most_bytes}; choose fewer with {option} and {other}, or write a GeoPackage",
                  output, bytes, DbfHeader::most_bytes, option::input_fields, option::method_fields);
}

}  // namespace overlace::driver
