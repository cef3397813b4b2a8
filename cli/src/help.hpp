// The tool table as text for people.
#pragma once
#include "request/tool.hpp"

namespace overlace::cli {

using namespace processing;

// With its default, or that it is required.
std::string option_help(const Option& option);

std::string general_help();
std::string tool_help(const Tool& tool);

}  // namespace overlace::cli
