#include "job/tool.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "layers/notes.hpp"

namespace overlace::driver {
namespace {

std::vector<Tool>& registered_tools() {
  static std::vector<Tool> tools;
  return tools;
}

std::string_view without_dashes(std::string_view name) {
  for (int dash = 0; dash < 2 && name.starts_with('-'); ++dash) name.remove_prefix(1);
  return name;
}

}  // namespace

std::vector<std::string> kind_names(Kinds kinds) {
  std::vector<std::string> names;
  if (includes(kinds, Kinds::points)) names.emplace_back("points");
  if (includes(kinds, Kinds::lines)) names.emplace_back("lines");
  if (includes(kinds, Kinds::polygons)) names.emplace_back("polygons");
  return names;
}

std::string_view group_name(Group group) {
  constexpr std::string_view names[] = {"Overlay", "Meshes", "Queries", "Convex tools"};
  return names[static_cast<int>(group)];
}

const ToolInput& input_at(const Tool& tool, std::size_t position) {
  return tool.inputs[std::min(position, tool.inputs.size() - 1)];
}

Registration::Registration(Tool tool) {
  if (tool.group == Group::overlay) {
    tool.options.push_back({.name = "--memory",
                            .type = OptionType::size,
                            .help = "Work in parts to stay under this much memory, as 500MB or 4GB (default: "
                                    "three quarters of what is available)",
                            .advanced = true});
    tool.options.push_back(
        {.name = "--temp-dir",
         .type = OptionType::text,
         .help = "Folder for the data of a job that works in parts (default: the system's temporary folder)",
         .value_name = "FOLDER",
         .advanced = true,
         .has_effects = true});
  }

  std::vector<Tool>& tools = registered_tools();
  const auto later = [&](const Tool& other) {
    return std::tie(other.group, other.name) > std::tie(tool.group, tool.name);
  };
  const auto place = std::ranges::find_if(tools, later);
  tools.insert(place, std::move(tool));
}

const std::vector<Tool>& all_tools() { return registered_tools(); }

const Tool& find_tool(std::string_view name) {
  const auto matches = [&](const std::string& known) { return same_name(known, name); };
  std::vector<std::string> names;
  for (const Tool& tool : all_tools()) {
    if (matches(tool.name) || std::ranges::any_of(tool.aliases, matches)) return tool;
    names.push_back(tool.name);
  }
  throw UsageError(fmt::format("unknown tool '{}'; choose {}", name, list_choices(names)));
}

std::string list_choices(const std::vector<std::string>& choices) {
  std::string text;
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (i > 0) text += i + 1 < choices.size() ? ", " : " or ";
    text += choices[i];
  }
  return text;
}

const Option* find_option(const Tool& tool, std::string_view name) {
  for (const std::vector<Option>* options : {&tool.options, &common_options()}) {
    for (const Option& option : *options) {
      if (without_dashes(option.name) == without_dashes(name)) return &option;
    }
  }
  return nullptr;
}

}  // namespace overlace::driver
