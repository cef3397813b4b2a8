// The tool table as JSON, from which the other ways in are made.
#pragma once
#include "request/tool.hpp"

namespace overlace::driver {

// For these tools; docs/command_line.md describes the keys.
std::string usage_json(const std::vector<processing::Tool>& tools = processing::all_tools());

}  // namespace overlace::driver
