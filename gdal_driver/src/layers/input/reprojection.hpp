// Moving shapes to another CRS, so that what fitted still fits.
#pragma once
#include "layers/input/junctions.hpp"
#include "layers/reader.hpp"

class OGRCoordinateTransformation;

namespace overlace::driver {

// For one thread at a time.
class Reprojection {
 public:
  // Throws Failure if PROJ knows no way. `name` is the input's.
  Reprojection(const Crs& from, const Crs& to, const std::string& name);

  // A box that holds the image of this one, or nothing if there is none.
  std::optional<Box> apply(const Box& box) const;
  // A feature that cannot be moved fails.
  void apply(Source& source, const JunctionFinder& junctions, const ReadOptions& options, Notes& notes,
             detail::Workers& workers) const;

 private:
  struct Vertices;
  bool move(Vertices& vertices) const;

  std::shared_ptr<OGRCoordinateTransformation> transformation_;
  Crs to_;
  std::string route_;  // for messages
  bool moves_z_;
};

}  // namespace overlace::driver
