// The memory that rows take where layers overlap themselves.
#pragma once
#include "parts/question.hpp"

namespace overlace::driver {

// An estimate for the answer to the question, beyond what overlay_bytes() and bytes_per_crossing allow
// for one row in each place. It takes one pass, however many rows there will be.
std::size_t row_bytes(const detail::Subdivision& map, const Question& question);

// Whether all layers' paths are so large that most rows would span any cut. Dividing such a map only
// multiplies the pieces of its rows.
bool is_one_pile(const detail::Subdivision& map);

// The warning for rows that take this much, and that dividing does not thin out.
std::string pile_warning(std::size_t bytes);

}  // namespace overlace::driver
