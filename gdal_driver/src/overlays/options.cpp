#include "overlays/options.hpp"

#include <algorithm>

namespace overlace::driver {
namespace {

// Choices stand in the order of the engine's enumerators.
std::vector<Option> shared_overlay_options() {
  using enum OptionType;
  return {
      {.name = "--overlaps",
       .type = choice,
       .help = "Where a layer overlaps itself: a row per combination of features (pairs, the default for "
               "several inputs); cut there too (stack, the default for one); or each piece once, with the "
               "count and ids of its features (flat)",
       .choices = {"pairs", "stack", "flat"}},
      {.name = "--gaps", .help = "Add the voids that polygons enclose, with all fields NULL"},
      {.name = "--apportion",
       .type = fields,
       .help = "Scale these fields by each piece's share of its feature",
       .input = any_input,
       .numeric = true},
      {.name = "--measure",
       .help = "Add area or length, in metres on the ellipsoid if the CRS is geographic"},
      {.name = "--source-ids", .help = "Add the id of each source feature"},
      {.name = "--tolerance",
       .type = distance,
       .help = "Make borders within this distance one; later inputs move to earlier ones"},
      {.name = "--min-area",
       .type = area,
       .help = "Merge each smaller piece into the neighbour with the longest shared border"},
      {.name = "--min-width",
       .type = distance,
       .help = "Merge each piece that is narrower on average, in the same way"},
      {.name = "--grid",
       .type = distance,
       .help = "Round all coordinates to multiples of this",
       .advanced = true},
      {.name = "--boundary",
       .type = choice,
       .help = "Which of the polygons get a point or line that lies on their border",
       .choices = {"all", "one", "none"},
       .default_value = "all",
       .advanced = true},
      {.name = "--keep-lower-dimensions",
       .help = "Add the lines and points where features only touch or cross",
       .advanced = true},
      {.name = "--input-prefix",
       .type = text,
       .help = "Prefix for the first input's fields",
       .advanced = true},
      {.name = "--method-prefix",
       .type = text,
       .help = "Prefix for the further inputs' fields",
       .advanced = true},
      {.name = "--merge-fields",
       .help = "Keep one field per name, with the value of the last input that covers the row",
       .advanced = true},
      {.name = "--verify", .help = "Recompute the result with GEOS and list differences", .advanced = true},
  };
}

std::vector<Option> pick_overlay_options(std::vector<Option> options,
                                         std::initializer_list<std::string_view> names, bool named) {
  for (Option& option : shared_overlay_options()) {
    if ((std::ranges::count(names, option.name) > 0) == named) options.push_back(std::move(option));
  }
  return options;
}

}  // namespace

std::vector<Option> overlay_options(std::vector<Option> own, std::initializer_list<std::string_view> names) {
  return pick_overlay_options(std::move(own), names, true);
}

std::vector<Option> overlay_options_except(std::initializer_list<std::string_view> names) {
  return pick_overlay_options({}, names, false);
}

}  // namespace overlace::driver
