#include "parts/row_bytes.hpp"

#include <fmt/core.h>

#include "parts/budget.hpp"

namespace overlace::driver {

std::string pile_warning(std::size_t bytes) {
  return fmt::format(
      "features lie so deep on each other that the rows of one place take about {}, so the job may pass its "
      "memory limit",
      spell_bytes(bytes));
}

}  // namespace overlace::driver
