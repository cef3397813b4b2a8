// Writes an overlay's rows with their values, and enters them in its ledger.
#pragma once
#include "overlays/attributes.hpp"
#include "overlays/overlay_run.hpp"

namespace overlace::driver {

// A result's fields, without those of --measure, and how to fill them.
struct RowValues {
  std::vector<Field> fields;
  // Appends a row's cells. The sizes are the ruler's, if --measure or --apportion was given.
  std::function<void(Cover cover, const OwnSizes& sizes, Batch& batch)> add;
};

// As `type` if that is given, and otherwise as the multi type of what the rows hold, or as single points.
void write_rows(Job& job, OverlayRun& run, const RowValues& values, OGRwkbGeometryType type = wkbNone);

}  // namespace overlace::driver
