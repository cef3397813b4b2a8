// Well-known binary to and from a Layer's features.
#pragma once
#include <functional>
#include <string>

#include "overlace/geometry.hpp"

namespace overlace {

inline constexpr int max_collection_depth = 32;

enum class WkbType : std::uint32_t {
  any,  // for writing: the simplest type that holds the feature
  point,
  line,
  polygon,
  multi_point,
  multi_line,
  multi_polygon,
  collection,
  // A Layer holds these as the linear ones.
  circular_string,
  compound_curve,
  curve_polygon,
  multi_curve,
  multi_surface,
  polyhedral_surface = 15,
  tin,
  triangle,
};

// A circular arc, for which a path has chords from its point `first` to its point `last`.
struct PathArc {
  Point from, via, to;
  double z, m;  // at `via`
  std::uint32_t first, last;
};

// The arcs of the path that has this fingerprint_of(), in their order.
struct PathArcs {
  std::uint64_t fingerprint;
  std::vector<PathArc> arcs;
};

// A path with three points for each arc.
struct CurvedPath {
  std::vector<Point> points;
  std::vector<double> z, m;
  std::vector<std::size_t> vias;  // the positions of the arcs' middle points, ascending
};
using FindCurve = std::function<CurvedPath(const Path&)>;

// Adds one feature from ISO or PostGIS WKB in either byte order. Arcs become chords within
// `curve_tolerance` of them (0: one per degree), the same whichever way an arc runs. Returns the furthest
// that a chord lies from its arc. Throws std::invalid_argument for broken WKB or a coordinate that is not
// finite, and std::length_error past a limit; the layer is then unchanged.
// A polygon whose rings are not a shell and then its holes, and do not cross, is nested by which ring lies in
// which; that sets `*nested`. A measure below -1e38 becomes NaN. Paths with arcs are added to `*arcs`.
double read_wkb(std::span<const unsigned char> wkb, Layer& layer, double curve_tolerance = 0,
                bool* nested = nullptr, std::vector<PathArcs>* arcs = nullptr);

// The WKB within a GeoPackage's geometry. Throws std::invalid_argument.
std::span<const unsigned char> geopackage_wkb(std::span<const unsigned char> blob);

// Consecutive paths of one feature.
struct Shape {
  const Layer& layer;
  FeatureIndex feature;
  std::size_t first = 0, end = layer.path_count(feature);
};

// Calls visit(part) for each point, each line, and each shell with its holes.
template <class Visit>
void for_each_part(const Shape& shape, const Visit& visit) {
  for (std::size_t first = shape.first, end = first; first < shape.end; first = end) {
    for (++end; end < shape.end && shape.layer.path(shape.feature, end).kind == PathKind::hole;) ++end;
    visit(Shape{shape.layer, shape.feature, first, end});
  }
}

// As in WKT: MULTIPOLYGON.
const char* type_name(WkbType type);
// The simplest type that holds the shape; `any` if it is empty.
WkbType simplest_type(const Shape& shape);
// Whether a shape whose simplest type is `simplest` can be written as `type`.
bool fits_type(WkbType simplest, WkbType type);

// Appends little-endian ISO WKB, with closed rings. A shape that does not fit `type` gets its simplest.
// A missing z is written as 0, and a missing m as NaN. With `curves`, lines and polygons have the curved
// types that match, except for a shape without arcs whose `type` is `any` or `collection`.
void write_wkb(const Shape& shape, WkbType type, bool with_z, bool with_m, std::string& out,
               const FindCurve& curves = {});
// The same as text, with the fewest digits that give each double back.
void write_wkt(const Shape& shape, WkbType type, bool with_z, bool with_m, std::string& out,
               const FindCurve& curves = {});

}  // namespace overlace
