// What the tools hull, guards and kernel share.
#pragma once
#include "job/job.hpp"
#include "overlace/hull.hpp"

namespace overlace::driver {

// Adds a polygon to the last feature; or a line or a point, if that is all the hull is.
void add_hull_path(const ConvexHull& hull, Layer& shapes);

// Result rows, each with the values of one feature of the job's input.
struct DerivedRows {
  Layer shapes;
  std::vector<FeatureIndex> features;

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
OGRwkbGeometryType settle_convex_type(Job& job, DerivedRows& rows, bool has_z = false);

// Writes the rows with the given fields of the input; without, all of them.
void write_derived(Job& job, const DerivedRows& rows, OGRwkbGeometryType type,
                   std::optional<std::vector<std::size_t>> fields = std::nullopt);

// Calls `derive`, from several threads, with the polygons of each feature that has area, repaired if need
// be. Returns the rows in the order of their features, and records the repaired and empty features.
DerivedRows derive_from_polygons(
    Job& job, const std::function<void(FeatureIndex, const MultiPolygon&, DerivedRows&)>& derive);

}  // namespace overlace::driver
