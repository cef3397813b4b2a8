#include "verify/geos.hpp"

#include <algorithm>

#include "overlace/internal/sizes.hpp"

namespace overlace::driver {
namespace {

constexpr int geos_multi_types[] = {GEOS_MULTIPOINT, GEOS_MULTILINESTRING, GEOS_MULTIPOLYGON};

}  // namespace

Geos::Geos() : context_(GEOS_init_r()) {
  const auto keep = [](const char* message, void* error) { *static_cast<std::string*>(error) = message; };
  GEOSContext_setErrorMessageHandler_r(context_, keep, &error_);
}

Geos::~Geos() { GEOS_finish_r(context_); }

std::string Geos::why_invalid(View geometry) const {
  if (GEOSisValid_r(context_, geometry) == 1) return {};
  char* reason = checked(GEOSisValidReason_r(context_, geometry));
  std::string text = reason;
  GEOSFree_r(context_, reason);
  return text;
}

Point Geos::centre(View geometry) const {
  const Geometry point = make(GEOSGetCentroid_r, geometry);
  return {measure(GEOSGeomGetX_r, point.get()), measure(GEOSGeomGetY_r, point.get())};
}

// GEOS refuses too short a line or ring, so those repeat their first point, and are merely invalid.
GEOSCoordSequence* Geos::sequence(std::span<const Point> points, bool closed) const {
  std::vector<Point> all(points.begin(), points.end());
  while (all.size() < (closed ? 4U : 2U) || (closed && all.back() != all.front())) all.push_back(all.front());
  return checked(
      GEOSCoordSeq_copyFromBuffer_r(context_, reinterpret_cast<const double*>(all.data()), all.size(), 0, 0));
}

Geos::Geometry Geos::line(std::span<const Point> points, bool closed) const {
  return make(GEOSGeom_createLineString_r, sequence(points, closed));
}

Geos::Geometry Geos::polygon(const Polygon& rings) const {
  const auto ring = [&](const Ring& points) {
    return make(GEOSGeom_createLinearRing_r, sequence(points, true)).release();
  };
  std::vector<GEOSGeometry*> holes(rings.holes.size());
  std::ranges::transform(rings.holes, holes.begin(), ring);
  return make(GEOSGeom_createPolygon_r, ring(rings.shell), holes.data(), static_cast<unsigned>(holes.size()));
}

Geos::Geometry Geos::paths_of(const Layer& layer, FeatureIndex feature, int dimension) const {
  std::vector<Geometry> parts;
  if (dimension == 2) {
    for (const Polygon& rings : layer.polygons(feature)) parts.push_back(polygon(rings));
  }
  for (std::size_t i = 0; dimension < 2 && i < layer.path_count(feature); ++i) {
    const Path path = layer.path(feature, i);
    // GEOS works in plan, where a vertical line is a point.
    if ((is_vertical(path) ? 0 : dimension_of(path.kind)) != dimension) continue;
    parts.push_back(dimension == 0 ? make(GEOSGeom_createPointFromXY_r, path.points[0].x, path.points[0].y)
                                   : line(path.points));
  }
  return collect(std::move(parts), geos_multi_types[dimension]);
}

Geos::Geometry Geos::wound_by(const Ring& ring) const {
  if (Geometry simple = polygon({ring}); why_invalid(simple.get()).empty()) return simple;
  const Geometry enclosed = faces(line(ring, true).get());
  std::vector<Geometry> inside;
  for (const View face : members(enclosed.get(), 2)) {
    const Point probe = centre(make(GEOSPointOnSurface_r, face).get());
    int winding = 0;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Point from = ring[i], to = ring[(i + 1) % ring.size()];
      if ((from.y <= probe.y) == (to.y <= probe.y)) continue;
      const int side = GEOSOrientationIndex_r(context_, from.x, from.y, to.x, to.y, probe.x, probe.y);
      if (side == (to.y > from.y ? 1 : -1)) winding += side;
    }
    if (winding != 0) inside.push_back(make(GEOSGeom_clone_r, face));
  }
  return unite(std::move(inside));
}

Geos::Geometry Geos::point_set_of(const Layer& layer, FeatureIndex feature, int dimension) const {
  Geometry given = paths_of(layer, feature, dimension);
  if (is_empty(given.get())) return given;
  if (dimension < 2) return only(make(GEOSUnaryUnion_r, given.get()).get(), dimension);
  if (why_invalid(given.get()).empty()) return given;
  std::vector<Geometry> parts;
  for (const Polygon& rings : layer.polygons(feature)) {
    std::vector<Geometry> holes;
    for (const Ring& hole : rings.holes) holes.push_back(wound_by(hole));
    parts.push_back(make(GEOSDifference_r, wound_by(rings.shell).get(), unite(std::move(holes)).get()));
  }
  return only(unite(std::move(parts)).get(), 2);
}

Geos::Geometry Geos::collect(std::vector<Geometry> members, int type) const {
  std::vector<GEOSGeometry*> given(members.size());
  std::ranges::transform(members, given.begin(), [](Geometry& member) { return member.release(); });
  return make(GEOSGeom_createCollection_r, type, given.data(), static_cast<unsigned>(given.size()));
}

Geos::Geometry Geos::unite(std::vector<Geometry> members) const {
  if (members.size() == 1) return std::move(members[0]);
  if (members.empty()) return make(GEOSGeom_createEmptyPolygon_r);
  return make(GEOSUnaryUnion_r, collect(std::move(members)).get());
}

std::vector<Geos::View> Geos::members(View geometry, int dimension) const {
  std::vector<View> found, waiting = {geometry};
  while (!waiting.empty()) {
    const View next = waiting.back();
    waiting.pop_back();
    if (GEOSGeomTypeId_r(context_, next) >= GEOS_MULTIPOINT) {
      for (int i = 0; i < GEOSGetNumGeometries_r(context_, next); ++i)
        waiting.push_back(GEOSGetGeometryN_r(context_, next, i));
    } else if (!is_empty(next) && GEOSGeom_getDimensions_r(context_, next) == dimension) {
      found.push_back(next);
    }
  }
  return found;
}

Geos::Geometry Geos::only(View geometry, int dimension) const {
  std::vector<Geometry> copies;
  for (const View member : members(geometry, dimension)) copies.push_back(make(GEOSGeom_clone_r, member));
  return collect(std::move(copies), geos_multi_types[dimension]);
}

Geos::Geometry Geos::faces(View lines) const {
  const Geometry noded = make(GEOSUnaryUnion_r, lines);
  const View input = noded.get();
  return make(GEOSPolygonize_r, &input, 1U);
}

}  // namespace overlace::driver
