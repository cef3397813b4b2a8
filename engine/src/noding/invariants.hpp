// What noding promises to the later stages. Builds without NDEBUG assert it.
#pragma once
#include "noding/soup.hpp"

namespace overlace::detail {

// Rings are closed, and no path repeats a vertex at once.
bool paths_are_well_formed(const Noded& noded);
// Every vertex that does not have exactly two neighbours is a junction, and so are the ends of lines.
bool junctions_are_marked(const Noded& noded);
// In the final doubles, different vertices lie in different places, and segments are equal or meet only at
// their ends. It takes O(n log n).
bool segments_meet_only_at_ends(const Noded& noded);

}  // namespace overlace::detail
