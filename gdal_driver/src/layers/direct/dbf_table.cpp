// While rows wait, each of their cells is a byte with its length, and then its text.
#include "layers/direct/dbf_table.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "layers/output/value_warnings.hpp"
#include "layers/parse/csv_records.hpp"
#include "overlace/internal/byte_order.hpp"
#include "text/unicode.hpp"

namespace overlace::driver {
namespace {

std::string waiting_path(const std::string& table) { return table + ".rows"; }

std::size_t decimals_in(std::string_view number) {
  const std::size_t point = number.find('.');
  return point == std::string_view::npos ? 0 : number.size() - point - 1;
}

// With these decimals if they keep 13 digits of it, and otherwise with the fewest that keep all.
std::string dbf_number(double value, int decimals) {
  if (!std::isfinite(value)) return fmt::format("{}", value);
  char digits[400];
  std::string text(digits,
                   std::to_chars(std::begin(digits), std::end(digits), value, std::chars_format::fixed).ptr);
  const std::size_t found = decimals_in(text), wanted = static_cast<std::size_t>(decimals);
  if (found <= wanted) return text.append(found == 0 && wanted > 0, '.').append(wanted - found, '0');
  std::string rounded = fmt::format("{:.{}f}", value, decimals);
  const double size = std::abs(value);
  const bool is_near = std::abs(plain_real(rounded).value_or(0) - value) <= 1e-13 * size;
  return is_near || size < least_dbf_number ? rounded : text;
}

std::string dbf_text(const DbfHeader::Column& column, const Column& values, std::size_t row) {
  if (values.is_null(row)) return {};
  if (column.type == 'L') return values.integer(row) ? "T" : "F";
  if (column.type == 'D') {
    const DateTime date = values.date_time(row);
    return date.year < 0 || date.year > 9999
               ? ""
               : fmt::format("{:04}{:02}{:02}", date.year, date.month, date.day);
  }
  return values.type() == FieldType::real ? dbf_number(values.real(row), column.decimals)
                                          : values.as_text(row);
}

char null_mark(char type) { return type == 'N' ? '*' : type == 'D' ? '0' : type == 'L' ? '?' : ' '; }

}  // namespace

DbfTable::DbfTable(std::string path, std::string name)
    : path_(std::move(path)),
      name_(std::move(name)),
      first_header_(read_file(path_)),
      header_(first_header_),
      waiting_(waiting_path(path_), name_) {}

void DbfTable::append_cell(const DbfHeader::Column& column, const Column& values, std::size_t row,
                           std::string& cells) {
  const std::string whole = dbf_text(column, values, row);
  const std::string_view text = cut_utf8(whole, DbfHeader::widest_text);
  (cells += static_cast<char>(text.size())) += text;
}

std::optional<std::size_t> DbfTable::add_row(std::string_view cells) {
  waiting_.write(cells);
  ++header_.records;
  for (std::size_t i = 0; i < header_.columns.size(); ++i) {
    DbfHeader::Column& column = header_.columns[i];
    const std::string_view text = cells.substr(1, static_cast<unsigned char>(cells[0]));
    cells.remove_prefix(1 + text.size());
    column.width = std::max(column.width, text.size());
    if (column.type != 'N') continue;
    if (text.size() > DbfHeader::widest_number) return i;
    column.decimals = std::max(column.decimals, static_cast<int>(decimals_in(text)));
  }
  return {};
}

std::string DbfTable::whole_header(std::size_t record_size) const {
  constexpr std::size_t entry = 32;
  std::string bytes = first_header_.substr(0, header_.first_record);
  store_number(static_cast<std::uint32_t>(header_.records), &bytes[4]);
  store_number(static_cast<std::uint16_t>(record_size), &bytes[10]);
  for (std::size_t i = 0; i < header_.columns.size(); ++i) {
    bytes[entry * (i + 1) + 16] = static_cast<char>(header_.columns[i].width);
    bytes[entry * (i + 1) + 17] = static_cast<char>(header_.columns[i].decimals);
  }
  return bytes;
}

std::size_t DbfTable::append_record(std::string_view cells, std::string& out) const {
  const std::size_t start = out.size();
  std::size_t at = 0;
  out += ' ';  // not deleted
  for (const DbfHeader::Column& column : header_.columns) {
    const std::size_t size = at < cells.size() ? static_cast<unsigned char>(cells[at]) : 0;
    if (at + size >= cells.size()) {
      out.resize(start);
      return 0;
    }
    const std::string_view text = cells.substr(at + 1, size);
    at += 1 + size;
    if (column.type == 'N' && size > 0)
      out.append(column.width - size, ' ').append(text);
    else
      out.append(text).append(column.width - size, size > 0 ? ' ' : null_mark(column.type));
  }
  return at;
}

void DbfTable::finish() {
  waiting_.close();
  std::size_t record_size = 1;
  for (const DbfHeader::Column& column : header_.columns) record_size += column.width;
  check_dbf_record(record_size, name_);

  OutputFile table(path_, name_);
  table.write(whole_header(record_size));
  std::string cells, record;
  read_pieces(waiting_path(path_), [&](std::string_view piece) {
    std::string_view rest = cells.append(piece);
    for (std::size_t used = 0; (used = append_record(rest, record)) > 0; record.clear()) {
      table.write(record);
      rest.remove_prefix(used);
    }
    cells.erase(0, cells.size() - rest.size());
    return true;
  });
  table.write("\x1A");  // dBase's end of file
  table.close();
  VSIUnlink(waiting_path(path_).c_str());
}

}  // namespace overlace::driver
