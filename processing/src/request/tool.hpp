// The tool table. The command line, its help, --json-usage, the reference page and every binding are
// derived from it. A new tool is one file under tools/ with a Registration in it:
//
//   constexpr FieldsOption by({.name = "--by", .help = "One hull for each group"});
//
//   Result run_hull(Inputs inputs, const Arguments& arguments, const Context& context) { ... }
//
//   const Registration hull_tool({
//       .name = "hull", .group = Group::convex, .summary = "Convex hulls", .help = "...",
//       .example = "--by species sightings.shp ranges.gpkg",
//       .inputs = {{.name = "INPUT", .help = "Input layer"}},
//       .options = {by}, .output = Output::polygons, .run = run_hull});
#pragma once
#include <string>
#include <string_view>
#include <vector>

#include "options/arguments.hpp"
#include "options/common_options.hpp"
#include "request/context.hpp"
#include "request/inputs.hpp"
#include "request/result.hpp"

namespace overlace::processing {

// Only a tool's last input may be other than `one`.
enum class Count { one, optional, one_or_more, any_number };

struct ToolInput {
  std::string name;  // in capitals; QGIS's, where it has the same tool
  std::string help;
  // A layer with none of these is refused; other kinds beside them are warned of, and are the tool's to skip.
  Kinds kinds = Kinds::any;
  Count count = Count::one;
  // If not, only the fields that options name are read.
  bool uses_fields = true;
  // Only features near each of the other layers (layer options included) matter, so the rest of an
  // indexed file need not be read.
  bool only_near_others = false;
  // What lies far from the first input (with only_near_others, from any other) may be cut off features of
  // these kinds, `polygons` or `any`, before they are reprojected: neither their whole shape nor size is
  // used.
  Kinds may_be_cut = Kinds::none;
  // The result depends on the order of its features, so no index may be asked for them.
  bool order_matters = false;
};

enum class Group { overlay, proximity, coverages, meshes, queries, convex };
std::string_view group_name(Group group);

enum class Output { points, lines, polygons, like_input, table };

struct BatchPlan;

struct Tool {
  std::string name;
  std::vector<std::string> aliases = {};
  Group group = Group::overlay;
  std::string summary;  // a few words, without a full stop
  std::string help;     // a paragraph, without line breaks
  std::string example;  // the words after "overlace NAME"
  std::vector<ToolInput> inputs;
  // Its own. One with the name of a common option takes that option's place, for this tool's help too.
  std::vector<Option> options = {};
  Output output = Output::like_input;
  // Extensions, such as "obj", of files that hold Result::mesh instead of rows.
  std::vector<std::string> file_formats = {};
  // Throws UsageError, Failure or Cancelled.
  Result (*run)(Inputs inputs, const Arguments& arguments, const Context& context) = nullptr;
  // In place of `run`, for a tool that works as batches/batch.hpp describes. It gets --memory by that.
  BatchPlan (*plan_batches)(const Inputs& inputs, const Arguments& arguments,
                            const Context& context) = nullptr;
};

// The declaration of the input at this position. The last one stands for all after it.
const ToolInput& input_at(const Tool& tool, std::size_t position);
// "INPUT [OVERLAY...]"
std::string input_synopsis(const Tool& tool);

// Define one at namespace scope, with a name that no other file uses.
struct Registration {
  explicit Registration(Tool tool);
};

// By group, then name.
const std::vector<Tool>& all_tools();
// By name or alias in any letter case. Throws UsageError with the choices.
const Tool& find_tool(std::string_view name);

// The tool's own option of this name, or else the common one, or else null. One dash is as good as two.
const Option* find_option(const Tool& tool, std::string_view name);

// As in "1.0.0".
std::string_view version();

}  // namespace overlace::processing
