#pragma once
#include "overlace/internal/parallel.hpp"

namespace overlace::detail {

// The control for one of many overlays that the workers run side by side. Only a large one is worth threads
// of its own, or lasts long enough that it must be open to cancelling.
inline Control control_within(Workers& workers, std::size_t points) {
  if (points < 20000) return {.threads = 1};
  return {workers.count(), [&workers](double) {
            workers.poll();
            return true;
          }};
}

}  // namespace overlace::detail
