// What the tools hull, guards and kernel share.
#pragma once
#include "overlace/hull.hpp"
#include "overlace/overlay.hpp"
#include "request/tool.hpp"

namespace overlace::processing {

// Adds a polygon to the last feature; or a line or a point, if that is all the hull is.
void add_hull_path(const ConvexHull& hull, Layer& shapes);

// Result rows, each with the values of one feature of the input.
struct DerivedRows {
  Layer shapes;
  std::vector<FeatureIndex> features;
  // On the input's features.
  std::vector<Remark> remarks;

  // Starts a row, and returns the layer to add its paths to.
  Layer& add(FeatureIndex feature) {
    features.push_back(feature);
    shapes.add_feature();
    return shapes;
  }
  void append(const DerivedRows& other);
};

// The layer type for rows that are polygons unless they degenerate. A Shapefile holds one kind, so there
// the rows of lower dimension lose their shape, with a warning.
WkbType settle_convex_type(DerivedRows& rows, const Context& context);

// The rows with these fields of the input; without, all of them.
Result derived_result(Table input, DerivedRows rows, GeometryType type, const Arguments& arguments,
                      std::optional<std::vector<std::size_t>> fields = std::nullopt);

// Calls `derive`, from several threads, with the polygons of each feature that has area, repaired if need
// be. Returns the rows in the order of their features.
DerivedRows derive_from_polygons(
    const Layer& shapes, const Control& control,
    const std::function<void(FeatureIndex, const MultiPolygon&, DerivedRows&)>& derive);

}  // namespace overlace::processing
