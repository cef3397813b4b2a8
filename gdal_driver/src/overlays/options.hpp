// The options that overlay tools share.
#pragma once
#include <initializer_list>

#include "job/job.hpp"
#include "overlace/overlay.hpp"

namespace overlace::driver {

// `own`, and then the shared options with these names.
std::vector<Option> overlay_options(std::vector<Option> own, std::initializer_list<std::string_view> names);

// All the shared options but those with these names.
std::vector<Option> overlay_options_except(std::initializer_list<std::string_view> names = {});

// Throws UsageError for options that do not suit each other or the job's sources, and notes those that may
// not do what the user thinks.
void check_overlay_options(Job& job);

// As the options say.
Selection selection_for(const Job& job, Operation operation);

}  // namespace overlace::driver
