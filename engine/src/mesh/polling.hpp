#pragma once
#include "overlace/internal/parallel.hpp"

namespace overlace::detail {

// For an overlay that is one step of a longer computation: it can be cancelled, but adds no progress.
inline Control polling(Workers& workers, unsigned threads) {
  return {threads, [&workers](double) {
            workers.poll();
            return true;
          }};
}

}  // namespace overlace::detail
