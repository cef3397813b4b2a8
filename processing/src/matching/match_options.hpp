// The options that select, join and summarize share.
#pragma once
#include "options/common_options.hpp"
#include "overlace/relate.hpp"

namespace overlace::processing::option {

inline constexpr ChoiceOption<Relation> relation(
    {.name = "--relation",
     .help = "How a feature of the first input must lie to one of the second",
     .choices = "intersects|contains|within|covers|covered-by|touches|crosses|overlaps|equals|"
                "shares-interior|centre-in",
     .default_value = "intersects"});
inline constexpr DistanceOption match_distance(
    {.name = "--distance",
     .help = "Match what lies within this distance; in degrees, on the ellipsoid",
     .needs_unit_in_degrees = true,
     .looks_afar = true});
inline constexpr NumberOption min_share(
    {.name = "--min-share",
     .help = "Match only what holds at least this part of the first feature's size, from 0 to 1"});

}  // namespace overlace::processing::option
