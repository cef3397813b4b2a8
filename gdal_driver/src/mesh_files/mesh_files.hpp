// Indexed meshes as Wavefront OBJ and binary glTF. Their readers keep 32-bit floats, so x and y are
// written from an offset near the mesh's middle, which the file records.
#pragma once
#include "layers/types.hpp"

namespace overlace::driver {

// Writes the result's mesh as "obj" or "glb", and returns the number of its triangles. Throws Failure.
std::size_t write_mesh_file(const Result& result, std::string_view format, const std::string& path,
                            Notes& notes);

}  // namespace overlace::driver
