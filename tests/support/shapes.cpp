#include "support/shapes.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <stdexcept>

namespace overlace::test {
namespace {

void add_sequence(const GEOSGeometry* shape, PathKind kind, Layer& layer) {
  const GEOSCoordSequence* sequence = GEOSGeom_getCoordSeq_r(geos_context(), shape);
  unsigned size = 0;
  GEOSCoordSeq_getSize_r(geos_context(), sequence, &size);
  std::vector<Point> points(size);
  std::vector<double> z(size);
  for (unsigned i = 0; i < size; ++i)
    GEOSCoordSeq_getXYZ_r(geos_context(), sequence, i, &points[i].x, &points[i].y, &z[i]);
  if (size == 0 || std::isnan(z[0])) z.clear();
  layer.add_path({kind, points, z});
}

void add_paths(const GEOSGeometry* shape, Layer& layer) {
  GEOSContextHandle_t geos = geos_context();
  const int type = GEOSGeomTypeId_r(geos, shape);
  if (type == GEOS_POINT || type == GEOS_LINESTRING) {
    add_sequence(shape, type == GEOS_POINT ? PathKind::point : PathKind::line, layer);
  } else if (type == GEOS_POLYGON) {
    add_sequence(GEOSGetExteriorRing_r(geos, shape), PathKind::shell, layer);
    for (int i = 0; i < GEOSGetNumInteriorRings_r(geos, shape); ++i)
      add_sequence(GEOSGetInteriorRingN_r(geos, shape, i), PathKind::hole, layer);
  } else {
    for (int i = 0; i < GEOSGetNumGeometries_r(geos, shape); ++i)
      add_paths(GEOSGetGeometryN_r(geos, shape, i), layer);
  }
}

std::string shortest_text(double value) {
  char text[32];
  return {text, std::to_chars(text, text + sizeof text, value).ptr};
}

double signed_area(const Ring& ring) {
  long double sum = 0;
  for (std::size_t i = 1; i + 1 < ring.size(); ++i) {
    const long double x = ring[0].x, y = ring[0].y;
    sum += (ring[i].x - x) * (ring[i + 1].y - y) - (ring[i].y - y) * (ring[i + 1].x - x);
  }
  return static_cast<double>(sum / 2);
}

}  // namespace

GEOSContextHandle_t geos_context() {
  thread_local const std::unique_ptr<GEOSContextHandle_HS, void (*)(GEOSContextHandle_t)> context(
      GEOS_init_r(), GEOS_finish_r);
  return context.get();
}

Layer layer_of(std::initializer_list<const char*> texts) {
  Layer layer;
  for (const char* text : texts) {
    const GeosShape shape(GEOSGeomFromWKT_r(geos_context(), text));
    if (!shape) throw std::invalid_argument(text);
    layer.add_feature();
    add_paths(shape.get(), layer);
  }
  return layer;
}

MultiPolygon polygons_of(const char* text) { return layer_of({text}).polygons(0); }

std::string text_of(const Layer& layer, FeatureIndex feature) {
  std::string text;
  for (std::size_t p = 0; p < layer.path_count(feature); ++p) {
    const Path path = layer.path(feature, p);
    text += (p ? " " : "") + std::string(1, "PLSH"[static_cast<int>(path.kind)]);
    for (std::size_t i = 0; i < path.points.size(); ++i) {
      text += (i ? "," : "(") + shortest_text(path.points[i].x) + " " + shortest_text(path.points[i].y);
      for (const std::span<const double> values : {path.z, path.m})
        if (!values.empty()) text += " " + shortest_text(values[i]);
    }
    text += ")";
  }
  return text;
}

std::string text_of(const MultiPolygon& polygons) {
  Layer layer;
  return text_of(layer, layer.add_feature(polygons));
}

std::vector<std::string> texts_in_order(const Rows& rows, std::size_t layers) {
  std::vector<std::string> texts;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    std::string text;
    for (std::size_t layer = 0; layer < layers; ++layer) {
      for (const FeatureIndex& feature : rows.features(row, layer))
        text += (&feature == rows.features(row, layer).data() ? "" : ",") + std::to_string(feature);
      text += layer + 1 < layers ? "|" : ": ";
    }
    Layer shape;
    rows.trace(row, shape);
    texts.push_back(text + text_of(shape, 0));
  }
  return texts;
}

std::vector<std::string> texts_of(const Rows& rows, std::size_t layers) {
  std::vector<std::string> texts = texts_in_order(rows, layers);
  std::sort(texts.begin(), texts.end());
  return texts;
}

GeosShape geos_shape(const MultiPolygon& polygons) {
  GEOSContextHandle_t geos = geos_context();
  const auto ring_of = [&](Ring ring) {
    if (ring.front() != ring.back()) ring.push_back(ring.front());
    const auto size = static_cast<unsigned>(ring.size());
    GEOSGeometry* made =
        GEOSGeom_createLinearRing_r(geos, GEOSCoordSeq_copyFromBuffer_r(geos, &ring[0].x, size, 0, 0));
    if (!made) throw std::invalid_argument("GEOS takes no such ring");
    return made;
  };
  std::vector<GEOSGeometry*> parts;
  for (const Polygon& polygon : polygons) {
    std::vector<GEOSGeometry*> holes(polygon.holes.size());
    std::transform(polygon.holes.begin(), polygon.holes.end(), holes.begin(), ring_of);
    parts.push_back(GEOSGeom_createPolygon_r(geos, ring_of(polygon.shell), holes.data(),
                                             static_cast<unsigned>(holes.size())));
  }
  return GeosShape(GEOSGeom_createCollection_r(geos, GEOS_MULTIPOLYGON, parts.data(),
                                               static_cast<unsigned>(parts.size())));
}

bool valid_for_geos(const MultiPolygon& polygons) {
  return GEOSisValid_r(geos_context(), geos_shape(polygons).get()) == 1;
}

double area_of(const MultiPolygon& polygons) {
  double area = 0;
  for (const Polygon& polygon : polygons) {
    area += std::abs(signed_area(polygon.shell));
    for (const Ring& hole : polygon.holes) area -= std::abs(signed_area(hole));
  }
  return area;
}

double length_of(const Layer& layer, FeatureIndex feature) {
  double length = 0;
  for (std::size_t p = 0; p < layer.path_count(feature); ++p) {
    const Path path = layer.path(feature, p);
    for (std::size_t i = 1; path.kind == PathKind::line && i < path.points.size(); ++i)
      length += std::hypot(path.points[i].x - path.points[i - 1].x, path.points[i].y - path.points[i - 1].y);
  }
  return length;
}

}  // namespace overlace::test
