// Moving shapes to another CRS, so that they cover the same ground and what fitted still fits.
#pragma once
#include <mutex>

#include "crs/chart.hpp"
#include "overlace/internal/globe.hpp"
#include "overlace/internal/junctions.hpp"

namespace overlace::driver {

// Whether all of a feature's paths are rings.
bool is_polygonal(const Layer& layer, FeatureIndex feature);

// Safe to use from several threads.
class Reprojection {
 public:
  // With one geographic CRS twice, it moves only the features that leave the plan's range of longitudes.
  Reprojection(const OGRSpatialReference& from, const OGRSpatialReference& to);
  ~Reprojection();

  // If not, nothing else may be called.
  bool is_possible() const;

  struct Plan {
    double tolerance = 1;   // in metres on the ground; may be infinite
    double west = -180;     // the least longitude of a geographic target, in degrees
    double seam_shift = 0;  // of a projected target, from Chart::seam_shift_for()
    const JunctionFinder* junctions = nullptr;
    // If there are any, only what lies in these boxes of the source is moved. They must not meet.
    std::span<const Box> cut = {};
    bool cuts_only_polygons = false;
  };
  struct Outcome {
    Layer shapes;  // a feature that failed is empty
    std::vector<std::pair<FeatureIndex, OffMap>> failures;
    std::size_t added_vertices = 0;
  };
  Outcome apply(const Layer& shapes, const Plan& plan, detail::Workers& workers) const;

  // Whether the feature's image meets one of these boxes of the target.
  bool meets(const Layer& shapes, FeatureIndex feature, const Plan& plan, std::span<const Box> boxes) const;
  // Boxes that hold the image of these and a margin around them, or nothing if part of that has no image.
  // Of the plan, only the range of longitudes counts.
  std::optional<std::vector<Box>> cover(std::span<const Box> boxes, double metres, const Plan& range) const;
  std::optional<std::vector<Box>> cover(std::span<const Box> boxes, double metres) const {
    return cover(boxes, metres, {});
  }

  // A sentence if PROJ's datum shift is doubtful within this box of the target.
  std::optional<std::string> datum_warning(const Box& extent) const;

 private:
  struct Maps;
  class Lease;

  std::unique_ptr<const Maps> model_;  // copied for each thread, and otherwise used under the lock
  mutable std::vector<std::unique_ptr<Maps>> idle_;
  mutable std::mutex mutex_;
};

}  // namespace overlace::driver
