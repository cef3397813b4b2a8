// Buffers: the places within a distance of points, lines and polygons, and polygons shrunk by a distance.
//
// Guarantees, where D is the size of the distance, and e is buffer_error() plus 2^-40 times the largest
// coordinate magnitude of the shapes and their buffers:
//  1. Valid. Every result is OGC-valid in the doubles returned, whatever the input. Invalid polygons are
//     read as in overlay.hpp. Z and M are ignored.
//  2. Bounded. With round caps and joins on both sides, a buffer holds every point nearer than D - e to the
//     shape, and none further than D + e. A shrunk polygon holds every point further than D + e from its
//     outside, and none nearer than D - e. So a hole, a gap or a part can appear or vanish only where
//     changing the distance by e would do the same.
//  3. Defined in every style. The other styles add to a polygon, or take from it, a rectangle of height D
//     beside each edge, the join at each corner where those rectangles part, and a line's caps.
//  4. Fitting. Bands do not overlap, and have the same vertices along their borders.
//  5. Repeatable. The order of features, the direction and start of polygons' rings and the number of
//     threads do not change the shapes.
#pragma once
#include <optional>

#include "overlace/control.hpp"
#include "overlace/geometry.hpp"

namespace overlace {

// How a line ends. A point gets a circle, nothing or a square. A line that ends where it starts has no caps.
enum class CapStyle { round, flat, square };
enum class JoinStyle { round, mitre, bevel };
// As seen along a line. One side has flat caps. Points and polygons have no sides, and ignore this.
enum class BufferSide { both, left, right };

struct BufferStyle {
  CapStyle cap = CapStyle::round;
  JoinStyle join = JoinStyle::round;
  // A mitre is cut off square at this many times the distance from its corner. At least 1.
  double mitre_limit = 5;
  BufferSide side = BufferSide::both;
  // The chords to a quarter circle, from 1 to most_buffer_segments. Their ends lie on the circle.
  unsigned segments = 8;
  // If positive, it replaces `segments` with the fewest whose chords stay this near to the circle.
  double max_error = 0;
};

inline constexpr unsigned most_buffer_segments = 100'000;

// All functions here throw std::invalid_argument for a style outside its limits, a distance or coordinate
// that is not finite, or a buffer that could reach beyond 1e300.

// How far the chords stray from the circle: |distance| * (1 - cos(pi / 4 / segments)).
double buffer_error(double distance, const BufferStyle& style = {});

// A negative distance shrinks. Zero only repairs.
MultiPolygon buffer(const MultiPolygon& polygons, double distance, const BufferStyle& style = {});
// Of one feature. Its points and lines count only for a positive distance.
MultiPolygon buffer(const Layer& layer, FeatureIndex feature, double distance, const BufferStyle& style = {});

// An ellipsoid, in metres. By default it is that of WGS 84.
struct Globe {
  double semi_major_axis = 6378137, flattening = 1 / 298.257223563;
  // Results have longitudes from here to 360 degrees further east, and are cut where they cross.
  double west = -180;
};

struct BufferOptions {
  // Ascending. Several give bands: each is the buffer at its distance, less those before it.
  std::vector<double> distances = {};
  // A distance for each feature, in place of `distances`.
  std::vector<double> feature_distances = {};
  // If not empty, a number for each feature. The buffers of features with one number are dissolved.
  std::vector<FeatureIndex> groups = {};
  BufferStyle style = {};
  Control control = {};
  // If given, x and y are longitude and latitude in degrees, edges run straight in them, and distances are
  // metres on this globe. The seam and the poles' lines are no border of a polygon that goes on beyond them.
  // The guarantees hold with one and a half times the error, plus a millimetre; max_error allows for the
  // first. A buffer, with its mitres, must end before nine tenths of the way to the antipode.
  std::optional<Globe> globe = {};
};

struct BufferRow {
  FeatureIndex source;  // the feature, or the group
  std::uint32_t band;   // a position in `distances`, or 0
  MultiPolygon shape;   // not empty
};

struct Buffers {
  // By source, then band.
  std::vector<BufferRow> rows;
  // Ascending: the features that have paths but no buffer at any distance, and the invalid polygons.
  std::vector<FeatureIndex> vanished, repaired;
};

// Also throws Cancelled, and std::length_error for more than 1000 bands.
Buffers buffer(const Layer& layer, const BufferOptions& options);

}  // namespace overlace
