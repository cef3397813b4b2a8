// Shapes as text, and GEOS's opinion of them.
#pragma once
#include <geos_c.h>

#include <memory>
#include <string>

#include "overlace/overlay.hpp"

namespace overlace::test {

GEOSContextHandle_t geos_context();

struct GeosDeleter {
  void operator()(GEOSGeometry* shape) const { GEOSGeom_destroy_r(geos_context(), shape); }
};
using GeosShape = std::unique_ptr<GEOSGeometry, GeosDeleter>;

// A feature for each well-known text.
Layer layer_of(std::initializer_list<const char*> texts);
MultiPolygon polygons_of(const char* text);

// A feature's paths, such as "S(0 0,1 0,0 1,0 0) L(0 0,2 2) P(3 3)": shell, hole, line and point.
// Numbers have as many digits as they need; Z and M follow x and y.
std::string text_of(const Layer& layer, FeatureIndex feature);
std::string text_of(const MultiPolygon& polygons);
// Each row as "features|features: shape", in the rows' order or sorted.
std::vector<std::string> texts_in_order(const Rows& rows, std::size_t layers);
std::vector<std::string> texts_of(const Rows& rows, std::size_t layers);

GeosShape geos_shape(const MultiPolygon& polygons);
bool valid_for_geos(const MultiPolygon& polygons);

double area_of(const MultiPolygon& polygons);
double length_of(const Layer& layer, FeatureIndex feature);  // of its lines

}  // namespace overlace::test
