// Triangulates features or faces one after another, and shares that work among threads.
#pragma once
#include "mesh/polygon_sweep.hpp"
#include "mesh/star_scan.hpp"
#include "overlace/internal/parallel.hpp"

namespace overlace::detail {

class Triangulator {
 public:
  Triangulator(Triangulation method, Workers& workers, Mesh& mesh)
      : method_(method), workers_(workers), mesh_(mesh) {}

  // Adds a feature's polygons to the mesh, unless they need repair.
  bool add_feature(const Layer& layer, FeatureIndex feature, std::uint32_t label);
  // Adds the face on the left of these cycles.
  bool add_face(std::span<const Ring> cycles, std::uint32_t label);

  Mesh& mesh() { return mesh_; }
  Workers& workers() { return workers_; }

 private:
  bool add_swept(std::uint32_t label);
  void add_delaunay_triangles(std::uint32_t first_point);

  Triangulation method_;
  Workers& workers_;
  Mesh& mesh_;
  StarScan star_;
  PolygonSweep sweep_;
  std::vector<Link> border_;
  std::vector<double> z_, m_;
};

struct MeshWork {
  std::size_t items, grain;  // so many to a task
  std::function<void(Triangulator&, std::uint32_t item)> add;
  std::size_t vertices = 0, triangles = 0;  // to make room for
};

// Adds each item, and joins the meshes in the items' order.
Mesh triangulate_each(const MeshWork& work, Triangulation method, const Control& control);

}  // namespace overlace::detail
