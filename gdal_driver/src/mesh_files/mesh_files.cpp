#include "mesh_files/mesh_files.hpp"

#include <cpl_conv.h>
#include <cpl_vsi.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <cerrno>
#include <cmath>

#include "layers/crs.hpp"
#include "layers/gdal_errors.hpp"
#include "overlace/internal/mesh_points.hpp"
#include "overlace/mesh.hpp"

namespace overlace::driver {
namespace {

struct MeshFile {
  // `ids` gives the feature id for each of the mesh's labels. A missing height becomes 0.
  MeshFile(Mesh triangles, std::span<const std::int64_t> ids, const Crs& reference);

  // These throw Failure.
  void write_obj(const std::string& path) const;
  void write_glb(const std::string& path) const;

  // Consecutive triangles of one feature.
  struct Run {
    std::int64_t id;
    std::size_t triangles;
  };

  std::vector<Point3> vertices;  // each once, less the offset
  std::vector<Triangle> faces;
  std::vector<Run> runs;  // none if the mesh has no labels
  Point offset{0, 0};
  std::string crs;  // its name, fit to stand in quotes
};

double largest_float_error(std::span<const Point3> vertices) {
  double error = 0;
  for (const auto& [x, y, z] : vertices)
    for (const double value : {x, y, z}) error = std::max(error, std::abs(static_cast<float>(value) - value));
  return error;
}

class MeshOutput {
 public:
  explicit MeshOutput(const std::string& path)
      : name_(CPLGetFilename(path.c_str())), file_(VSIFOpenL(path.c_str(), "wb")) {
    check(file_ != nullptr);
  }

  void text(std::string_view bytes) {
    buffer_ += bytes;
    if (buffer_.size() > 1 << 20) flush();
  }
  void word(std::uint32_t value) {
    const char little_endian[] = {char(value), char(value >> 8), char(value >> 16), char(value >> 24)};
    text({little_endian, 4});
  }
  void close() {
    flush();
    check(VSIFCloseL(file_.release()) == 0);
  }

 private:
  struct Close {
    void operator()(VSILFILE* file) const { VSIFCloseL(file); }
  };

  void flush() {
    check(VSIFWriteL(buffer_.data(), 1, buffer_.size(), file_.get()) == buffer_.size());
    buffer_.clear();
  }
  void check(bool ok) const {
    if (!ok) throw Failure(code::cannot_write, "cannot write {input}: {cause}", name_, VSIStrerror(errno));
  }

