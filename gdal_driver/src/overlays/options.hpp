// The options that overlay tools share.
#pragma once
#include <initializer_list>

#include "job/tool.hpp"

namespace overlace::driver {

// `own`, and then the shared options with these names.
std::vector<Option> overlay_options(std::vector<Option> own, std::initializer_list<std::string_view> names);

// All the shared options but those with these names.
std::vector<Option> overlay_options_except(std::initializer_list<std::string_view> names = {});

}  // namespace overlace::driver
