#pragma once
#include <algorithm>
#include <cstdlib>

namespace overlace::test {

// How many seeds a property test tries: `quick`, times $OVERLACE_TEST_SCALE for a long run.
inline unsigned seeds(unsigned quick) {
  const char* scale = std::getenv("OVERLACE_TEST_SCALE");
  return scale ? static_cast<unsigned>(quick * std::strtod(scale, nullptr)) + 1 : quick;
}

// For a test that counts how often its cases arose, and so cannot do with fewer seeds.
inline unsigned all_seeds(unsigned quick) { return std::max(quick, seeds(quick)); }

}  // namespace overlace::test
