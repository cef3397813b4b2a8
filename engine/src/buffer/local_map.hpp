// The azimuthal equidistant map of an ellipsoid, in metres. Distances from its centre are true.
#pragma once
#include "overlace/buffer.hpp"
#include "overlace/internal/globe.hpp"

namespace overlace::detail {

// Vincenty's formulae (1975) find places at any distance short of the antipode. They are asked for the
// images of places near the centre only, where they converge at once.
class LocalMap : public SourceMap, public TargetMap {
 public:
  LocalMap(const Globe& globe, Point centre);

  void locate(std::span<Point> points) const override;
  void project(std::span<Point> places) const override;

 private:
  double axes_[2];
  Point centre_;  // in radians
};

}  // namespace overlace::detail
