// From the distances and areas that users give to the units of a map.
#pragma once
#include "diagnostics/notes.hpp"
#include "options/arguments.hpp"
#include "table/coordinate_system.hpp"

namespace overlace::processing {

// That of x and y, as an option would spell it: "m", "ft", "us-ft", "deg". Empty for one without a spelling.
std::string_view unit_name(const CoordinateSystem& crs);

// The value of a distance or area option in the units of the CRS, or their square. Metres and degrees are
// exchanged as along the equator. Throws UsageError for a unit where there is no CRS.
double in_map_units(const Option& option, Quantity quantity, const Crs& crs);

// Whether the quantity means a size on the ground that differs from place to place in the map: it is in
// metres, and the map is in degrees or --geodesic was given.
bool varies_over_map(Quantity quantity, const Crs& crs, const Arguments& arguments);

// For a distance by which something may move anywhere within `extent`. Where it varies over the map, this is
// the least that it comes to there, so that nothing moves further on the ground.
double bound_in_map_units(const DistanceOption& option, const Arguments& arguments, const Crs& crs,
                          const Box& extent);

// For a width or an area with which shapes anywhere within `extent` are compared. Throws UsageError if it is
// a size on the ground, and no one size in the map is within 2% of that everywhere.
double threshold_in_map_units(const Option& option, Quantity quantity, const Arguments& arguments,
                              const Crs& crs, const Box& extent);

// Warns of each of these options that has a bare number although the map is in degrees. Those who think in
// metres would otherwise wait for a ruined map. Throws UsageError instead if the option
// needs_unit_in_degrees.
void check_bare_degrees(std::span<const Option> options, const Arguments& arguments, const Crs& crs,
                        Notes& notes);

}  // namespace overlace::processing
