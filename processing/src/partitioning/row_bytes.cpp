#include "partitioning/row_bytes.hpp"

#include "partitioning/budget.hpp"

namespace overlace::processing {

Diagnostic pile_warning(std::size_t bytes) {
  return {code::past_limit,
          "features lie so deep on each other that the rows of one place take about {memory}, so the job may "
          "pass its memory limit",
          spell_bytes(bytes)};
}

}  // namespace overlace::processing
