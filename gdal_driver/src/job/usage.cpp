#include "job/usage.hpp"

#include <cpl_json.h>
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "job/json.hpp"

namespace overlace::driver {
namespace {

struct TypeNames {
  const char *type, *value;
};

TypeNames names_of(OptionType type) {
  constexpr TypeNames names[] = {{"flag", ""},
                                 {"choice", ""},
                                 {"integer", "N"},
                                 {"number", "NUMBER"},
                                 {"distance", "DISTANCE"},
                                 {"area", "AREA"},
                                 {"size", "SIZE"},
                                 {"text", "TEXT"},
                                 {"texts", "TEXT"},
                                 {"settings", "KEY VALUE"},
                                 {"field", "FIELD"},
                                 {"fields", "FIELD,..."},
                                 {"extent", "XMIN YMIN XMAX YMAX"},
                                 {"crs", "CRS"},
                                 {"layer", "LAYER"},
                                 {"file", "FILE"}};
  static_assert(std::size(names) == static_cast<std::size_t>(OptionType::file) + 1);
  return names[static_cast<int>(type)];
}

// `start`, and then the text in lines that are indented by `indent`.
std::string wrapped(std::string start, std::size_t indent, std::string_view text) {
  constexpr std::size_t width = 80;
  std::string done, line = std::move(start);
  const auto new_line = [&] { done += std::exchange(line, {}) + '\n'; };
  if (!line.empty() && line.size() + 2 > indent) new_line();
  while (!text.empty()) {
    const std::string_view word = text.substr(0, text.find(' '));
    text.remove_prefix(std::min(text.size(), word.size() + 1));
    if (line.size() > indent && line.size() + 1 + word.size() > width) new_line();
    line.resize(line.size() > indent ? line.size() + 1 : indent, ' ');
    line += word;
  }
  return done + line + '\n';
}

std::string options_help(const std::vector<Option>& options) {
  std::string text;
  for (const Option& option : options) {
    const std::string value = value_name(option);
    text += wrapped("  " + option.name + (value.empty() ? "" : " " + value), 28, option_help(option));
  }
  return text;
}

CPLJSONObject option_json(const Option& option) {
  CPLJSONObject json;
  json.Add("name", option.name);
  json.Add("type", names_of(option.type).type);
  json.Add("value_name", value_name(option));
  json.Add("help", option.help);
  if (!option.default_value.empty()) json.Add("default", option.default_value);
  if (option.type == OptionType::choice) json.Add("choices", json_array(option.choices));
  if (option.type == OptionType::layer) json.Add("kinds", json_array(kind_names(option.kinds)));
  if (option.type == OptionType::field || option.type == OptionType::fields) {
    if (option.input != any_input) json.Add("input", static_cast<int>(option.input));
    json.Add("numeric", option.numeric);
  }
  json.Add("required", option.required);
  json.Add("advanced", option.advanced);
  json.Add("has_effects", option.has_effects);
  return json;
}

CPLJSONObject input_json(const ToolInput& input) {
  constexpr const char* counts[] = {"one", "optional", "one_or_more", "any_number"};
  CPLJSONObject json;
  json.Add("name", input.name);
  json.Add("help", input.help);
  json.Add("kinds", json_array(kind_names(input.kinds)));
  json.Add("count", counts[static_cast<int>(input.count)]);
  json.Add("uses_fields", input.uses_fields);
  return json;
}

CPLJSONObject tool_json(const Tool& tool) {
  constexpr const char* outputs[] = {"points", "lines", "polygons", "like_input", "table"};
  CPLJSONObject json;
  json.Add("name", tool.name);
  json.Add("aliases", json_array(tool.aliases));
  json.Add("group", std::string(group_name(tool.group)));
  json.Add("summary", tool.summary);
  json.Add("help", tool.help);
  json.Add("synopsis", input_synopsis(tool) + " OUTPUT");
  json.Add("example", fmt::format("overlace {} {}", tool.name, tool.example));
  json.Add("inputs", json_array(tool.inputs, input_json));
  json.Add("options", json_array(tool.options, option_json));
  json.Add("output", outputs[static_cast<int>(tool.output)]);
  json.Add("file_formats", json_array(tool.file_formats));
  return json;
}

}  // namespace

std::string_view version() { return OVERLACE_VERSION; }

std::string input_synopsis(const Tool& tool) {
  std::string text;
  for (const ToolInput& input : tool.inputs) {
    const bool repeats = input.count == Count::one_or_more || input.count == Count::any_number;
    const bool optional = input.count == Count::optional || input.count == Count::any_number;
    const std::string name = input.name + (repeats ? "..." : "");
    text += (text.empty() ? "" : " ") + (optional ? "[" + name + "]" : name);
  }
  return text;
}

std::string value_name(const Option& option) {
  if (!option.value_name.empty()) return option.value_name;
  std::string text = names_of(option.type).value;
  for (const std::string& choice : option.choices) text += (text.empty() ? "" : "|") + choice;
  return text;
}

std::string option_help(const Option& option) {
  std::string help = option.help;
  if (option.required) help += " (required)";
  if (!option.default_value.empty()) help += fmt::format(" (default: {})", option.default_value);
  return help;
}

std::string general_help() {
  std::string text =
      "Usage: overlace TOOL [options] INPUT... OUTPUT\n"
      "       overlace --help | TOOL --help | --version | --json-usage\n\n"
      "Exact map overlay. An input is anything that GDAL opens; the output's format\n"
      "follows its extension. Options may stand anywhere.\n\n"
      "  overlace union counties.shp states.gpkg out.gpkg --preview out.png\n";
  std::string_view group;
  for (const Tool& tool : all_tools()) {
    if (std::exchange(group, group_name(tool.group)) != group_name(tool.group))
      text += fmt::format("\n{}:\n", group);
    text += wrapped("  " + tool.name, 18, tool.summary);
  }
  return text + "\nOptions of every tool:\n" + options_help(common_options()) +
         "\nThe words of ogr_layer_algebra work too:\n"
         "  overlace Union -input_ds a.shp -method_ds b.shp -output_ds c.shp\n\n"
         "Exit status: 0 done, 1 failed, 2 wrong usage, 3 --verify found a difference.\n";
}

std::string tool_help(const Tool& tool) {
  std::string text =
      fmt::format("Usage: overlace {} [options] {} OUTPUT\n\n", tool.name, input_synopsis(tool));
  text += wrapped("", 0, tool.help);
  if (!tool.aliases.empty()) text += fmt::format("Also called {}.\n", list_choices(tool.aliases));
  text += fmt::format("\nExample:\n  overlace {} {}\n\nInputs:\n", tool.name, tool.example);
  for (const ToolInput& input : tool.inputs) {
    text += wrapped("  " + input.name, 28,
                    fmt::format("{} ({})", input.help, list_choices(kind_names(input.kinds))));
  }
  if (!tool.options.empty()) text += "\nOptions:\n" + options_help(tool.options);
  return text + "\nFor -overwrite, --preview and the other options of every tool: overlace --help\n";
}

std::string usage_json(const std::vector<Tool>& tools) {
  CPLJSONObject json;
  json.Add("version", std::string(version()));
  json.Add("common_options", json_array(common_options(), option_json));
  json.Add("tools", json_array(tools, tool_json));
  return json_text(json);
}

}  // namespace overlace::driver
