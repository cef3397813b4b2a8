// Making and reading attribute values, and keeping field names apart.
#pragma once
#include <optional>
#include <span>
#include <string_view>

#include "layers/notes.hpp"
#include "layers/table.hpp"

namespace overlace::driver {

inline OGRField null_cell() {
  OGRField cell{};
  cell.Set = {OGRNullMarker, OGRNullMarker, OGRNullMarker};
  return cell;
}

// Readers turn unset values into NULL, so this is the only kind of absence.
inline bool is_null(const OGRField& cell) {
  return cell.Set.nMarker1 == OGRNullMarker && cell.Set.nMarker2 == OGRNullMarker &&
         cell.Set.nMarker3 == OGRNullMarker;
}

// For OFTInteger, OFTInteger64, OFTReal and OFTString fields.
inline OGRField integer_cell(int value) {
  OGRField cell{};
  cell.Integer = value;
  return cell;
}
inline OGRField integer64_cell(GIntBig value) {
  OGRField cell{};
  cell.Integer64 = value;
  return cell;
}
inline OGRField real_cell(double value) {
  OGRField cell{};
  cell.Real = value;
  return cell;
}
OGRField text_cell(std::string_view text, Values& owner);

// A cell of any type, with what it points to now kept by `owner`.
OGRField copy_cell(OGRFieldType type, const OGRField& cell, Values& owner);

inline bool is_numeric(const Field& field) {
  return field.type == OFTInteger || field.type == OFTInteger64 || field.type == OFTReal;
}
inline bool is_temporal(const Field& field) {
  return field.type == OFTDate || field.type == OFTTime || field.type == OFTDateTime;
}
// Nothing for NULL, or if the field is not numeric.
std::optional<double> cell_number(const Field& field, const OGRField& cell);
// Different values have different texts: ISO 8601 for times, JSON for lists, hexadecimal for binary.
// Empty for NULL.
std::string cell_text(const Field& field, const OGRField& cell);

// The field with exactly this name, or else in any letter case. Throws UsageError with the choices.
std::size_t find_field(const Source& source, std::string_view name);

// Gives _2, _3 and so on to each name that an earlier field or `reserved` has in any letter case,
// shortens names to `max_bytes` if that is not 0, and notes each change.
void make_names_unique(std::vector<Field>& fields, Notes& notes, std::span<const std::string> reserved = {},
                       std::size_t max_bytes = 0);

}  // namespace overlace::driver
