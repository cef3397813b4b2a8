// How a caller steers a long computation.
#pragma once
#include <functional>
#include <stdexcept>

namespace overlace {

struct Control {
  // At most this many threads; 0 means all cores. Small jobs stay on the calling thread.
  unsigned threads = 0;
  // Told the share done (0 to 1) many times a second, from any thread but by one at a time.
  // Returning false makes the computation throw Cancelled.
  std::function<bool(double)> progress = {};
};

struct Cancelled : std::runtime_error {
  Cancelled() : std::runtime_error("cancelled") {}
};

}  // namespace overlace
