#include "measuring/map_units.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "options/common_options.hpp"
#include "overlace/internal/globe.hpp"

namespace overlace::processing {
namespace {

int power_of(const Option& option) { return option.type == OptionType::area ? 2 : 1; }

// At the points of a lattice over the extent, as far as they are on the globe.
std::vector<GroundScale> scales_within(const CoordinateSystem& crs, const Box& extent) {
  constexpr int steps = 8;
  std::vector<GroundScale> scales;
  for (int column = 0; column <= steps && !extent.empty(); ++column) {
    for (int row = 0; row <= steps; ++row) {
      const Point point{std::lerp(extent.min.x, extent.max.x, 1.0 * column / steps),
                        std::lerp(extent.min.y, extent.max.y, 1.0 * row / steps)};
      if (const std::optional<GroundScale> scale = crs.scale_at(point)) scales.push_back(*scale);
    }
  }
  return scales;
}

// A distance or an area that was given to the option without a unit, or else zero.
Quantity bare_quantity(const Option& option, const Arguments& arguments) {
  std::vector<Quantity> given;
  if (option.type == OptionType::distance) given = {arguments[DistanceOption(option)]};
  if (option.type == OptionType::area) given = {arguments[AreaOption(option)]};
  if (option.type == OptionType::distances) given = arguments[DistancesOption(option)];
  const auto bare =
      std::ranges::find_if(given, [](Quantity it) { return it && it.unit == Quantity::Unit::of_map; });
  return bare == given.end() ? Quantity{} : *bare;
}

}  // namespace

std::string_view unit_name(const CoordinateSystem& crs) {
  for (const std::string_view name : {"m", "ft", "us-ft", "km", "mi", "yd", "deg"}) {
    const Quantity one = parse_distance("1" + std::string(name)).value_or(Quantity{});
    if ((one.unit == Quantity::Unit::degrees) == crs.is_geographic() &&
        std::abs(one.value / crs.unit() - 1) < 1e-9)
      return name;
  }
  return {};
}

double in_map_units(const Option& option, Quantity quantity, const Crs& crs) {
  if (quantity.unit == Quantity::Unit::of_map) return quantity.value;
  if (!crs) {
    throw UsageError(
        code::missing_crs,
        "{option} has a unit, but the layers have no CRS; name theirs with {other}, or give a bare number",
        option, option::assigned_crs);
  }
  const auto in_metres = [](bool is_degree) { return is_degree ? metres_per_degree : 1; };
  const double ratio = in_metres(quantity.unit == Quantity::Unit::degrees) / in_metres(crs->is_geographic());
  return quantity.value * std::pow(ratio, power_of(option)) / std::pow(crs->unit(), power_of(option));
}

bool varies_over_map(Quantity quantity, const Crs& crs, const Arguments& arguments) {
  return quantity && quantity.unit == Quantity::Unit::metres && crs && crs->is_on_ellipsoid() &&
         (crs->is_geographic() || arguments[option::geodesic]);
}

double bound_in_map_units(const DistanceOption& option, const Arguments& arguments, const Crs& crs,
                          const Box& extent) {
  const Quantity distance = arguments[option];
  double longest = 0;
  if (varies_over_map(distance, crs, arguments))
    for (const GroundScale& scale : scales_within(*crs, extent)) longest = std::max(longest, scale.most);
  return longest > 0 ? distance.value / longest : in_map_units(option, distance, crs);
}

double threshold_in_map_units(const Option& option, Quantity quantity, const Arguments& arguments,
                              const Crs& crs, const Box& extent) {
  if (!varies_over_map(quantity, crs, arguments)) return in_map_units(option, quantity, crs);
  const bool is_area = option.type == OptionType::area;
  double least = HUGE_VAL, most = 0;
  for (const GroundScale& scale : scales_within(*crs, extent)) {
    least = std::min(least, is_area ? scale.area : scale.least);
    most = std::max(most, is_area ? scale.area : scale.most);
  }
  if (most == 0) return in_map_units(option, quantity, crs);
  if (most > 1.04 * least) {
    throw UsageError(code::in_degrees,
                     "{option} {value} is no one size across this map in {crs}; give {other} with a CRS "
                     "whose scale is even here",
                     option, arguments.word(option), crs->name(), option::target_crs);
  }
  return quantity.value / std::midpoint(least, most);
}

void check_bare_degrees(std::span<const Option> options, const Arguments& arguments, const Crs& crs,
                        Notes& notes) {
  if (!is_in_degrees(crs)) return;
  for (const Option& option : options) {
    const bool is_area = option.type == OptionType::area;
    const Quantity given = bare_quantity(option, arguments);
    if (!given) continue;
    const char* example = is_area ? "400m2 or 0.01deg2" : "5m or 0.01deg";
    if (option.needs_unit_in_degrees) {
      throw UsageError(code::in_degrees,
                       "the layers are in degrees, so {option} {value} needs a unit, as in {example}", option,
                       arguments.word(option), example);
    }
    const Message unit = is_area ? Message("square ") : Message();
    notes.warn(
        code::in_degrees,
        "{option} {value} is in {square}degrees: {metres:.6g} {square}metres at the equator; a unit, as in "
        "{example}, says which you mean",
        option, given.value, unit, given.value * std::pow(metres_per_degree * crs->unit(), power_of(option)),
        unit, example);
  }
}

}  // namespace overlace::processing
