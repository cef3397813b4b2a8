#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "arrow/columns.hpp"
#include "overlace/internal/byte_order.hpp"
#include "text/unicode.hpp"

namespace overlace::driver {
namespace {

bool pack_integer(std::int64_t value, const ArrowType& type, std::string& out) {
  if (type.layout == ArrowType::Layout::bits) {
    out += static_cast<char>(value);
    return value == 0 || value == 1;
  }
  append_number(value, out);
  out.resize(out.size() - 8 + type.width, value < 0 ? '\xff' : '\0');
  if (type.meaning == ArrowType::Meaning::decimal)
    return std::abs(static_cast<double>(value)) < std::pow(10.0, type.precision);
  if (type.meaning == ArrowType::Meaning::natural)
    return value >= 0 && (type.width == 8 || value >> 8 * type.width == 0);
  const std::int64_t sign = value >> (8 * type.width - 1);
  return sign == 0 || sign == -1;
}

bool pack_real(double value, const ArrowType& type, std::string& out) {
  if (type.meaning == ArrowType::Meaning::decimal) {
    const double unit = std::pow(10.0, type.scale), digits = std::round(value * unit);
    return std::abs(digits) < std::pow(10.0, most_decimal_digits) && digits / unit == value &&
           pack_integer(static_cast<std::int64_t>(digits), type, out);
  }
  const auto narrow = static_cast<float>(value);
  type.width == 4 ? append_number(narrow, out) : append_number(value, out);
  return type.width == 8 || narrow == value || std::isnan(value);
}

bool pack_time(const DateTime& value, const ArrowType& type, std::string& out) {
  DateTime regular = from_microseconds(to_microseconds(value));
  regular.zone = value.zone;
  if (regular != value || value.has_offset() == type.zone.empty()) return false;
  const std::int64_t micros = to_utc_microseconds(value);
  if (type.ticks_per_day > microseconds_per_day) {
    const std::int64_t finer = type.ticks_per_day / microseconds_per_day;
    return std::abs(micros) <= INT64_MAX / finer && pack_integer(micros * finer, type, out);
  }
  const std::int64_t tick = microseconds_per_day / type.ticks_per_day;
  return micros % tick == 0 && pack_integer(micros / tick, type, out);
}

bool pack_bytes(std::string_view bytes, const ArrowType& type, std::string& out) {
  const bool is_fixed = type.layout == ArrowType::Layout::fixed;
  if (!is_fixed) append_number<std::uint64_t>(bytes.size(), out);
  out += bytes;
  if (type.meaning == ArrowType::Meaning::text) return is_utf8(bytes);
  return !is_fixed || bytes.size() == type.width;
}

bool pack_value(const Column& column, std::size_t row, const ArrowType& declared, std::string& out) {
  const ArrowType& type = declared.values();
  out += static_cast<char>(!column.is_null(row));
  if (column.is_null(row)) return true;
  if (type.layout == ArrowType::Layout::null) return false;
  if (column.type() == FieldType::text || column.type() == FieldType::binary)
    return pack_bytes(column.text(row), type, out);
  if (type.meaning == ArrowType::Meaning::text) return pack_bytes(column.as_text(row), type, out);
  if (column.type() == FieldType::real) return pack_real(column.real(row), type, out);
  if (column.type() < FieldType::real) return pack_integer(column.integer(row), type, out);
  if (!is_list(column.type())) return pack_time(column.date_time(row), type, out);
  const std::size_t first = column.first_item(row), end = column.first_item(row + 1);
  append_number<std::uint64_t>(end - first, out);
  for (std::size_t item = first; item < end; ++item)
    if (!pack_value(column.items(), item, type.children[0], out)) return false;
  return type.layout != ArrowType::Layout::fixed_list || end - first == type.width;
}

// Arrow has one zone for a column. Times of several offsets keep their instants in UTC.
std::string zone_name(const Column& times) {
  std::optional<int> offset;
  for (std::size_t row = 0; row < times.size(); ++row) {
    if (times.is_null(row)) continue;
    const DateTime time = times.date_time(row);
    if (!time.has_offset()) return "";
    offset = offset.value_or(time.zone) == time.zone ? time.zone : 0;
  }
  if (offset.value_or(0) == 0) return offset ? "UTC" : "";
  const int minutes = offset.value_or(0);
  return fmt::format("{}{:02}:{:02}", minutes < 0 ? '-' : '+', std::abs(minutes) / 60,
                     std::abs(minutes) % 60);
}

// The narrowest first. The last holds every value.
std::vector<ArrowType> usual_types(const Column& column, Subtype subtype) {
  std::vector<ArrowType> types;
  if (is_list(column.type())) {
    for (ArrowType& item : usual_types(column.items(), subtype)) {
      item.name = "item";
      types.emplace_back("+l").children.push_back(std::move(item));
    }
    return types;
  }
  const auto add = [&](FieldType type, Subtype only, const std::string& format) {
    if (column.type() == type && (only == Subtype::none || only == subtype)) types.emplace_back(format);
  };
  add(FieldType::int32, Subtype::boolean, "b");
  add(FieldType::int32, Subtype::int16, "s");
  add(FieldType::int32, Subtype::none, "i");
  add(FieldType::int64, Subtype::none, "l");
  add(FieldType::real, Subtype::float32, "f");
  add(FieldType::real, Subtype::none, "g");
  add(FieldType::date, Subtype::none, "tdD");
  add(FieldType::time, Subtype::none, "ttu");
  if (column.type() == FieldType::date_time) types.emplace_back("tsu:" + zone_name(column));
  // Text holds the times that Arrow cannot, such as 30 February, or a time of day with a zone.
  if (column.type() > FieldType::real && column.type() != FieldType::binary) types.emplace_back("u");
  if (column.type() == FieldType::text || column.type() == FieldType::binary) types.emplace_back("z");
  return types;
}

void add_gdal_metadata(const Field& field, ArrowType& type) {
  if (!field.alias.empty()) type.metadata.emplace_back("GDAL:OGR:alternative_name", field.alias);
  if (!field.comment.empty()) type.metadata.emplace_back("GDAL:OGR:comment", field.comment);
  if (field.type != FieldType::text || type.meaning != ArrowType::Meaning::text) return;
  if (field.width > 0) type.metadata.emplace_back("GDAL:OGR:width", std::to_string(field.width));
  if (field.subtype == Subtype::uuid) type.metadata.emplace_back("GDAL:OGR:subtype", "UUID");
  if (field.subtype == Subtype::json) type.metadata.emplace_back("ARROW:extension:name", "arrow.json");
}

bool holds_all(const ArrowType& type, const Column& column) {
  const std::unordered_set<std::string_view> levels(type.levels.begin(), type.levels.end());
  std::string packed;
  for (std::size_t row = 0; row < column.size(); ++row) {
    packed.clear();
    if (!pack_value(column, row, type, packed)) return false;
    if (!type.dictionary.empty() && !column.is_null(row) && !levels.contains(packed)) return false;
  }
  return true;
}

// The type without its dictionaries, for values that are in none of them.
ArrowType decoded(const ArrowType& type) {
  ArrowType plain = type.values();
  plain.name = type.name;
  if (!type.dictionary.empty()) plain.metadata = type.metadata;
  for (ArrowType& child : plain.children) child = decoded(child);
  return plain;
}

}  // namespace

ArrowType written_type(const Field& field, const Column& column) {
  std::vector<ArrowType> types = usual_types(column, field.subtype);
  for (ArrowType& type : types) add_gdal_metadata(field, type);
  const auto* origin = dynamic_cast<const ArrowOrigin*>(field.origin.get());
  if (origin && origin->read_as == field.type) {
    types.insert(types.begin(), decoded(origin->type));
    // Only the levels of a whole column can be checked, and opaque values may be those of a second input.
    if (origin->type.values().children.empty() && !origin->is_opaque)
      types.insert(types.begin(), origin->type);
  }
  const auto suits = [&](const ArrowType& type) { return field.is_opaque() || holds_all(type, column); };
  ArrowType type = std::move(*std::find_if(types.begin(), types.end() - 1, suits));
  type.name = field.name;
  type.flags |= ARROW_FLAG_NULLABLE;
  return type;
}

bool pack_cell(const Field& field, const Column& column, std::size_t row, const ArrowType& type,
               std::string& out) {
  if (!field.is_opaque() || column.is_null(row)) return pack_value(column, row, type, out);
  out += column.text(row);
  return true;
}

}  // namespace overlace::driver
