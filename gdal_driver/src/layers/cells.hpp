// Values as GDAL holds them, and their way into and out of columns.
#pragma once
#include <optional>
#include <span>
#include <string_view>

#include "layers/gdal_errors.hpp"
#include "layers/types.hpp"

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

// Nothing for NULL, or if the type is not numeric.
std::optional<double> cell_number(FieldType type, const OGRField& cell);

// The cell is of the column's type.
void append_cell(const OGRField& cell, Column& column);

class CellReader {
 public:
  // What the cell points to is valid until the next call, or until the column changes.
  OGRField operator()(const Column& column, std::size_t row);

 private:
  OGRField list_cell(const Column& items, std::size_t first, std::size_t end);

  std::string bytes_;
  std::vector<std::string> texts_;
  std::vector<char*> pointers_;
};

}  // namespace overlace::driver
