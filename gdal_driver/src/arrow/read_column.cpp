#include <cmath>
#include <cstdlib>
#include <unordered_set>

#include "arrow/columns.hpp"

namespace overlace::driver {
namespace {

// Other extensions give their storage a meaning that we do not know.
bool is_plain_extension(const std::string& name) {
  return name.empty() || name == "arrow.json" || name == "arrow.uuid" || name == "arrow.bool8";
}

// The field that can hold values of this type, if they are within its range.
std::optional<Field> usual_field(const ArrowType& declared) {
  using enum ArrowType::Meaning;
  const ArrowType& type = declared.values();
  if (!is_plain_extension(declared.extension()) || !is_plain_extension(type.extension())) return {};
  const auto field = [&](FieldType held, Subtype subtype = Subtype::none) {
    return Field{declared.name, held, subtype};
  };
  if (type.meaning == boolean || type.extension() == "arrow.bool8")
    return field(FieldType::int32, Subtype::boolean);
  if (type.meaning == integer || type.meaning == natural) {
    const std::size_t signed_width = type.width + (type.meaning == natural);
    if (signed_width > 4) return field(FieldType::int64);
    return field(FieldType::int32, signed_width <= 2 ? Subtype::int16 : Subtype::none);
  }
  if (type.meaning == real) return field(FieldType::real, type.width == 4 ? Subtype::float32 : Subtype::none);
  if (type.meaning == decimal && type.scale == 0) return field(FieldType::int64);
  // Up to this power, ten is exact in a double.
  if (type.meaning == decimal && type.scale > 0 && type.scale <= 22) return field(FieldType::real);
  if (type.meaning == text || type.layout == ArrowType::Layout::null)
    return field(FieldType::text, type.extension() == "arrow.json" ? Subtype::json : Subtype::none);
  if (type.meaning == binary) return field(FieldType::binary);
  if (type.meaning == date) return field(FieldType::date);
  if (type.meaning == time) return field(FieldType::time);
  if (type.meaning == timestamp) return field(FieldType::date_time);
  if (!type.is_list()) return {};
  const std::optional<Field> item = usual_field(type.children[0]);
  if (!item || item->type > FieldType::text) return {};
  return field(static_cast<FieldType>(static_cast<int>(FieldType::int32_list) + static_cast<int>(item->type)),
               item->subtype);
}

// A zone that has a name has no one offset, so its times are held in UTC.
std::int16_t zone_of(const ArrowType& type) {
  const std::string& zone = type.zone;
  if (zone.empty()) return DateTime::unknown_zone;
  if (zone.size() != 6 || (zone[0] != '+' && zone[0] != '-') || zone[3] != ':') return 0;
  const int minutes = 60 * std::atoi(zone.substr(1, 2).c_str()) + std::atoi(zone.substr(4).c_str());
  return static_cast<std::int16_t>(zone[0] == '-' ? -minutes : minutes);
}

bool append_time(const ArrowType& type, std::int64_t ticks, Column& column) {
  // Some databases write an infinite date as the largest number.
  constexpr std::int64_t most_days = 10'000'000;
  const std::int64_t days = ticks / type.ticks_per_day;
  if (days < -most_days || days > most_days) return false;
  const std::int64_t finer = std::max<std::int64_t>(type.ticks_per_day / microseconds_per_day, 1);
  if (ticks % finer != 0) return false;
  const std::int64_t micros = ticks / finer * (microseconds_per_day / (type.ticks_per_day / finer));
  if (column.type() == FieldType::date && micros % microseconds_per_day != 0) return false;
  if (column.type() == FieldType::time && (micros < 0 || micros >= microseconds_per_day)) return false;
  const DateTime zoned{.zone = zone_of(type)};
  DateTime value =
      from_microseconds(micros + (zoned.has_offset() ? zoned.zone * microseconds_per_minute : 0));
  value.zone = zoned.zone;
  column.append_date_time(value);
  return true;
}

// Returns false if the column cannot hold the value exactly.
bool append_value(const ArrowValue& value, Column& column) {
  const ArrowType& type = value.type();
  if (value.is_null()) {
    column.append_null();
  } else if (type.meaning == ArrowType::Meaning::real) {
    column.append_real(value.real());
  } else if (column.type() == FieldType::text || column.type() == FieldType::binary) {
    column.append_text(value.bytes());
  } else if (is_list(column.type())) {
    const auto [first, end] = value.items();
    for (std::int64_t row = first; row < end; ++row) {
      // The lists of GIS formats have no nulls.
      const ArrowValue item = value.child(0, row);
      if (item.is_null() || !append_value(item, column.items())) return false;
    }
    column.end_list();
  } else {
    const std::optional<std::int64_t> number = value.integer();
    if (!number) return false;
    if (type.ticks_per_day != 0) return append_time(type, *number, column);
    if (column.type() != FieldType::real) {
      column.append_integer(*number);
      return true;
    }
    const auto digits = static_cast<double>(*number);
    column.append_real(digits / std::pow(10.0, type.scale));
    return std::abs(digits) < std::pow(10.0, most_decimal_digits);
  }
  return true;
}

// Batches may each have their own dictionary. A result has one, with the levels in the order first seen. The
// first dictionary stays as it is, since GDAL's positions are the codes of a field domain.
void gather_levels(ArrowType& type, std::span<const ArrowArray* const> arrays) {
  const auto parts = [&](const auto& part_of) {
    std::vector<const ArrowArray*> found;
    for (const ArrowArray* array : arrays) found.push_back(part_of(*array));
    return found;
  };
  for (std::size_t i = 0; i < type.children.size(); ++i)
    gather_levels(type.children[i], parts([&](const ArrowArray& array) { return array.children[i]; }));
  if (type.dictionary.empty()) return;
  const std::vector<const ArrowArray*> dictionaries =
      parts([](const ArrowArray& array) { return array.dictionary; });
  gather_levels(type.dictionary[0], dictionaries);
  std::unordered_set<std::string> seen;
  for (std::size_t batch = 0; batch < dictionaries.size(); ++batch) {
    for (std::int64_t row = 0; row < dictionaries[batch]->length; ++row) {
      std::string level;
      ArrowValue(type.dictionary[0], *dictionaries[batch], row).pack(level);
      if (seen.insert(level).second || batch == 0) type.levels.push_back(std::move(level));
    }
  }
}

// Runs are not written, as a result's rows are in another order. A dictionary may have outgrown its
// positions.
void make_writable(ArrowType& type) {
  if (type.layout == ArrowType::Layout::run_ends) {
    ArrowType values = type.children[1];
    values.name = type.name;
    values.metadata.insert(values.metadata.end(), type.metadata.begin(), type.metadata.end());
    type = std::move(values);
  }
  if (!type.dictionary.empty() && type.width < 4 &&
      type.levels.size() > std::size_t{1}
                               << (8 * type.width - (type.meaning == ArrowType::Meaning::integer))) {
    type.format = "i";
    type.width = 4;
    type.meaning = ArrowType::Meaning::integer;
  }
  for (ArrowType& child : type.children) make_writable(child);
  for (ArrowType& values : type.dictionary) make_writable(values);
}

void read_gdal_metadata(const ArrowType& type, Field& field) {
  field.alias = type.find_metadata("GDAL:OGR:alternative_name").value_or("");
  field.comment = type.find_metadata("GDAL:OGR:comment").value_or("");
  if (field.type != FieldType::text) return;
  field.width = std::max(0, std::atoi(type.find_metadata("GDAL:OGR:width").value_or("").c_str()));
  const std::optional<std::string> subtype = type.find_metadata("GDAL:OGR:subtype");
  if (subtype == "JSON") field.subtype = Subtype::json;
  if (subtype == "UUID") field.subtype = Subtype::uuid;
}

}  // namespace

std::pair<Field, Column> read_column(const ArrowType& type, std::span<const ArrowSlice> slices) {
  const auto all_values = [&](const auto& take) {
    for (const ArrowSlice& slice : slices)
      for (std::int64_t row = 0; row < slice.count; ++row)
        if (!take(ArrowValue(type, *slice.array, slice.first + row))) return false;
    return true;
  };
  const auto origin = std::make_shared<ArrowOrigin>(type);
  const Field opaque{type.name, FieldType::binary};
  const std::optional<Field> usual = usual_field(type);
  Column column(usual.value_or(opaque).type);
  origin->is_opaque =
      !usual || !all_values([&](const ArrowValue& value) { return append_value(value, column); });
  if (origin->is_opaque) {
    column = Column(FieldType::binary);
    std::string packed;
    all_values([&](const ArrowValue& value) {
      packed.clear();
      value.pack(packed);
      value.is_null() ? column.append_null() : column.append_text(packed);
      return true;
    });
  }
  std::vector<const ArrowArray*> arrays;
  for (const ArrowSlice& slice : slices) arrays.push_back(slice.array);
  gather_levels(origin->type, arrays);
  make_writable(origin->type);
  origin->type_name = type.description();
  origin->read_as = column.type();
  origin->has_own_order = !type.dictionary.empty() && (type.flags & ARROW_FLAG_DICTIONARY_ORDERED) != 0;

  Field field = origin->is_opaque ? opaque : usual.value_or(opaque);
  read_gdal_metadata(type, field);
  field.origin = origin;
  return {std::move(field), std::move(column)};
}

}  // namespace overlace::driver
