#include <cstdio>
#include <overlace/overlay.hpp>

using namespace overlace;

int main() {
  std::vector<Layer> layers(2);
  layers[0].add_feature(MultiPolygon{{.shell = {{0, 0}, {4, 0}, {4, 4}, {0, 4}}}});
  layers[1].add_feature(MultiPolygon{{.shell = {{2, 2}, {6, 2}, {6, 6}, {2, 6}}}});
  const Overlay map(layers);

  for (std::size_t i = 0; i < map.face_count(); ++i) {
    const auto face = static_cast<FaceId>(i);
    if (map.label(face, 0).empty() || map.label(face, 1).empty()) continue;
    std::printf("both layers cover a face with %zu holes\n", map.holes(face).size());
    for (const HalfEdgeId edge : map.outer_boundary(face)) {
      const FaceId across = map.face(map.twin(edge));
      const VertexId start = map.origin(edge);
      std::printf("from %g %g, where %zu edges meet, it borders layer %d\n", map.position(start).x,
                  map.position(start).y, map.edges_around(start).size(),
                  map.label(across, 0).empty() ? 1 : 0);
    }
  }

  const Rows rows = map.select({.operation = Operation::union_});
  Layer pieces;
  for (std::size_t row = 0; row < rows.size(); ++row) rows.trace(row, pieces);
  std::printf("the union has %zu pieces\n", pieces.size());
}
