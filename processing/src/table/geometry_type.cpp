#include "table/geometry_type.hpp"

#include "diagnostics/message.hpp"

namespace overlace::processing {

std::vector<std::string> kind_names(Kinds kinds) {
  std::vector<std::string> names;
  if (includes(kinds, Kinds::points)) names.emplace_back("points");
  if (includes(kinds, Kinds::lines)) names.emplace_back("lines");
  if (includes(kinds, Kinds::polygons)) names.emplace_back("polygons");
  return names;
}

std::string list_kinds(Kinds kinds) { return list_choices(kind_names(kinds)); }

const char* measure_name(int dimension) {
  return dimension == 2 ? "area" : dimension == 1 ? "length" : "count";
}

Kinds kinds_of(WkbType type) {
  if (type == WkbType::point || type == WkbType::multi_point) return Kinds::points;
  if (type == WkbType::line || type == WkbType::multi_line) return Kinds::lines;
  return type == WkbType::polygon || type == WkbType::multi_polygon ? Kinds::polygons : Kinds::none;
}

WkbType multi_type(Kinds kinds) {
  return kinds == Kinds::points     ? WkbType::multi_point
         : kinds == Kinds::lines    ? WkbType::multi_line
         : kinds == Kinds::polygons ? WkbType::multi_polygon
                                    : WkbType::any;
}

}  // namespace overlace::processing
