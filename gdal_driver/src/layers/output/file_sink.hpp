// An output that GDAL writes under its own name: all of it or nothing.
#pragma once
#include "layers/output/destination.hpp"

namespace overlace::driver {

std::unique_ptr<Sink> file_sink(Destination to, Notes& notes);

// GDAL does not look at whether closing a file wrote its last bytes. If it did not, the file cannot grow.
// This throws Failure if one in the folder cannot.
void check_room(const std::string& folder, const std::string& name);

}  // namespace overlace::driver
