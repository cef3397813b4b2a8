// Coordinates that can be read but are probably not what the user means.
#pragma once
#include <array>

#include "layers/reader.hpp"

namespace overlace::driver {

// Of the CRS in which shapes are delivered. Found once, since a CRS may not be shared among threads.
struct WorldWidth {
  double half = 0;  // from the central meridian to the antimeridian; 0 if that does not matter
  bool geographic = false;
};
WorldWidth world_width(const Crs& crs, bool reprojected);

// Warns of shapes that jump the antimeridian, and of degrees that are not on the globe.
void check_longitudes(const Source& source, const Box& extent, WorldWidth world, Notes& notes);

// The rounding step follows the largest coordinate, so one that stands for "no data" would ruin the map.
class WildCoordinates {
 public:
  // Smaller coordinates are never wild, so that most maps need no survey.
  static bool possible_in(const Box& extent);

  void survey(const Layer& layer);
  // Warns of, or fails, the features that reach far beyond all that was surveyed.
  void check(Source& source, const ReadOptions& options, Notes& notes) const;

 private:
  std::array<std::size_t, 2048> by_exponent_{};
};

}  // namespace overlace::driver
