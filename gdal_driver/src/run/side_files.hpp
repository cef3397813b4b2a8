// Files that the job writes itself, beside or instead of a layer.
#pragma once
#include <string>
#include <string_view>

#include "request/request.hpp"

namespace overlace::driver {

// Throws if --report or --preview would write over an input, the output or a file of another kind.
void check_side_files(const Request& request);

// Throws Failure.
void write_text_file(const std::string& path, std::string_view text);

}  // namespace overlace::driver
