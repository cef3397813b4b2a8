#include "layers/cells.hpp"

#include <algorithm>
#include <cmath>

namespace overlace::driver {
namespace {

// GDAL's zones: 0 is unknown, 1 local, and 100 UTC, from which each step is a quarter of an hour.
constexpr int utc_flag = 100, minutes_per_step = 15;

DateTime date_time_of(const OGRField& cell) {
  const auto& date = cell.Date;
  // GDAL keeps milliseconds, and rounding must not make a sixtieth second.
  const double second = date.Second < 60 ? std::min<double>(date.Second, 59.999) : date.Second;
  const auto zone = static_cast<std::int16_t>((date.TZFlag - utc_flag) * minutes_per_step);
  return {date.Year,
          date.Month,
          date.Day,
          date.Hour,
          date.Minute,
          second > 0 && second < 1000 ? 1000 * static_cast<int>(std::lround(second * 1000)) : 0,
          date.TZFlag == 0   ? DateTime::unknown_zone
          : date.TZFlag == 1 ? DateTime::local_zone
                             : zone};
}

OGRField date_time_cell(const DateTime& value) {
  OGRField cell{};
  auto& date = cell.Date;
  date.Year = static_cast<GInt16>(value.year);
  date.Month = value.month, date.Day = value.day, date.Hour = value.hour, date.Minute = value.minute;
  date.Second = static_cast<float>(value.microsecond / 1e6);
  date.TZFlag =
      value.has_offset() ? utc_flag + value.zone / minutes_per_step : value.zone == DateTime::local_zone;
  return cell;
}

template <class List>
auto items_of(const List& list) {
  return std::span(list.paList, list.nCount);
}

}  // namespace

std::optional<double> cell_number(FieldType type, const OGRField& cell) {
  if (is_null(cell) || type > FieldType::real) return {};
  if (type == FieldType::real) return cell.Real;
  return static_cast<double>(type == FieldType::int32 ? cell.Integer : cell.Integer64);
}

void append_cell(const OGRField& cell, Column& column) {
  if (is_null(cell)) return column.append_null();
  switch (column.type()) {
    case FieldType::int32:
      return column.append_integer(cell.Integer);
    case FieldType::int64:
      return column.append_integer(cell.Integer64);
    case FieldType::real:
      return column.append_real(cell.Real);
    case FieldType::text:
      return column.append_text(cell.String ? cell.String : "");
    case FieldType::binary:
      return column.append_text(
          {reinterpret_cast<const char*>(cell.Binary.paData), static_cast<std::size_t>(cell.Binary.nCount)});
    case FieldType::date:
    case FieldType::time:
    case FieldType::date_time:
      return column.append_date_time(date_time_of(cell));
    case FieldType::int32_list:
      for (const int item : items_of(cell.IntegerList)) column.items().append_integer(item);
      break;
    case FieldType::int64_list:
      for (const GIntBig item : items_of(cell.Integer64List)) column.items().append_integer(item);
      break;
    case FieldType::real_list:
      for (const double item : items_of(cell.RealList)) column.items().append_real(item);
      break;
    case FieldType::text_list:
      for (const char* item : items_of(cell.StringList)) column.items().append_text(item);
  }
  column.end_list();
}

OGRField CellReader::operator()(const Column& column, std::size_t row) {
  if (column.is_null(row)) return null_cell();
  OGRField cell{};
  switch (column.type()) {
    case FieldType::int32:
      return integer_cell(static_cast<int>(column.integer(row)));
    case FieldType::int64:
      return integer64_cell(column.integer(row));
    case FieldType::real:
      return real_cell(column.real(row));
    case FieldType::text:
      cell.String = bytes_.assign(column.text(row)).data();
      return cell;
    case FieldType::binary:
      bytes_.assign(column.text(row));
      cell.Binary = {static_cast<int>(bytes_.size()), reinterpret_cast<GByte*>(bytes_.data())};
      return cell;
    case FieldType::date:
    case FieldType::time:
    case FieldType::date_time:
      return date_time_cell(column.date_time(row));
    default:
      return list_cell(column.items(), column.first_item(row), column.first_item(row + 1));
  }
}

OGRField CellReader::list_cell(const Column& items, std::size_t first, std::size_t end) {
  OGRField cell{};
  const auto count = static_cast<int>(end - first);
  // Numbers lie in the column as GDAL wants them.
  char* values = const_cast<char*>(items.values().data());
  if (items.type() == FieldType::int32) cell.IntegerList = {count, reinterpret_cast<int*>(values) + first};
  if (items.type() == FieldType::int64)
    cell.Integer64List = {count, reinterpret_cast<GIntBig*>(values) + first};
  if (items.type() == FieldType::real) cell.RealList = {count, reinterpret_cast<double*>(values) + first};
  if (items.type() != FieldType::text) return cell;
  texts_.clear();
  for (std::size_t item = first; item < end; ++item) texts_.emplace_back(items.text(item));
  pointers_.clear();
  for (std::string& text : texts_) pointers_.push_back(text.data());
  pointers_.push_back(nullptr);
  cell.StringList = {count, pointers_.data()};
  return cell;
}

}  // namespace overlace::driver
