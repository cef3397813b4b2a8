// The tool table as text: for people, and for programs.
#pragma once
#include "job/tool.hpp"

namespace overlace::driver {

std::string_view version();

// "INPUT [OVERLAY...]"
std::string input_synopsis(const Tool& tool);
// What stands for the option's value, such as "FIELD,..." or "all|one|none".
std::string value_name(const Option& option);
// With its default, or that it is required.
std::string option_help(const Option& option);

std::string general_help();
std::string tool_help(const Tool& tool);
// For these tools; docs/command_line.md describes the keys.
std::string usage_json(const std::vector<Tool>& tools = all_tools());

}  // namespace overlace::driver
