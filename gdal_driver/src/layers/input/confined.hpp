// Opening a dataset whose name comes from text that nobody has vouched for.
#pragma once
#include "layers/handles.hpp"

namespace overlace::driver {

// As GDALOpenEx(), but only with drivers that neither write files nor run programs or SQL statements.
// Throws Failure for a dataset that needs another.
GDALDatasetH open_confined(const std::string& path, unsigned flags, CPLStringList options);

}  // namespace overlace::driver
