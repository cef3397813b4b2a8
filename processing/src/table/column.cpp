#include "table/column.hpp"

#include <fmt/core.h>

#include <cmath>

namespace overlace::processing {
namespace {

std::string json_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') quoted += '\\';
    if (static_cast<unsigned char>(c) < ' ')
      quoted += fmt::format("\\u{:04x}", static_cast<int>(c));
    else
      quoted += c;
  }
  return quoted + '"';
}

std::string json_list(const Column& items, std::size_t first, std::size_t end) {
  std::string text = "[";
  for (std::size_t i = first; i < end; ++i) {
    const bool is_number = std::isfinite(items.number(i).value_or(NAN));
    text += (i > first ? "," : "") + (is_number ? items.as_text(i) : json_string(items.as_text(i)));
  }
  return text + "]";
}

std::string hexadecimal(std::string_view bytes) {
  std::string text;
  for (const unsigned char byte : bytes)
    text += {"0123456789ABCDEF"[byte >> 4], "0123456789ABCDEF"[byte & 15]};
  return text;
}

}  // namespace

Column::Column(FieldType type) : type_(type) {
  if (width() == 0) offsets_.push_back(0);
  if (is_list(type)) items_.emplace_back(item_type(type));
}

std::size_t Column::width() const {
  using enum FieldType;
  if (type_ == text || type_ == binary || is_list(type_)) return 0;
  return type_ == int32 || type_ == date ? 4 : 8;
}

std::size_t Column::bytes() const {
  return validity_.size() + 8 * offsets_.size() + values_.size() + 2 * zones_.size() +
         (items_.empty() ? 0 : items().bytes());
}

DateTime Column::decoded(std::size_t row) const {
  if (type_ == FieldType::date) return from_microseconds(fixed<std::int32_t>(row) * microseconds_per_day);
  const DateTime zoned{.zone = zones_[row]};
  const bool in_utc = type_ == FieldType::date_time && zoned.has_offset();
  DateTime value =
      from_microseconds(fixed<std::int64_t>(row) + in_utc * zoned.zone * microseconds_per_minute);
  value.zone = zoned.zone;
  return value;
}

DateTime Column::date_time(std::size_t row) const {
  const auto found = irregular_.find(row);
  return found == irregular_.end() ? decoded(row) : found->second;
}

std::optional<double> Column::number(std::size_t row) const {
  if (type_ > FieldType::real || is_null(row)) return std::nullopt;
  return type_ == FieldType::real ? real(row) : static_cast<double>(integer(row));
}

std::string Column::as_text(std::size_t row) const {
  if (is_null(row)) return {};
  switch (type_) {
    case FieldType::int32:
    case FieldType::int64:
      return std::to_string(integer(row));
    case FieldType::real:
      return fmt::format("{}", real(row));
    case FieldType::text:
      return std::string(text(row));
    case FieldType::binary:
      return hexadecimal(text(row));
    case FieldType::date:
      return date_text(date_time(row));
    case FieldType::time:
      return time_text(date_time(row), true);
    case FieldType::date_time:
      return date_text(date_time(row)) + 'T' + time_text(date_time(row), false);  // as GeoPackage asks
    default:
      return json_list(items(), first_item(row), first_item(row + 1));
  }
}

void Column::append_null() {
  values_.resize(values_.size() + width());
  if (width() == 0) offsets_.push_back(offsets_.back());
  if (has_zones()) zones_.push_back(DateTime::unknown_zone);
  end_row(false);
}

void Column::append_text(std::string_view bytes) {
  values_.insert(values_.end(), bytes.begin(), bytes.end());
  offsets_.push_back(static_cast<std::int64_t>(values_.size()));
  end_row(true);
}

void Column::append_date_time(const DateTime& given) {
  DateTime value = given;
  if (type_ == FieldType::date) {
    value = {given.year, given.month, given.day};
    append_fixed(static_cast<std::int32_t>(to_microseconds(value) / microseconds_per_day));
  } else {
    if (type_ == FieldType::time) value.year = 1970, value.month = value.day = 1;
    const bool to_utc = type_ == FieldType::date_time && value.has_offset();
    zones_.push_back(value.zone);
    append_fixed(to_microseconds(value) - to_utc * value.zone * microseconds_per_minute);
  }
  if (decoded(size_ - 1) != value) irregular_.emplace(size_ - 1, value);
}

void Column::end_list() {
  offsets_.push_back(static_cast<std::int64_t>(items().size()));
  end_row(true);
}

void Column::append(const Column& from, std::size_t row) {
  if (from.is_null(row)) return append_null();
  switch (type_) {
    case FieldType::int32:
    case FieldType::int64:
      return append_integer(from.integer(row));
    case FieldType::real:
      return append_real(from.number(row));
    case FieldType::text:
    case FieldType::binary:
      return from.type_ == type_ ? append_text(from.text(row)) : append_text(from.as_text(row));
    case FieldType::date:
    case FieldType::time:
    case FieldType::date_time:
      return append_date_time(from.date_time(row));
    default:
      for (std::size_t i = from.first_item(row); i < from.first_item(row + 1); ++i)
        items().append(from.items(), i);
      end_list();
  }
}

void Column::reserve(std::size_t rows) {
  validity_.reserve(rows / 8 + 1);
  values_.reserve(rows * width());
  if (width() == 0) offsets_.reserve(rows + 1);
}

void Column::clear() {
  size_ = 0;
  validity_.clear();
  offsets_.resize(width() == 0);
  values_.clear();
  zones_.clear();
  irregular_.clear();
  for (Column& column : items_) column.clear();
}

std::vector<Column> columns_for(std::span<const Field> fields) {
  std::vector<Column> columns;
  columns.reserve(fields.size());
  for (const Field& field : fields) columns.emplace_back(field.type);
  return columns;
}

}  // namespace overlace::processing
