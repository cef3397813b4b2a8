// GEOS's C API with ownership and exceptions.
#pragma once
#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include <memory>
#include <stdexcept>
#include <string>

#include "overlace/geometry.hpp"

namespace overlace::driver {

struct GeosFailure : std::runtime_error {
  using runtime_error::runtime_error;
};

// For one thread. It must outlive its geometries.
class Geos {
 public:
  struct Destroy {
    GEOSContextHandle_t context = nullptr;
    void operator()(GEOSGeometry* geometry) const { GEOSGeom_destroy_r(context, geometry); }
  };
  using Geometry = std::unique_ptr<GEOSGeometry, Destroy>;
  using View = const GEOSGeometry*;

  Geos();
  ~Geos();
  Geos(const Geos&) = delete;
  Geos& operator=(const Geos&) = delete;

  GEOSContextHandle_t context() const { return context_; }

  // Calls a function that makes a geometry. Like all below, throws GeosFailure.
  template <class Function, class... Arguments>
  Geometry make(Function function, Arguments... arguments) const {
    return {checked(function(context_, arguments...)), {context_}};
  }
  // Calls a function that measures.
  template <class Function, class... Arguments>
  double measure(Function function, Arguments... arguments) const {
    double value = 0;
    if (!function(context_, arguments..., &value)) throw GeosFailure(error_);
    return value;
  }

  bool is_empty(View geometry) const { return GEOSisEmpty_r(context_, geometry) == 1; }
  // Empty if it is valid.
  std::string why_invalid(View geometry) const;
  // Of a point, or of any geometry's centroid.
  Point centre(View geometry) const;

  Geometry line(std::span<const Point> points, bool closed = false) const;
  // The feature's paths of one dimension, as they are.
  Geometry paths_of(const Layer& layer, FeatureIndex feature, int dimension) const;
  // The same as a valid point set. Invalid polygons are read by the non-zero winding rule.
  Geometry point_set_of(const Layer& layer, FeatureIndex feature, int dimension) const;

  Geometry collect(std::vector<Geometry> members, int type = GEOS_GEOMETRYCOLLECTION) const;
  Geometry unite(std::vector<Geometry> members) const;
  // The points, lines or polygons in a geometry.
  std::vector<View> members(View geometry, int dimension) const;
  Geometry only(View geometry, int dimension) const;
  // The faces that lines enclose.
  Geometry faces(View lines) const;

 private:
  template <class Result>
  Result* checked(Result* result) const {
    if (!result) throw GeosFailure(error_);
    return result;
  }
  GEOSCoordSequence* sequence(std::span<const Point> points, bool closed) const;
  Geometry polygon(const Polygon& rings) const;
  Geometry wound_by(const Ring& ring) const;

  GEOSContextHandle_t context_;
  std::string error_;
};

}  // namespace overlace::driver
