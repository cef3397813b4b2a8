#include "request/tool.hpp"

#include <algorithm>
#include <tuple>

#include "text/names.hpp"

namespace overlace::processing {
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

std::string_view group_name(Group group) {
  constexpr std::string_view names[] = {"Overlay", "Proximity and joins", "Coverages", "Meshes",
                                        "Queries", "Convex tools"};
  return names[static_cast<int>(group)];
}

const ToolInput& input_at(const Tool& tool, std::size_t position) {
  return tool.inputs[std::min(position, tool.inputs.size() - 1)];
}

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

Registration::Registration(Tool tool) {
  if (tool.group == Group::overlay || tool.plan_batches)
    tool.options.insert(tool.options.end(), {option::memory, option::temp_dir});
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
    names.insert(names.end(), tool.aliases.begin(), tool.aliases.end());
  }
  const std::optional<std::string> meant = nearest_name(names, name);
  throw UsageError(
      code::unknown_tool, "unknown tool '{tool}'; {hint}", name,
      meant ? Message("did you mean {suggestion}?", find_tool(*meant).name) : Message("see overlace --help"));
}

const Option* find_option(const Tool& tool, std::string_view name) {
  for (const std::vector<Option>* options : {&tool.options, &common_options()}) {
    for (const Option& option : *options) {
      if (without_dashes(option.name) == without_dashes(name)) return &option;
    }
  }
  return nullptr;
}

}  // namespace overlace::processing
