#include "table/field.hpp"

#include <fmt/core.h>

#include <set>
#include <utility>

#include "text/names.hpp"
#include "text/unicode.hpp"

namespace overlace::processing {

std::vector<std::string> field_names(std::span<const Field> fields) {
  std::vector<std::string> names;
  for (const Field& field : fields) names.push_back(field.name);
  return names;
}

std::size_t find_field(std::span<const Field> fields, std::string_view name, std::string_view owner) {
  const std::vector<std::string> names = field_names(fields);
  if (const auto found = find_name(names, name)) return *found;
  Message hint =
      names.empty() ? Message("it has none at all") : Message("its fields are {choices}", list_names(names));
  if (const auto meant = nearest_name(names, name)) hint += Message("; did you mean {suggestion}?", *meant);
  throw UsageError(code::unknown_field, "{input} has no field \"{field}\"; {hint}", owner, name, hint);
}

void require_numeric(std::span<const Field> fields, std::size_t position, OptionName option) {
  if (is_numeric(fields[position])) return;
  std::vector<std::string> names;
  for (const Field& field : fields) {
    if (is_numeric(field)) names.push_back(field.name);
  }
  throw UsageError(
      code::wrong_field_type, "{option} needs numbers, but the field '{field}' has none; {hint}", option,
      fields[position].name,
      names.empty() ? Message("no field has") : Message("choose {choices}", list_choices(names)));
}

void require_usable(const Field& field, std::string_view use) {
  if (field.is_opaque())
    throw UsageError(code::wrong_field_type,
                     "the field \"{field}\" is of the type {type}, and no type of field holds its values "
                     "exactly; it can be carried along in memory, but cannot be {use}",
                     field.name, field.origin->type_name, use);
}

void make_names_unique(std::vector<Field>& fields, Notes& notes, std::span<const std::string> reserved,
                       std::size_t max_bytes) {
  std::set<std::string> taken;
  for (const std::string& name : reserved) taken.insert(lower_case(name));
  // Names that can stay are settled first, so that a new name never displaces one of the user's.
  std::vector<Field*> clashing;
  for (Field& field : fields) {
    const bool fits = !field.name.empty() && (max_bytes == 0 || field.name.size() <= max_bytes);
    if (!fits || !taken.insert(lower_case(field.name)).second) clashing.push_back(&field);
  }
  for (Field* field : clashing) {
    const std::string stem = field->name.empty() ? "field" : field->name;
    std::string name;
    for (int number = 1; number == 1 || !taken.insert(lower_case(name)).second; ++number) {
      const std::string suffix = number == 1 ? "" : fmt::format("_{}", number);
      name = std::string(max_bytes ? cut_utf8(stem, max_bytes - suffix.size()) : stem) + suffix;
    }
    notes.rename({std::exchange(field->name, name), name, field->input});
  }
}

}  // namespace overlace::processing
