// The memory that rows take where layers overlap themselves.
#pragma once
#include <algorithm>

#include "diagnostics/errors.hpp"
#include "overlace/internal/overlay_facts.hpp"
#include "overlace/internal/partition.hpp"
#include "partitioning/overlay_query.hpp"

namespace overlace::processing {

// An estimate for the answer to the query, beyond what overlay_bytes() and bytes_per_crossing allow
// for one row in each place. It takes one pass, however many rows there will be.
template <class OverlayOrPartition>
std::size_t row_bytes(const OverlayOrPartition& map, const OverlayQuery& query) {
  if (query.kind != ResultKind::selection) return 0;
  double bytes = detail::row_bytes(map, query.selection);
  if (query.with_pieces) bytes += detail::row_bytes(map, query.pieces());
  return static_cast<std::size_t>(std::min(bytes, 0x1p60));
}

// The warning for rows that take this much, and that dividing does not thin out.
Diagnostic pile_warning(std::size_t bytes);

}  // namespace overlace::processing
