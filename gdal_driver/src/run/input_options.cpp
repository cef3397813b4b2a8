#include "run/input_options.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <cmath>

#include "matching/match_options.hpp"
#include "options/overlay_options.hpp"
#include "overlace/internal/globe.hpp"

namespace overlace::driver {
namespace {

// Nothing stands for all fields.
std::optional<std::vector<std::string>> fields_to_read(const Request& request, std::size_t position) {
  const Tool& tool = *request.tool;
  const FieldsOption& choice = position == 0 ? option::input_fields : option::method_fields;
  std::vector<std::string> names;
  if (input_at(tool, position).uses_fields) {
    names = request.arguments.words(choice);
    const auto is = [&](std::string_view word) { return names.size() == 1 && same_name(names[0], word); };
    // The Update of ogr_layer_algebra fills the first layer's fields from the second's, chosen or not.
    const bool fills = request.layer_algebra && tool.name == "update" && position > 0;
    if (!request.arguments.has(choice) || is("ALL") || fills) return std::nullopt;
    if (is("NONE")) names.clear();
  }
  for (const Option* option : field_options(tool, position)) {
    // Names that differ in letter case may be two fields. The reader takes each field once.
    for (const std::string& name : request.arguments.field_names(*option)) names.push_back(name);
  }
  return names;
}

// Options that would change nothing are more likely slips than meant.
void warn_of_idle_options(const Request& request, std::size_t further_inputs, Notes& notes) {
  const Tool& tool = *request.tool;
  for (const Option& option : common_options()) {
    if (!request.arguments.has(option) || request.layer_algebra) continue;
    if (option.input > further_inputs) {
      notes.warn(code::idle_option, "{option} does nothing, as there is no further input", option);
    } else if (option.type == OptionType::fields && !input_at(tool, option.input).uses_fields &&
               !same_name(request.arguments.word(option), "NONE")) {
      notes.warn(code::idle_option, "{option} does nothing, as {tool} does not copy that layer's fields",
                 option, tool.name);
    }
  }
}

void read_densify(const std::string& text, ReadOptions& options) {
  const std::optional<Quantity> distance =
      same_name(text, "none") ? Quantity{HUGE_VAL, Quantity::Unit::metres} : parse_distance(text);
  if (!distance || distance->value <= 0)
    throw UsageError(code::bad_option_value,
                     "{option} takes a distance, such as 10m, or none, not \"{value}\"", option::densify,
                     text);
  options.densify = distance->value * (distance->unit == Quantity::Unit::degrees ? metres_per_degree : 1);
  options.densify_in_crs_units = distance->unit == Quantity::Unit::of_map;
}

}  // namespace

bool drops_crs(const Arguments& arguments) {
  return same_name(arguments[option::assigned_crs], "NONE") ||
         same_name(arguments[option::assigned_crs], "NULL");
}

bool looks_afar(const Request& request) {
  return std::ranges::any_of(request.tool->options, [&](const Option& option) {
    return option.looks_afar && request.arguments.has(option);
  });
}

const Option* search_radius(const Request& request) {
  for (const Option& option : request.tool->options)
    if (option.looks_afar && option.type == OptionType::distance && request.arguments.has(option))
      return &option;
  return nullptr;
}

std::vector<const Option*> given_layer_options(const Request& request) {
  std::vector<const Option*> options;
  for (const Option& option : request.tool->options) {
    if (option.type == OptionType::layer && request.arguments.has(option)) options.push_back(&option);
  }
  return options;
}

std::vector<const Option*> field_options(const Tool& tool, std::size_t position) {
  std::vector<const Option*> options;
  for (const Option& option : tool.options) {
    if (option.names_fields() && option.input == position) options.push_back(&option);
  }
  return options;
}

std::vector<Input> describe_inputs(const Request& request, std::span<const Input> open_layers, Notes& notes) {
  const Arguments& arguments = request.arguments;
  std::vector<Input> inputs(open_layers.begin(), open_layers.end());
  if (inputs.empty())
    for (const std::string& name : request.inputs) inputs.push_back({.name = name});
  // An option may name one of the caller's layers, which is then no input.
  std::vector<Input> of_options;
  for (const Option* option : given_layer_options(request)) {
    const std::string name = arguments.word(*option);
    const auto named = open_layers.empty() ? inputs.end() : std::ranges::find(inputs, name, &Input::name);
    const bool is_table = named != inputs.end() && named->table;
    of_options.push_back(is_table ? *named : Input{.name = name});
    if (is_table) inputs.erase(named);
  }
  std::size_t count = inputs.size();
  check_input_count(*request.tool, count);
  inputs.insert(inputs.end(), of_options.begin(), of_options.end());
  // To a tool with one input, the layer of an option is the further one.
  if (request.tool->inputs.size() == 1) count = inputs.size();
  warn_of_idle_options(request, count - 1, notes);
  const std::vector<std::string> further_crs = arguments[option::method_crs];
  if (further_crs.size() > 1 && further_crs.size() != count - 1) {
    throw UsageError(code::bad_option_value, "give {option} once, or once for each further input",
                     option::method_crs);
  }
  for (std::size_t i = 0; i < count; ++i) {
    Input& input = inputs[i];
    input.layer_name = arguments.word(i == 0 ? option::input_layer : option::method_layer);
    input.where = arguments.word(i == 0 ? option::input_where : option::method_where);
    input.fields = fields_to_read(request, i);
    if (i == 0) input.crs = arguments[option::input_crs];
    if (i > 0 && !further_crs.empty()) input.crs = further_crs[std::min(i, further_crs.size()) - 1];
  }
  for (Input& input : inputs) input.confined = request.confined;
  return inputs;
}

ReadOptions describe_reading(const Arguments& arguments) {
  ReadOptions options;
  options.open_options = arguments[option::open_options];
  options.spat = arguments[option::spat];
  if (!drops_crs(arguments)) options.assigned_crs = arguments[option::assigned_crs];
  options.target_crs = arguments[option::target_crs];
  if (arguments.has(option::densify)) read_densify(arguments[option::densify], options);
  options.geodesic_edges = arguments[option::edges] == Edges::geodesic;
  options.skip_failures = arguments.has(option::skip_failures);
  options.encoding = arguments[option::encoding];
  const CPLStringList columns(
      CSLTokenizeString2(arguments[option::csv_geometry].c_str(), ",", CSLT_HONOURSTRINGS));
  for (int i = 0; i < columns.size(); ++i) options.csv_columns.emplace_back(columns[i]);
  options.decimal_mark = arguments.word(option::csv_decimal);
  options.curve_tolerance = arguments[option::curve_tolerance];
  options.keep_wild = arguments.has(option::keep_wild);
  return options;
}

Need need_of(const Arguments& arguments, const ToolInput& input, const Table& header) {
  // Any feature may help to enclose a gap.
  if (arguments[option::gaps] || (!input.only_near_others && input.may_be_cut == Kinds::none)) return {};
  // A centroid may lie far from all parts of its feature.
  if (arguments[option::relation] == Relation::centre_in) return {};
  Need need{input.only_near_others ? Need::Near::each_other_input : Need::Near::first_input};
  need.in_order = input.order_matters;
  // A share is of the whole feature. In the result, a field's name may have gained a prefix or a suffix.
  for (const std::string& name : arguments[option::apportion]) {
    for (const Field& field : header.fields)
      if (is_numeric(field) && lower_case(name).find(lower_case(field.name)) != std::string::npos)
        return need;
  }
  if (input.may_be_cut != Kinds::none)
    need.cutting = input.may_be_cut == Kinds::polygons ? Cutting::polygons : Cutting::all;
  return need;
}

}  // namespace overlace::driver
