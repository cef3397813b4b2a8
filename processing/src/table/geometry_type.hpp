// The kinds of geometry in a layer, and the type that it declares.
#pragma once
#include <string>
#include <vector>

#include "overlace/internal/wkb.hpp"

namespace overlace::processing {

// A set of geometry kinds: bit d stands for dimension d.
enum class Kinds : unsigned { none = 0, points = 1, lines = 2, polygons = 4, any = 7 };
constexpr Kinds operator|(Kinds a, Kinds b) { return Kinds(unsigned(a) | unsigned(b)); }
constexpr Kinds operator&(Kinds a, Kinds b) { return Kinds(unsigned(a) & unsigned(b)); }
constexpr Kinds kind_of_dimension(int dimension) { return Kinds(1U << dimension); }
constexpr bool includes(Kinds set, Kinds kinds) { return (set & kinds) != Kinds::none; }

// Among "points", "lines" and "polygons".
std::vector<std::string> kind_names(Kinds kinds);
// "points or lines"
std::string list_kinds(Kinds kinds);
// "count", "length" or "area".
const char* measure_name(int dimension);

struct GeometryType {
  // One of the linear types. With WkbType::any, each row has the type that fits it.
  WkbType flat = WkbType::any;
  bool has_z = false, has_m = false;
  friend bool operator==(const GeometryType&, const GeometryType&) = default;
};

// The one kind that the type admits, or none if it admits several.
Kinds kinds_of(WkbType type);
// The multi type for one kind, and otherwise WkbType::any.
WkbType multi_type(Kinds kinds);

}  // namespace overlace::processing
