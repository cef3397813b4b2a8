// The memory that rows take where layers overlap themselves.
#pragma once
#include <algorithm>

#include "overlace/internal/overlay_facts.hpp"
#include "overlace/internal/partition.hpp"
#include "parts/question.hpp"

namespace overlace::driver {

// An estimate for the answer to the question, beyond what overlay_bytes() and bytes_per_crossing allow
// for one row in each place. It takes one pass, however many rows there will be.
template <class OverlayOrPartition>
std::size_t row_bytes(const OverlayOrPartition& map, const Question& question) {
  if (question.subject != Claim::Subject::selection) return 0;
  double bytes = detail::row_bytes(map, question.selection);
  if (question.with_pieces) bytes += detail::row_bytes(map, question.pieces());
  return static_cast<std::size_t>(std::min(bytes, 0x1p60));
}

// The warning for rows that take this much, and that dividing does not thin out.
std::string pile_warning(std::size_t bytes);

}  // namespace overlace::driver
