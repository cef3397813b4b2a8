// A second opinion on an overlay, from GEOS. It shares no geometry code with the engine.
#pragma once
#include "job/report.hpp"
#include "layers/table.hpp"
#include "overlace/overlay.hpp"
#include "verify/origins.hpp"

namespace overlace::driver {

// Rows, and what they are said to be.
struct Claim {
  enum class Subject { selection, faces, crossings };

  std::span<const Source> sources;
  const OverlayOptions& options;
  Subject subject;
  // With Boundary::all, and without min_area and min_width.
  Selection selection;
  // As in Rows.
  std::size_t rows;
  std::function<std::span<const FeatureIndex>(std::size_t row, std::size_t layer)> features;
  std::function<void(std::size_t row, Layer& out)> trace;
  // Where the sources were read.
  Origins origins = {};
};

// Has GEOS judge each row's validity, and overlay the sources feature by feature. For each combination
// of features, the size and the centre of its rows must be what GEOS finds, give or take a strip along
// their border as wide as rounding, the grid and the tolerance allow. The origins are read again
// through plain OGR, and the sources and the rows must agree with them. Throws Cancelled.
Verification verify(const Claim& claim, const Control& control = {});

}  // namespace overlace::driver
