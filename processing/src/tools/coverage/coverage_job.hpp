// What check and clean share: the gap width in the engine's terms, and what a batch must see around it.
#pragma once
#include "measuring/surface.hpp"
#include "overlace/coverage.hpp"
#include "tools/borders/surroundings.hpp"

namespace overlace::processing {

class CoverageJob {
 public:
  // Throws UsageError for a width that does not suit the CRS.
  CoverageJob(const Inputs& inputs, const DistanceOption& gap_width, const Arguments& arguments);

  // In metres if there is a ground scale, and otherwise in the units of the map.
  double gap_width() const { return gap_width_; }
  const GroundScaleAt& ground_scale() const { return ground_scale_; }
  const Box& extent() const { return extent_; }

  // All features that can affect what becomes of the places within the box around the batch's own.
  Surroundings surroundings_of(const Batch& batch) const;

 private:
  std::vector<Box> widened(std::span<const Box> boxes) const;

  Box extent_;
  double magnitude_, gap_width_;
  Surface surface_;
  GroundScaleAt ground_scale_;
};

}  // namespace overlace::processing
