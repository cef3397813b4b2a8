// Numbers as users type them, with or without a unit.
#pragma once
#include <optional>
#include <string_view>

namespace overlace::processing {

// A distance or an area.
struct Quantity {
  enum class Unit { of_map, metres, degrees };
  // In that unit or, for an area, in its square.
  double value = 0;
  Unit unit = Unit::of_map;

  explicit operator bool() const { return value != 0; }
};

// Each gives nothing unless the whole word is of its form, and finite.
std::optional<double> parse_number(std::string_view word);
// 500, 500m, 2km, 300ft, 1mi, 0.01deg
std::optional<Quantity> parse_distance(std::string_view word);
// 400, 400m2, 5ha, 2km2, 10ac
std::optional<Quantity> parse_area(std::string_view word);
// 500MB, 4G, 1GiB
std::optional<double> parse_bytes(std::string_view word);

}  // namespace overlace::processing
