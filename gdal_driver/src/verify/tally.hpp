// Size and centre: enough to tell two point sets apart, without a fragile overlay of near-equal shapes.
#pragma once
#include "verify/geos.hpp"

namespace overlace::driver {

// Of the points, the lines or the polygons in some geometries.
struct Tally {
  double size = 0;
  // The size if nothing had been subtracted.
  double terms = 0;
  // About the lower left corner of the frame.
  Point moment{0, 0};
  // How much the size can change as borders move by one unit.
  double play = 0;

  // The geometry has only this dimension, and lies in the frame.
  void add(const Geos& geos, Geos::View geometry, int dimension, const Box& frame, double sign = 1);
};

// Empty if they agree, where borders may move by `slack`.
std::string describe_difference(const Tally& ours, const Tally& theirs, int dimension, const Box& frame,
                                double slack);

}  // namespace overlace::driver
