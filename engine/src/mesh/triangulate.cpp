#include "mesh/polling.hpp"
#include "mesh/triangulator.hpp"
#include "overlace/internal/mesh_points.hpp"

namespace overlace {
namespace {

using detail::Triangulator;

constexpr std::size_t vertices_per_mesh_task = 1 << 14, faces_per_mesh_task = 256;

void add_repaired(Triangulator& triangulator, const Layer& layer, FeatureIndex feature, unsigned threads) {
  Layer rings, repaired;
  rings.add_feature();
  for (std::size_t i = 0; i < layer.path_count(feature); ++i)
    if (const Path path = layer.path(feature, i); path.kind >= PathKind::shell) rings.add_path(path);
  const Control control = polling(triangulator.workers(), threads);
  const Rows rows = Overlay({&rings, 1}, {.control = control}).dissolve(0, control);
  if (rows.size() == 0) return;
  rows.trace(0, repaired);
  if (!triangulator.add_feature(repaired, 0, feature))
    throw std::logic_error("a repaired polygon is invalid");

  Mesh& mesh = triangulator.mesh();
  if (layer.has_z()) mesh.z.resize(mesh.points.size(), std::nan(""));
  if (layer.has_m()) mesh.m.resize(mesh.points.size(), std::nan(""));
}

Ring points_of_cycle(const Overlay& overlay, const std::vector<HalfEdgeId>& cycle) {
  Ring ring;
  for (const HalfEdgeId edge : cycle) {
    const std::vector<Point> points = overlay.points(edge);
    ring.insert(ring.end(), points.begin(), points.end());
  }
  return ring;
}

}  // namespace

Mesh triangulate(const Layer& layer, Triangulation method, const Control& control) {
  const std::size_t grain = 1 + layer.size() * vertices_per_mesh_task / (layer.points().size() + 1);
  const unsigned repair_threads = layer.size() > grain ? 1 : control.threads;
  const auto add = [&](Triangulator& triangulator, FeatureIndex feature) {
    Mesh& mesh = triangulator.mesh();
    const std::size_t triangles = mesh.triangles.size();
    const bool valid = triangulator.add_feature(layer, feature, feature);
    if (!valid) add_repaired(triangulator, layer, feature, repair_threads);
    if (mesh.triangles.size() == triangles) {
      mesh.remarks.push_back({valid ? Remark::Kind::empty : Remark::Kind::collapsed, 0, feature});
    } else if (!valid) {
      mesh.remarks.push_back({Remark::Kind::repaired, 0, feature});
    }
  };
  std::size_t triangles = layer.points().size();
  for (FeatureIndex feature = 0; feature < layer.size(); ++feature)
    triangles += 2 * layer.path_count(feature);
  return detail::triangulate_each({layer.size(), grain, add, layer.points().size(), triangles}, method,
                                  control);
}

Mesh triangulate(std::span<const Polygon> polygons, Triangulation method) {
  Layer layer;
  layer.add_feature(polygons);
  return triangulate(layer, method);
}

Mesh triangulate(const Overlay& overlay, Triangulation method, const Control& control) {
  const auto add = [&](Triangulator& triangulator, std::uint32_t label) {
    const FaceId face{label};
    if (face == FaceId::outer) return;
    std::vector<Ring> cycles{points_of_cycle(overlay, overlay.outer_boundary(face))};
    for (const auto& hole : overlay.holes(face)) cycles.push_back(points_of_cycle(overlay, hole));
    if (!triangulator.add_face(cycles, label)) throw std::logic_error("a face's boundary crosses itself");
  };
  Mesh mesh = detail::triangulate_each({overlay.face_count(), faces_per_mesh_task, add}, method, control);
  detail::weld(mesh);
  return mesh;
}

}  // namespace overlace
