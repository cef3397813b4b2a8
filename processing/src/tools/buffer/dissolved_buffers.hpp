// The last step of a dissolved buffer. Each batch has united the buffers of its own features; this unites
// those of the batches, and cuts the bands.
#pragma once
#include "request/context.hpp"
#include "request/result.hpp"

namespace overlace::processing {

// A row of `partial` has a group's values and, if there are several distances, then its distance. A group may
// have any number of rows at a distance. About `budget` bytes are held at once, but always one whole group.
Result dissolved_buffers(Result partial, std::vector<double> distances, std::size_t budget,
                         const Context& context);

}  // namespace overlace::processing
