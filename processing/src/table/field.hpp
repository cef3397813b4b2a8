// The description of a column.
#pragma once
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "diagnostics/notes.hpp"
#include "table/field_domain.hpp"

namespace overlace::processing {

enum class FieldType : std::uint8_t {
  int32,
  int64,
  real,
  text,
  binary,
  date,
  time,
  date_time,
  int32_list,
  int64_list,
  real_list,
  text_list,
};

// What a format knows about values beyond how they are held: a boolean is an int32 that is 0 or 1.
enum class Subtype : std::uint8_t { none, boolean, int16, float32, json, uuid };

// How a caller's table held a column, so that a result can hand it back in the same form. Each kind of table
// derives its own description.
struct FieldOrigin {
  virtual ~FieldOrigin() = default;

  std::string type_name;
  // The values are bytes that only that kind of table can read, so they can be carried along but not used.
  bool is_opaque = false;
  // The values are categories with an order of their own, such as low, medium and high.
  bool has_own_order = false;
};

struct Field {
  std::string name;
  FieldType type = FieldType::text;
  Subtype subtype = Subtype::none;
  int width = 0, precision = 0;
  std::string alias = {}, comment = {};
  // Null for none.
  std::shared_ptr<const FieldDomain> domain = {};
  std::shared_ptr<const FieldOrigin> origin = {};
  // For messages: the name of the input that has it. Empty for a field that a tool adds.
  std::string input = {};

  bool is_opaque() const { return origin && origin->is_opaque; }
};

// The field for sums or shares of another's values. They mean the same, but need not lie in its domain.
inline Field computed_field(const Field& from, FieldType type) {
  return {.name = from.name, .type = type, .alias = from.alias, .comment = from.comment, .input = from.input};
}

constexpr bool is_list(FieldType type) { return type >= FieldType::int32_list; }
constexpr FieldType item_type(FieldType list) {
  return static_cast<FieldType>(static_cast<int>(list) - static_cast<int>(FieldType::int32_list));
}
inline bool is_numeric(const Field& field) { return field.type <= FieldType::real; }
inline bool is_temporal(const Field& field) {
  return field.type >= FieldType::date && field.type <= FieldType::date_time;
}

std::vector<std::string> field_names(std::span<const Field> fields);

// The field with exactly this name, or else in any letter case. Throws UsageError with the choices, and
// calls the fields those of `owner`.
std::size_t find_field(std::span<const Field> fields, std::string_view name, std::string_view owner);

// Throws UsageError, with the choices, unless the field at this position holds numbers.
void require_numeric(std::span<const Field> fields, std::size_t position, OptionName option);

// Throws UsageError if the field is opaque. `use` ends the sentence "it cannot be".
void require_usable(const Field& field, std::string_view use);

// Gives _2, _3 and so on to each name that an earlier field or `reserved` has in any letter case,
// shortens names to `max_bytes` if that is not 0, and notes each change.
void make_names_unique(std::vector<Field>& fields, Notes& notes, std::span<const std::string> reserved = {},
                       std::size_t max_bytes = 0);

}  // namespace overlace::processing
