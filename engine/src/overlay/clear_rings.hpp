// A filter for the boolean functions, as doubles are for the predicates. Where two short rings keep
// clear of each other and of themselves but for plain crossings, rounding moves nothing, and the
// subdivision's result can be traced without building it (Weiler and Atherton, 1977).
#pragma once
#include <optional>

#include "overlace/geometry.hpp"

namespace overlace::detail {

enum class BooleanOperation : unsigned {
  // Bit (in a) + 2 * (in b) says whether such places belong to the result.
  intersection = 0b1000,
  union_ = 0b1110,
  difference = 0b0010,
  symmetric_difference = 0b0110,
};

// The subdivision's result, bit for bit, or nothing if the shapes are not of that kind.
std::optional<MultiPolygon> combine_clear_rings(const MultiPolygon& a, const MultiPolygon& b,
                                                BooleanOperation operation);

}  // namespace overlace::detail
