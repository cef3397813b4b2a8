// The tool table. The command line, its help, --json-usage, the reference page and every binding are
// derived from it. A new tool is one file under tools/ with a Registration in it:
//
//   const Registration hull_tool({
//       .name = "hull", .group = Group::convex, .summary = "Convex hulls", .help = "...",
//       .example = "--by species sightings.shp ranges.gpkg",
//       .inputs = {{.name = "INPUT", .help = "Input layer"}},
//       .options = {{.name = "--by", .type = OptionType::fields, .help = "One hull per group"}},
//       .output = Output::polygons, .run = run_hull});
#pragma once
#include <string>
#include <string_view>
#include <vector>

namespace overlace::driver {

class Job;

// A set of geometry kinds: bit d stands for dimension d.
enum class Kinds : unsigned { none = 0, points = 1, lines = 2, polygons = 4, any = 7 };
constexpr Kinds operator|(Kinds a, Kinds b) { return Kinds(unsigned(a) | unsigned(b)); }
constexpr Kinds operator&(Kinds a, Kinds b) { return Kinds(unsigned(a) & unsigned(b)); }
constexpr Kinds kind_of_dimension(int dimension) { return Kinds(1U << dimension); }
constexpr bool includes(Kinds set, Kinds kinds) { return (set & kinds) != Kinds::none; }
// Among "points", "lines" and "polygons".
std::vector<std::string> kind_names(Kinds kinds);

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
};

enum class OptionType {
  flag,
  choice,
  integer,  // not negative, like the next three
  number,
  distance,  // in the units of the CRS
  area,
  size,  // bytes, as 500MB or 4GB
  text,
  texts,     // may be repeated
  settings,  // KEY VALUE, and may be repeated
  field,     // of the input `input`
  fields,    // comma-separated, and may be repeated
  extent,    // XMIN YMIN XMAX YMAX; swapped corners are put in order
  crs,
  layer,  // a further layer, read in the same CRS as the inputs
  file,   // to be written
};

// For Option::input: the tool looks the fields up itself, among those of all inputs.
inline constexpr std::size_t any_input = -1;

struct Option {
  std::string name;  // with its dashes
  OptionType type = OptionType::flag;
  std::string help;
  std::vector<std::string> choices = {};
  std::string default_value = {};
  std::string value_name = {};  // in help; by default from the type
  std::size_t input = 0;        // field, fields: the position of the input that has them
  bool numeric = false;         // field, fields: others are refused
  Kinds kinds = Kinds::any;     // layer
  bool required = false;
  bool advanced = false;
  // It can write a file or change the process. Syntax::query refuses it.
  bool has_effects = false;
};

enum class Group { overlay, meshes, queries, convex };
std::string_view group_name(Group group);

enum class Output { points, lines, polygons, like_input, table };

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
  // Extensions, such as "obj", that it writes itself: see Job::write_file().
  std::vector<std::string> file_formats = {};
  // Calls job.write() for each lot of rows, or job.write_file() once. Throws UsageError, Failure or
  // Cancelled.
  void (*run)(Job& job) = nullptr;
};

// The declaration of the input at this position. The last one stands for all after it.
const ToolInput& input_at(const Tool& tool, std::size_t position);

// Define one at namespace scope, with a name that no other file uses.
struct Registration {
  explicit Registration(Tool tool);
};

// By group, then name.
const std::vector<Tool>& all_tools();
// By name or alias in any letter case. Throws UsageError with the choices.
const Tool& find_tool(std::string_view name);

// "a, b or c", for messages that name the choices.
std::string list_choices(const std::vector<std::string>& choices);

// The options of every tool.
const std::vector<Option>& common_options();
// The tool's own option of this name, or else the common one, or else null. One dash is as good as two.
const Option* find_option(const Tool& tool, std::string_view name);

}  // namespace overlace::driver
