// Files that are cut short in a way that GDAL does not notice.
#pragma once
#include "layers/input/feed.hpp"

namespace overlace::driver {

// Throws Failure for such a file, or with -skipfailures notes it.
void check_truncation(const OpenLayer& opened, const Input& input, const ReadOptions& options, Notes& notes);
// The same, where a reader has found the sign itself.
void report_cut(const std::string& sign, const Input& input, const ReadOptions& options, Notes& notes);

}  // namespace overlace::driver