  std::string name_, buffer_;
  std::unique_ptr<VSILFILE, Close> file_;
};

// Near the middle, and a multiple of a power of two so that it is short and subtracts cleanly.
Point mesh_offset(std::span<const Point> points) {
  Box box;
  for (const Point p : points) box.add(p);
  if (box.empty()) return {0, 0};
  const double half = std::max(box.max.x / 2 - box.min.x / 2, box.max.y / 2 - box.min.y / 2);
  const double step = std::ldexp(1.0, std::clamp(std::ilogb(half), -1000, 1000) - 2);
  const auto middle = [&](double low, double high) {
    return std::round((low / 2 + high / 2) / step) * step + 0.0;
  };
  return {middle(box.min.x, box.max.x), middle(box.min.y, box.max.y)};
}

// glTF's second axis points up, and its third at the viewer.
std::array<float, 3> gltf_position(Point3 p) {
  if (!(std::max({std::abs(p.x), std::abs(p.y), std::abs(p.z)}) <= std::numeric_limits<float>::max()))
    throw Failure(code::cannot_write,
                  "a coordinate is too large for the 32-bit floats of a .glb file; write .obj instead");
  return {static_cast<float>(p.x), static_cast<float>(p.z), static_cast<float>(0 - p.y)};
}

std::string gltf_json(const MeshFile& mesh) {
  constexpr std::string_view asset = R"("asset":{"version":"2.0","generator":"Overlace"},"scene":0)";
  if (mesh.faces.empty()) return fmt::format(R"({{{},"scenes":[{{}}]}})", asset);

  std::array<double, 3> low{HUGE_VAL, HUGE_VAL, HUGE_VAL}, high{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
  for (const Point3 vertex : mesh.vertices) {
    const std::array<float, 3> position = gltf_position(vertex);
    for (int axis = 0; axis < 3; ++axis) {
      low[axis] = std::min<double>(low[axis], position[axis]);
      high[axis] = std::max<double>(high[axis], position[axis]);
    }
  }
  std::string features;
  for (const MeshFile::Run& run : mesh.runs)
    features += fmt::format("{}[{},{}]", features.empty() ? "" : ",", run.id, run.triangles);
  const std::size_t vertex_bytes = 12 * mesh.vertices.size(), index_bytes = 12 * mesh.faces.size();
  return fmt::format(
      R"({{{},"scenes":[{{"nodes":[0]}}],)"
      R"("nodes":[{{"mesh":0,"translation":[{},0,{}],"extras":{{"crs":"{}"}}}}],)"
      R"("meshes":[{{"primitives":[{{"attributes":{{"POSITION":0}},"indices":1,"mode":4}}],"extras":{{"features":[{}]}}}}],)"
      R"("accessors":[{{"bufferView":0,"componentType":5126,"type":"VEC3","count":{},"min":[{}],"max":[{}]}},)"
      R"({{"bufferView":1,"componentType":5125,"type":"SCALAR","count":{}}}],)"
      R"("bufferViews":[{{"buffer":0,"byteLength":{},"target":34962}},)"
      R"({{"buffer":0,"byteOffset":{},"byteLength":{},"target":34963}}],"buffers":[{{"byteLength":{}}}]}})",
      asset, mesh.offset.x, 0 - mesh.offset.y, mesh.crs, features, mesh.vertices.size(), fmt::join(low, ","),
      fmt::join(high, ","), 3 * mesh.faces.size(), vertex_bytes, vertex_bytes, index_bytes,
      vertex_bytes + index_bytes);
}

MeshFile::MeshFile(Mesh triangles, std::span<const std::int64_t> ids, const Crs& reference)
    : crs(reference ? crs_name(reference) : "unknown") {
  std::erase_if(crs, [](unsigned char c) { return c < ' ' || c == '"' || c == '\\'; });
  triangles.z.resize(triangles.points.size());
  for (double& z : triangles.z) z = std::isfinite(z) ? z : 0;
  detail::weld(triangles);
  offset = mesh_offset(triangles.points);
  for (std::size_t i = 0; i < triangles.points.size(); ++i)
    vertices.push_back({triangles.points[i].x - offset.x, triangles.points[i].y - offset.y, triangles.z[i]});
  faces = std::move(triangles.triangles);
  for (std::size_t i = 0; i < triangles.labels.size(); ++i) {
    if (i == 0 || triangles.labels[i] != triangles.labels[i - 1])
      runs.push_back({ids[triangles.labels[i]], 0});
    ++runs.back().triangles;
  }
}

void MeshFile::write_obj(const std::string& path) const {
  MeshOutput output(path);
  output.text(fmt::format("# crs {}\n# offset {} {} 0\n", crs, offset.x, offset.y));
  for (const auto& [x, y, z] : vertices) output.text(fmt::format("v {} {} {}\n", x, y, z));
  auto run = runs.begin();
  for (std::size_t i = 0, run_start = 0; i < faces.size(); ++i) {
    if (run != runs.end() && i == run_start) {
      output.text(fmt::format("g feature_{}\n", run->id));
      run_start += run++->triangles;
    }
    output.text(fmt::format("f {} {} {}\n", faces[i][0] + 1, faces[i][1] + 1, faces[i][2] + 1));
  }
  output.close();
}

void MeshFile::write_glb(const std::string& path) const {
  std::string json = gltf_json(*this);
  json.resize((json.size() + 3) / 4 * 4, ' ');
  const std::uint64_t binary = 12 * (std::uint64_t{vertices.size()} + faces.size());
  const std::uint64_t total = 12 + 8 + json.size() + (binary ? 8 + binary : 0);
  if (total >> 32)
    throw Failure(code::cannot_write,
                  "a .glb file holds less than 4 GiB, and this mesh needs more; write .obj instead");

  MeshOutput output(path);
  output.text("glTF");
  for (const std::uint64_t field : {std::uint64_t{2}, total, std::uint64_t{json.size()}})
    output.word(static_cast<std::uint32_t>(field));
  output.text("JSON");
  output.text(json);
  if (binary) {
    output.word(static_cast<std::uint32_t>(binary));
    output.text({"BIN\0", 4});
  }
  for (const Point3 vertex : vertices)
    for (const float coordinate : gltf_position(vertex))
      output.word(std::bit_cast<std::uint32_t>(coordinate));
  for (const Triangle& face : faces)
    for (const std::uint32_t corner : face) output.word(corner);
  output.close();
}

}  // namespace

std::size_t write_mesh_file(const Result& result, std::string_view format, const std::string& path,
                            Notes& notes) {
  const MeshFile file(*result.mesh, result.mesh_ids, result.schema.crs);
  const bool binary = format == "glb";
  binary ? file.write_glb(path) : file.write_obj(path);
  notes.tell(code::summary, "{count} vertices, from the offset {x} {y}", file.vertices.size(), file.offset.x,
             file.offset.y);
  if (const double error = binary ? largest_float_error(file.vertices) : 0; error > 0)
    notes.tell(code::summary, "32-bit floats moved a coordinate by up to {error:.2g}", error);
  return file.faces.size();
}

}  // namespace overlace::driver
