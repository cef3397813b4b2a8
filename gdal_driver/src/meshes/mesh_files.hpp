// Indexed meshes as Wavefront OBJ and binary glTF. Their readers keep 32-bit floats, so x and y are
// written from an offset near the mesh's middle, which the file records.
#pragma once
#include "layers/table.hpp"
#include "overlace/mesh.hpp"

namespace overlace::driver {

struct MeshFile {
  // `ids` gives the feature id for each of the mesh's labels. A missing height becomes 0.
  MeshFile(Mesh triangles, std::span<const GIntBig> ids, const Crs& reference);

  // These throw Failure.
  void write_obj(const std::string& path) const;
  void write_glb(const std::string& path) const;

  // Consecutive triangles of one feature.
  struct Run {
    GIntBig id;
    std::size_t triangles;
  };

  std::vector<Point3> vertices;  // each once, less the offset
  std::vector<Triangle> faces;
  std::vector<Run> runs;  // none if the mesh has no labels
  Point offset{0, 0};
  std::string crs;  // its name, fit to stand in quotes
};

}  // namespace overlace::driver
