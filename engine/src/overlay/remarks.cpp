#include "overlay/remarks.hpp"

#include "kernel/union_find.hpp"

namespace overlace::detail {
namespace {

// Flags the features whose borders run along themselves, and those whose rings touch themselves or
// each other so as to close off part of the interior. Winding numbers show neither.
void flag_self_contact(const Dcel& dcel, u32 first_path, u32 end_path, Array<std::uint8_t>& invalid) {
  const Array<PathInfo>& infos = dcel.noded.paths.info;
  Array<u32, VertexId> last_ring_at(dcel.noded_vertex.size(), no<>);
  Array<FeatureIndex, HalfEdgeId> last_feature_on(dcel.half_edges.size(), no<>);
  UnionFind touching(end_path - first_path);
  for (u32 path = first_path; path < end_path; ++path) {
    const PathInfo& info = infos[path];
    if (!info.is_ring()) continue;
    bool contact = dcel.pass_starts[path] == dcel.pass_starts[path + 1];
    for (u32 pass = dcel.pass_starts[path]; pass < dcel.pass_starts[path + 1]; ++pass) {
      const HalfEdgeId edge = dcel.passes[pass].along;
      contact |=
          std::exchange(last_feature_on[std::min(edge, dcel.twin(edge))], info.feature) == info.feature;
      // A polygon's rings are consecutive paths.
      const u32 earlier = std::exchange(last_ring_at[dcel.origin(edge)], path);
      if (earlier != no<> && earlier >= info.shell)
        contact |= !touching.unite(earlier - first_path, path - first_path);
    }
    if (contact) invalid[info.feature] = 1;
  }
}

}  // namespace

void find_repaired(const Dcel& dcel, std::span<const Cover> covers, Workers& workers,
                   std::vector<Remark>& remarks) {
  const Paths& paths = dcel.noded.paths;
  std::vector<Array<std::uint8_t>> invalid(covers.size());
  workers.for_each(covers.size(), dcel.passes.size() > 4096 ? 1 : covers.size(), [&](std::size_t layer) {
    invalid[layer].assign(covers[layer].sightings.size(), 0);
    flag_self_contact(dcel, paths.first_of(layer), paths.first_of(layer + 1), invalid[layer]);
  });
  for (std::size_t layer = 0; layer < covers.size(); ++layer) {
    for (FeatureIndex feature = 0; feature < invalid[layer].size(); ++feature) {
      const std::uint8_t seen = covers[layer].sightings[feature];
      // One that covers nothing is named as collapsed instead.
      if ((seen & Cover::covers_a_face) && (invalid[layer][feature] || (seen & Cover::winds_invalidly)))
        remarks.push_back({Remark::Kind::repaired, layer, feature});
    }
  }
}

void find_vanished(const Dcel& dcel, std::span<const Cover> covers, std::vector<Remark>& remarks) {
  enum : std::uint8_t { has_point = 1, has_line = 2, has_ring = 4, has_length = 8 };
  const Paths& paths = dcel.noded.paths;
  for (std::size_t layer = 0; layer < covers.size(); ++layer) {
    Array<std::uint8_t> features(covers[layer].sightings.size(), 0);
    for (u32 path = paths.first_of(layer), end = paths.first_of(layer + 1); path < end; ++path) {
      const PathInfo& info = paths.info[path];
      const bool extends = dcel.pass_starts[path] != dcel.pass_starts[path + 1];
      features[info.feature] |= info.is_ring()                 ? has_ring
                                : info.kind == PathKind::point ? has_point
                                                               : has_line | (extends ? has_length : 0);
    }
    for (FeatureIndex feature = 0; feature < features.size(); ++feature) {
      const std::uint8_t parts = features[feature];
      const bool has_area = covers[layer].sightings[feature] & Cover::covers_a_face;
      if (parts == 0) remarks.push_back({Remark::Kind::empty, layer, feature});
      if (((parts & has_ring) && !has_area) || ((parts & has_line) && !(parts & has_length)))
        remarks.push_back({Remark::Kind::collapsed, layer, feature});
    }
  }
}

}  // namespace overlace::detail
