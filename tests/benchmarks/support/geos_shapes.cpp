#include "benchmarks/support/geos_shapes.hpp"

namespace overlace::test {
namespace {

void start_geos() { [[maybe_unused]] static const bool started = (initGEOS(nullptr, nullptr), true); }

GEOSCoordSequence* geos_sequence(std::span<const Point> points) {
  start_geos();
  return GEOSCoordSeq_copyFromBuffer(reinterpret_cast<const double*>(points.data()), points.size(), 0, 0);
}

GEOSGeometry* geos_closed_ring(Ring ring) {
  while (!ring.empty() && (ring.size() < 4 || ring.back() != ring.front())) ring.push_back(ring.front());
  return GEOSGeom_createLinearRing(geos_sequence(ring));
}

template <class Part, class Convert>
GeosShape geos_collection(GEOSGeomTypes type, std::span<const Part> parts, Convert convert) {
  start_geos();
  std::vector<GEOSGeometry*> members;
  for (const Part& part : parts) members.push_back(convert(part).release());
  return GeosShape(GEOSGeom_createCollection(type, members.data(), members.size()));
}

}  // namespace

GeosShape geos_point(Point point) {
  start_geos();
  return GeosShape(GEOSGeom_createPointFromXY(point.x, point.y));
}

GeosShape geos_multipoint(std::span<const Point> points) {
  return geos_collection(GEOS_MULTIPOINT, points, geos_point);
}

GeosShape geos_line(std::span<const Point> points) {
  return GeosShape(GEOSGeom_createLineString(geos_sequence(points)));
}

GeosShape geos_polygon(const Polygon& polygon) {
  std::vector<GEOSGeometry*> holes(polygon.holes.size());
  for (std::size_t i = 0; i < holes.size(); ++i) holes[i] = geos_closed_ring(polygon.holes[i]);
  return GeosShape(GEOSGeom_createPolygon(geos_closed_ring(polygon.shell), holes.data(), holes.size()));
}

GeosShape geos_multipolygon(std::span<const Polygon> polygons) {
  return geos_collection(GEOS_MULTIPOLYGON, polygons, geos_polygon);
}

std::vector<GeosShape> geos_features(const Layer& layer) {
  std::vector<GeosShape> shapes(layer.size());
  for (FeatureIndex i = 0; i < layer.size(); ++i) shapes[i] = geos_multipolygon(layer.polygons(i));
  return shapes;
}

}  // namespace overlace::test
