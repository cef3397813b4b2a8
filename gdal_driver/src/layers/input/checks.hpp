// Coordinates that can be read but are probably not what the user means.
#pragma once
#include <array>

#include "layers/reader.hpp"

namespace overlace::driver {

// For a layer in degrees: warns of shapes that jump the antimeridian, and of coordinates off the globe.
void check_longitudes(const Table& source, const Box& extent, double degrees_per_unit, Notes& notes);

// The rounding step follows the largest coordinate, so one that stands for "no data" would ruin the map.
class WildCoordinates {
 public:
  // Smaller coordinates are never wild, so that most maps need no survey.
  static bool possible_in(const Box& extent);

  void survey(const Layer& layer);
  // Warns of, or fails, the features that reach far beyond all that was surveyed.
  void check(Table& source, const ReadOptions& options, Notes& notes) const;

 private:
  std::array<std::size_t, 2048> by_exponent_{};
};

}  // namespace overlace::driver
