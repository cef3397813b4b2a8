// The points that the Delaunay tools start from.
#pragma once
#include "overlace/mesh.hpp"
#include "request/tool.hpp"

namespace overlace::processing {

struct Sites {
  std::vector<Point> points;
  std::vector<double> z;  // empty, or one for each point
  std::vector<FeatureIndex> features;
  // That the features without any are empty.
  std::vector<Remark> remarks;
};

// The vertices of the input's shapes of these kinds. Warns if distances would be in degrees.
Sites gather_sites(const Table& input, Kinds kinds, Notes& notes);

namespace option {

inline constexpr FieldOption height({.name = "--height",
                                     .help = "Take the samples' heights from this field instead of Z",
                                     .numeric = true});
inline constexpr LayerOption breaklines(
    {.name = "--breaklines",
     .help = "Lines or polygon borders that no triangle may cross; without Z they follow the samples",
     .kinds = Kinds::lines | Kinds::polygons});

}  // namespace option

// All the first input's vertices, as those two options have them. It refers to the inputs.
class SurfaceInput {
 public:
  SurfaceInput(const Inputs& inputs, const Arguments& arguments, Notes& notes);

  const Sites& sites() const { return sites_; }
  Samples samples() const { return {sites_.points, sites_.z, breaklines_}; }
  // Throws Failure unless the samples make a triangle.
  void require_area() const;
  // Throws UsageError unless a sample has a height.
  void require_heights() const;

 private:
  const Table& source_;
  Sites sites_;
  const Layer* breaklines_ = nullptr;
};

}  // namespace overlace::processing
