// The points that the Delaunay tools start from.
#pragma once
#include "job/job.hpp"
#include "overlace/mesh.hpp"

namespace overlace::driver {

struct Sites {
  std::vector<Point> points;
  std::vector<double> z;  // empty, or one for each point
  std::vector<FeatureIndex> features;
};

// The vertices of the first input's shapes of these kinds. Reports features without any as empty, and
// warns if distances would be in degrees.
Sites gather_sites(Job& job, Kinds kinds);

// --height and --breaklines.
std::vector<Option> surface_options();

// All the first input's vertices, as those options have them.
class SurfaceInput {
 public:
  explicit SurfaceInput(Job& job);

  const Sites& sites() const { return sites_; }
  Samples samples() const { return {sites_.points, sites_.z, breaklines_}; }
  // Throws Failure unless the samples make a triangle.
  void require_area() const;
  // Throws UsageError unless a sample has a height.
  void require_heights() const;

 private:
  const Source& source_;
  Sites sites_;
  const Layer* breaklines_ = nullptr;
};

}  // namespace overlace::driver
