// Checks the fields that options name, so that a slip shows before the reading.
#pragma once
#include "layers/reader.hpp"
#include "request/request.hpp"

namespace overlace::driver {

// These throw UsageError.
void check_named_fields(const Request& request, std::span<Reader> readers);
// Of several further inputs, each gives those of the chosen fields that it has, but one must have each.
void check_shared_fields(std::span<const std::string> chosen, std::span<const Reader> further);

}  // namespace overlace::driver
