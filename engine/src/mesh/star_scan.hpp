// Most parcels, buildings and cells can be seen whole from their middle. One pass proves that, and
// with it that the ring is simple, and a second cuts off ears without sorting (Woo and Shin, 1985).
#pragma once
#include "overlace/mesh.hpp"

namespace overlace::detail {

class StarScan {
 public:
  // If the ring is star-shaped about the mean of its vertices, appends those, with their z and m,
  // and its triangles to the mesh.
  bool run(const Path& ring, Mesh& mesh);

 private:
  std::vector<std::uint32_t> chain_;
};

}  // namespace overlace::detail
