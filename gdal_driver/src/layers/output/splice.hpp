// Appending to GeoJSON and CSV files as text. GDAL would round the new rows, and for GeoJSON the earlier ones
// too. So the new rows are written as a file of their own, and the two files are joined.
#pragma once
#include "layers/output/format.hpp"

namespace overlace::driver {

// The -lco that make a new file's rows look like those of `earlier`.
std::vector<std::string> layout_of(const std::string& earlier, const Format& format);

// Writes the file `joined`, with the rows of `added` after those of `earlier`. Throws Failure.
void splice_rows(const std::string& earlier, const std::string& added, const std::string& joined,
                 const Format& format, const std::string& name);

}  // namespace overlace::driver
