// The inputs as plain OGR reads them, each in its own CRS, and the two checks that compare a result with
// them.
#pragma once
#include "verify/subjects.hpp"

namespace overlace::driver {

struct Original {
  // If not, nothing is known of the layer, and the findings say why.
  bool is_known = false;
  // Its coordinates are not those that were overlaid: it was reprojected, wrapped, or its edges were bent.
  bool is_moved = false;
  // A feature has the same id under any filter.
  bool has_stable_ids = false;
  // Delimited text, of whose dialects OGR knows fewer than we do.
  bool is_text = false;
  Crs crs;
  Layer shapes;
  Box extent;
  // For each feature: its id; whether it certainly passes -spat; how far our chords may lie from its arcs.
  std::vector<GIntBig> ids;
  std::vector<bool> is_required;
  std::vector<double> play;
};

// One for each of the result's origins.
std::vector<Original> read_originals(const Trial& trial, const Control& control);

// For a layer that is not moved: each feature that was overlaid is in the file with the same place and sizes,
// and each that the result needs was overlaid.
void check_reading(const Trial& trial, std::size_t layer, Original& original);
// At sample points of the rows and of the originals, the rows say what the originals give on the ground.
void check_ground(const Trial& trial, std::span<const Original> originals, const Control& control);

}  // namespace overlace::driver
