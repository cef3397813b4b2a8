#pragma once
#include <cstdlib>

namespace overlace::test {

// How many seeds a property test tries: `quick`, times $OVERLACE_TEST_SCALE for a long run.
inline unsigned seeds(unsigned quick) {
  const char* scale = std::getenv("OVERLACE_TEST_SCALE");
  return scale ? static_cast<unsigned>(quick * std::strtod(scale, nullptr)) + 1 : quick;
}

}  // namespace overlace::test
