// Boolean operations on pairs of shapes, which need no layer.
#pragma once
#include "layers/memory_table.hpp"

namespace overlace::driver {

// A row for each row of the tables, which are equally long, or of which one has a single row. Throws
// UsageError, Failure or Cancelled.
MemoryTable combine_rows(const MemoryTable& first, const MemoryTable& second, std::string_view operation,
                         const Control& control);

}  // namespace overlace::driver
