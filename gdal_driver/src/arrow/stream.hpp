// Tables in memory from and to the Arrow C stream interface.
#pragma once
#include "arrow/geometry_column.hpp"
#include "layers/memory_table.hpp"

namespace overlace::driver {

struct ArrowInput {
  MemoryTable table;
  GeometryColumn geometry;
};

// Reads the stream to its end. The caller releases it. Throws UsageError or Failure, which call it `input`.
ArrowInput read_stream(ArrowArrayStream& stream, const std::string& input);

// The stream shares the table. Its columns are the rows' ids, if they have any, the fields, and the geometry,
// which is named after `like` if that is not null.
void write_stream(std::shared_ptr<const MemoryTable> table, const GeometryColumn* like,
                  ArrowArrayStream& out);

}  // namespace overlace::driver
