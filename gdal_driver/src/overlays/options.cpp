#include "overlays/options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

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
       .help = "Make the borders of different inputs one where they lie within this distance; later inputs "
               "move to earlier ones"},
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

// Those who think in metres would otherwise not see why the map is ruined.
void note_degrees(Job& job) {
  if (!is_in_degrees(job.sources[0].crs)) return;
  constexpr double metres_per_degree = 111320;
  for (const std::string_view option : {"--tolerance", "--grid", "--min-width", "--min-area"}) {
    const double value = job.arguments.number(option);
    if (value == 0) continue;
    const bool is_area = option == "--min-area";
    const char* square = is_area ? "square " : "";
    job.report.facts.push_back(fmt::format("{} {} is in {}degrees: {:.6g} {}metres at the equator", option,
                                           value, square, value * std::pow(metres_per_degree, 1 + is_area),
                                           square));
  }
}

}  // namespace

std::vector<Option> overlay_options(std::vector<Option> own, std::initializer_list<std::string_view> names) {
  return pick_overlay_options(std::move(own), names, true);
}

std::vector<Option> overlay_options_except(std::initializer_list<std::string_view> names) {
  return pick_overlay_options({}, names, false);
}

void check_overlay_options(Job& job) {
  const Arguments& arguments = job.arguments;
  Kinds kinds = Kinds::none;
  for (const Source& source : job.sources) kinds = kinds | kinds_in(source);
  const bool merges = arguments.number("--min-area") > 0 || arguments.number("--min-width") > 0;
  if ((merges || arguments.has("--gaps")) && kinds != Kinds::none && !includes(kinds, Kinds::polygons)) {
    throw UsageError(fmt::format("--gaps, --min-area and --min-width need polygons, not {}",
                                 list_choices(kind_names(kinds))));
  }
  if (arguments.number("--tolerance") > 0 && job.sources.size() == 1) {
    job.notes.warn(
        "--tolerance moves later inputs to earlier ones, so with one input it does nothing; within a layer, "
        "--grid rounds near vertices together, and --gaps with --min-width closes slivers");
  }
  note_degrees(job);
  if (!arguments.has("--verify")) return;
  if (merges)
    throw UsageError("GEOS cannot merge small pieces; give --verify without --min-area and --min-width");
  const bool moves = arguments.number("--grid") > 0 || arguments.number("--tolerance") > 0;
  if (includes(kinds, Kinds::points | Kinds::lines) && (moves || arguments.choice("--boundary") != 0)) {
    throw UsageError(
        "GEOS decides otherwise what lies on a border; for points and lines, give --verify without "
        "--grid, --tolerance and --boundary");
  }
}

Selection selection_for(const Job& job, Operation operation) {
  const Arguments& arguments = job.arguments;
  const Overlaps usual = job.sources.size() == 1 ? Overlaps::stack : Overlaps::pairs;
  return {
      .operation = operation,
      .overlaps = arguments.has("--overlaps") ? static_cast<Overlaps>(arguments.choice("--overlaps")) : usual,
      .boundary = static_cast<Boundary>(arguments.choice("--boundary")),
      .gaps = arguments.has("--gaps"),
      .keep_lower_dimensions = arguments.has("--keep-lower-dimensions"),
      .min_area = arguments.number("--min-area"),
      .min_width = arguments.number("--min-width")};
}

}  // namespace overlace::driver
