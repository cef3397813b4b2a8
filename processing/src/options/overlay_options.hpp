// The options that the overlay and query tools share.
#pragma once
#include "options/arguments.hpp"
#include "options/common_options.hpp"
#include "overlace/overlay.hpp"

namespace overlace::processing {
namespace option {

inline constexpr ChoiceOption<Overlaps> overlaps(
    {.name = "--overlaps",
     .help = "Where a layer overlaps itself: a row per combination of features (pairs, the default for "
             "several inputs); cut there too (stack, the default for one); or each piece once, with the "
             "count and ids of its features (flat)",
     .choices = "pairs|stack|flat"});
inline constexpr FlagOption gaps({.name = "--gaps",
                                  .help = "Add the voids that polygons enclose, with all fields NULL"});
inline constexpr FieldsOption apportion({.name = "--apportion",
                                         .help = "Scale these fields by each piece's share of its feature",
                                         .input = any_input,
                                         .numeric = true});
inline constexpr FlagOption measure(
    {.name = "--measure", .help = "Add area or length, in metres on the ellipsoid if the CRS is geographic"});
inline constexpr FlagOption source_ids({.name = "--source-ids", .help = "Add the id of each source feature"});
inline constexpr DistanceOption tolerance(
    {.name = "--tolerance",
     .help = "Join the borders of different inputs where they lie within this distance of each other; later "
             "inputs move to earlier ones"});
inline constexpr DistanceOption snap({.name = "--snap",
                                      .help = "Make one of the vertices and edges that lie within this "
                                              "distance, also within a layer; nothing moves further",
                                      .needs_unit_in_degrees = true});
inline constexpr AreaOption min_area(
    {.name = "--min-area",
     .help = "Merge each smaller piece into the neighbour with the longest shared border"});
inline constexpr DistanceOption min_width(
    {.name = "--min-width", .help = "Merge each piece that is narrower on average, in the same way"});
inline constexpr AreaOption drop_area({.name = "--drop-area",
                                       .help = "Leave out each smaller piece, and say how much that was"});
inline constexpr DistanceOption drop_width(
    {.name = "--drop-width", .help = "Leave out each piece that is narrower on average, in the same way"});
inline constexpr FlagOption connected(
    {.name = "--connected",
     .help = "A row for each set of features in a group that hang together, with its own sums"});
// Of a tool that takes the fields from this input.
constexpr TaggedFieldsOption statistics(std::size_t input) {
  return TaggedFieldsOption(
      {.name = "--stats",
       .help =
           "Add the field F_S for each; S is sum, mean, min, max, median, stddev, majority, distinct or list",
       .value_name = "S:F,...",
       .input = input});
}
inline constexpr DistanceOption grid({.name = "--grid",
                                      .help = "Round all coordinates to multiples of this",
                                      .advanced = true});
inline constexpr ChoiceOption<Boundary> boundary(
    {.name = "--boundary",
     .help = "Which of the polygons get a point or line that lies on their border",
     .choices = "all|one|none",
     .default_value = "all",
     .advanced = true});
inline constexpr FlagOption keep_lower_dimensions(
    {.name = "--keep-lower-dimensions",
     .help = "Add the lines and points where features only touch or cross",
     .advanced = true});
inline constexpr FlagOption undirected(
    {.name = "--undirected",
     .help = "Join lines that run in opposite directions, by reversing some of them",
     .advanced = true});
inline constexpr TextOption input_prefix({.name = "--input-prefix",
                                          .help = "Prefix for the first input's fields",
                                          .advanced = true});
inline constexpr TextOption method_prefix({.name = "--method-prefix",
                                           .help = "Prefix for the further inputs' fields",
                                           .advanced = true});
inline constexpr FlagOption merge_fields(
    {.name = "--merge-fields",
     .help = "Keep one field per name, with the value of the last input that covers the row",
     .advanced = true});
inline constexpr FlagOption verify({.name = "--verify",
                                    .help = "Recompute the result with GEOS and list differences",
                                    .advanced = true});

}  // namespace option

// Whether borders move by more than rounding.
inline bool moves_borders(const Arguments& arguments) {
  return arguments[option::grid] || arguments[option::tolerance] || arguments[option::snap];
}

}  // namespace overlace::processing
