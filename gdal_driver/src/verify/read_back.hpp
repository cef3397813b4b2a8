// Whether a file holds the rows that its writer was given.
#pragma once
#include "layers/types.hpp"
#include "verify/origins.hpp"

namespace overlace::driver {

// Passes the rows on to `writer`. Once that has finished, reads the layer back through plain OGR, and adds to
// the findings if its count or its sizes are not those of the rows. `findings` must outlive the sink.
std::unique_ptr<Sink> read_back(std::unique_ptr<Sink> writer, WrittenLayer written,
                                std::optional<Verification>& findings);

}  // namespace overlace::driver
