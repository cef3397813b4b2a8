// A filter for the boolean functions, as doubles are for the predicates. Where rings keep clear of each
// other and of themselves but for plain crossings of the two operands, rounding moves nothing (see
// docs/design.md). The subdivision's result can then be traced without building it (Weiler and Atherton,
// 1977).
#pragma once
#include <optional>

#include "kernel/grid.hpp"
#include "noding/soup.hpp"

namespace overlace::detail {

enum class BooleanOperation : unsigned {
  // Bit (in a) + 2 * (in b) says whether such places belong to the result.
  intersection = 0b1000,
  union_ = 0b1110,
  difference = 0b0010,
  symmetric_difference = 0b0110,
};

// The rings of both shapes, as the features 0 and 1 of one layer.
Soup gather_operands(const MultiPolygon& a, const MultiPolygon& b);

// The subdivision's result, bit for bit. Returns nothing if the operands are not of that kind or have
// holes, and also where the filter would need more than a fixed number of steps for each vertex.
std::optional<MultiPolygon> combine_clear_rings(const Soup& operands, const Grid& grid,
                                                BooleanOperation operation, Workers& workers);

// The result for any operands.
MultiPolygon combine_in_subdivision(Soup operands, const Grid& grid, BooleanOperation operation,
                                    Workers& workers);

}  // namespace overlace::detail
