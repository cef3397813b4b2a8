// The options of the tool buffer.
#pragma once
#include "options/common_options.hpp"
#include "overlace/buffer.hpp"

namespace overlace::processing::option {

inline constexpr DistancesOption buffer_distances(
    {.name = "--distance",
     .help =
         "How far to grow, or to shrink if negative. Several distances give bands, with the field distance",
     .needs_unit_in_degrees = true});
inline constexpr FieldOption distance_field({.name = "--distance-field",
                                             .help = "Field with each feature's own distance",
                                             .numeric = true});
inline constexpr TextOption field_unit(
    {.name = "--field-unit",
     .help = "Unit of the distances in that field, such as m, km or ft (default: that of the CRS)",
     .value_name = "UNIT"});
inline constexpr FlagOption dissolve_buffers({.name = "--dissolve", .help = "Unite the buffers"});
inline constexpr FieldsOption buffers_by({.name = "--by",
                                          .help = "Unite the buffers of each group of equal values"});
inline constexpr ChoiceOption<CapStyle> cap({.name = "--cap",
                                             .help = "How the buffer of a line ends",
                                             .choices = "round|flat|square",
                                             .default_value = "round"});
inline constexpr ChoiceOption<JoinStyle> join_style({.name = "--join",
                                                     .help = "How the buffer goes round a corner",
                                                     .choices = "round|mitre|bevel",
                                                     .default_value = "round"});
inline constexpr NumberOption mitre_limit(
    {.name = "--mitre-limit",
     .help = "Cut a mitre off at this many times the distance from its corner",
     .default_value = "5"});
inline constexpr ChoiceOption<BufferSide> side({.name = "--side",
                                                .help = "Which side of a line to buffer, as seen along it",
                                                .choices = "both|left|right",
                                                .default_value = "both"});
inline constexpr IntegerOption segments({.name = "--segments",
                                         .help = "Chords to a quarter circle",
                                         .default_value = "8"});
inline constexpr DistanceOption max_error(
    {.name = "--max-error",
     .help = "Use the fewest chords that stay this near to the true buffer",
     .needs_unit_in_degrees = true});

}  // namespace overlace::processing::option
