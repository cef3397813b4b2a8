// Brute-force judges of the noding, the DCEL and the labels, for tests and fuzzers.
#pragma once
#include <string>

#include "overlace/overlay.hpp"

namespace overlace::test {

// What is wrong with the subdivision, or nothing: twins, cycles, the order around vertices, Euler's
// formula, the nesting of holes, and segments that meet other than at their ends. O(n^2).
std::string fault_in(const Overlay& overlay);

// Guarantee 8's rule, with exact predicates. The point lies on no edge.
bool covers(const MultiPolygon& polygons, Point point);

}  // namespace overlace::test
