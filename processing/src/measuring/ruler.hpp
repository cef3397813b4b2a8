// The sizes that a job reports: in the plane of the map, or on the ground.
#pragma once
#include "diagnostics/notes.hpp"
#include "options/arguments.hpp"
#include "table/coordinate_system.hpp"

namespace overlace {
class ArcNetwork;
}

namespace overlace::processing {

// Measures in metres on the ellipsoid if the CRS is geographic or --geodesic was given, and otherwise in the
// plane. Either way an edge runs as it is drawn, so the sizes of a shape's pieces add up to its own.
class Ruler {
 public:
  // In the plane.
  Ruler() = default;
  // For shapes within `extent`. Warns and measures in the plane if those cannot be latitudes. Throws
  // UsageError for --geodesic without an ellipsoid.
  Ruler(const Crs& crs, const Box& extent, const Arguments& arguments, Notes& notes);

  // The same, but where an edge is a chord of one of these arcs, it measures the arc. They may be null.
  Ruler with_arcs(std::shared_ptr<const ArcNetwork> arcs) const;
  // The same in the plane.
  Ruler planar() const { return Ruler().with_arcs(arcs_); }

  // Throws Failure for a shape that must be measured on the ground but is not on the globe.
  Sizes operator()(const Layer& layer, FeatureIndex feature) const;
  bool is_on_ground() const { return on_ground_; }

  // Whether it measures in the plane of a map projection.
  bool may_distort() const { return !on_ground_ && crs_ && crs_->is_on_ellipsoid(); }
  // Warns if that plane makes the areas or lengths at these shapes more than 2% wrong, and returns whether it
  // did.
  bool warn_of_distortion(const Layer& samples, Notes& notes) const;
  // The same for lengths (1) or areas (2) at the corners of a box.
  bool warn_of_distortion(const Box& extent, int dimension, Notes& notes) const;

 private:
  Sizes as_drawn(const Layer& layer, FeatureIndex feature) const;

  std::shared_ptr<const ArcNetwork> arcs_;
  Crs crs_;
  bool on_ground_ = false;
};

}  // namespace overlace::processing
