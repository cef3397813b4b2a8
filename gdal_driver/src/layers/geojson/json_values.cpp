#include "layers/geojson/json_values.hpp"

#include <algorithm>
#include <utility>

#include "layers/cells.hpp"

namespace overlace::driver {
namespace {

using JsonKind = JsonValue::Kind;

bool is_whole(const JsonValue& value) {
  return value.kind == JsonKind::integer || value.kind == JsonKind::boolean;
}

bool holds_single(FieldType type, const JsonValue& value) {
  switch (type) {
    case FieldType::int32:
      return is_whole(value) && std::in_range<std::int32_t>(value.integer);
    case FieldType::int64:
      return is_whole(value);
    case FieldType::real:
      return is_whole(value) || value.kind == JsonKind::real;
    case FieldType::text:
      return value.kind != JsonKind::null;
    default:
      // Empty text among dates stands for NULL.
      if (value.kind != JsonKind::string || value.text.empty()) return value.kind == JsonKind::string;
      const bool has_date = value.text.size() >= 10 && value.text[4] == '-';
      return type == FieldType::time ? !has_date
                                     : has_date && (type == FieldType::date_time || value.text.size() == 10);
  }
}

void append_single(const JsonValue& value, Column& column) {
  if (column.type() <= FieldType::int64) return column.append_integer(value.integer);
  if (column.type() == FieldType::real) return column.append_real(value.real);
  if (column.type() != FieldType::text) {
    OGRField time{};
    const bool is_time = OGRParseDate(std::string(value.text).c_str(), &time, 0);
    return append_cell(is_time ? time : null_cell(), column);
  }
  const auto compact = value.kind >= JsonKind::array ? compact_json(value.text) : std::nullopt;
  column.append_text(compact ? *compact : value.text);
}

// Among lists, a single value is a list of one.
std::span<const JsonValue> as_items(const JsonValue& value, GeoJsonParser& parser) {
  return value.kind == JsonKind::array ? parser.items_of(value) : std::span(&value, 1);
}

}  // namespace

bool holds_json_value(const Field& field, const JsonValue& value, GeoJsonParser& parser) {
  if (value.kind == JsonKind::null) return true;
  if (!is_list(field.type)) return holds_single(field.type, value);
  return std::ranges::all_of(as_items(value, parser), [&](const JsonValue& item) {
    return holds_single(item_type(field.type), item);
  });
}

void append_json_value(const JsonValue& value, GeoJsonParser& parser, Column& column) {
  if (value.kind == JsonKind::null) return column.append_null();
  if (!is_list(column.type())) return append_single(value, column);
  for (const JsonValue& item : as_items(value, parser)) append_single(item, column.items());
  column.end_list();
}

}  // namespace overlace::driver
