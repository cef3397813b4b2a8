#include "report/usage_json.hpp"

#include <cpl_json.h>
#include <fmt/core.h>

#include "report/json.hpp"

namespace overlace::driver {
namespace {

using namespace processing;

CPLJSONObject option_json(const Option& option) {
  CPLJSONObject json;
  json.Add("name", std::string(option.name));
  json.Add("type", std::string(type_name(option.type)));
  json.Add("value_name", value_name(option));
  json.Add("help", std::string(option.help));
  if (!option.default_value.empty()) json.Add("default", std::string(option.default_value));
  if (option.type == OptionType::choice) json.Add("choices", json_array(option.choice_list()));
  if (option.type == OptionType::layer) json.Add("kinds", json_array(kind_names(option.kinds)));
  if (option.names_fields()) {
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

std::string usage_json(const std::vector<Tool>& tools) {
  CPLJSONObject json;
  json.Add("version", std::string(version()));
  json.Add("common_options", json_array(common_options(), option_json));
  json.Add("tools", json_array(tools, tool_json));
  return json_text(json);
}

}  // namespace overlace::driver
