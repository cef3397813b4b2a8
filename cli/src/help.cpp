#include "help.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace overlace::cli {
namespace {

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
    text += wrapped("  " + std::string(option.name) + (value.empty() ? "" : " " + value), 28,
                    option_help(option));
  }
  return text;
}

}  // namespace

std::string option_help(const Option& option) {
  std::string help(option.help);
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
         "Exit status: 0 done, 1 failed, 2 wrong usage, 3 --verify or check --fail found something.\n";
}

std::string tool_help(const Tool& tool) {
  std::string text =
      fmt::format("Usage: overlace {} [options] {} OUTPUT\n\n", tool.name, input_synopsis(tool));
  text += wrapped("", 0, tool.help);
  if (!tool.aliases.empty()) text += fmt::format("Also called {}.\n", list_choices(tool.aliases));
  text += fmt::format("\nExample:\n  overlace {} {}\n\nInputs:\n", tool.name, tool.example);
  for (const ToolInput& input : tool.inputs) {
    text += wrapped("  " + input.name, 28, fmt::format("{} ({})", input.help, list_kinds(input.kinds)));
  }
  if (!tool.options.empty()) text += "\nOptions:\n" + options_help(tool.options);
  return text + "\nFor -overwrite, --preview and the other options of every tool: overlace --help\n";
}

}  // namespace overlace::cli
