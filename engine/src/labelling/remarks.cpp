#include "labelling/remarks.hpp"

#include "kernel/union_find.hpp"

namespace overlace::detail {
namespace {

// Flags the features whose borders run along themselves, and those whose rings touch themselves or
// each other so as to close off part of the interior. Winding numbers show neither.
void flag_self_contact(const Dcel& dcel, std::size_t layer, const PartitionExtent& extent,
                       ValidityFlags& flags) {
  const Paths& paths = dcel.noded.paths;
  const u32 first_path = paths.first_of(layer), end_path = paths.first_of(layer + 1);
  const bool everywhere = extent.is_everything();
  Array<u32, VertexId> last_ring_at(dcel.noded_vertex.size(), no<>);
  Array<FeatureIndex, HalfEdgeId> last_feature_on(dcel.half_edges.size(), no<>);
  UnionFind touching(end_path - first_path);
  for (u32 path = first_path; path < end_path; ++path) {
    const PathInfo& info = paths.info[path];
    if (!info.is_ring()) continue;
    bool contact =
        dcel.use_starts[path] == dcel.use_starts[path + 1] && extent.owns(dcel.noded.at(paths.starts[path]));
    for (u32 use = dcel.use_starts[path]; use < dcel.use_starts[path + 1]; ++use) {
      const HalfEdgeId edge = dcel.uses[use].along;
      if (std::exchange(last_feature_on[std::min(edge, dcel.twin(edge))], info.feature) == info.feature)
        contact |= extent.owns_some(dcel.noded, dcel.uses[use].chain);
      // A polygon's rings are consecutive paths.
      const u32 earlier = std::exchange(last_ring_at[dcel.origin(edge)], path);
      if (earlier == no<> || earlier < info.shell || !extent.owns(dcel.position(dcel.origin(edge)))) continue;
      contact |= !touching.unite(earlier - first_path, path - first_path);
      if (!everywhere && !contact) flags.touches[layer].push_back({{earlier, path}});
    }
    if (contact) flags.bits[layer][info.feature] |= ValidityFlags::invalid;
  }
}

}  // namespace

bool has_length_within(const Noded& noded, u32 path, const PartitionExtent& extent) {
  const Chain whole{noded.paths.starts[path], noded.paths.starts[path + 1] - 1};
  return (whole.first != whole.last || noded.is_vertical(path)) && extent.owns_some(noded, whole);
}

bool borders_own_face(const Dcel& dcel, std::span<const Cover> covers, const EdgeUse& use,
                      const PartitionExtent& extent) {
  const PathInfo& info = dcel.noded.paths.info[use.path];
  const Cover& cover = covers[info.layer];
  const auto covers_left = [&](HalfEdgeId edge) {
    return cover.sets.contains(cover.of_face[dcel.faces[edge]], info.key);
  };
  return (covers_left(use.along) || covers_left(dcel.twin(use.along))) &&
         extent.owns_some(dcel.noded, use.chain);
}

ValidityFlags find_faults(const Dcel& dcel, std::span<const Cover> covers, const PartitionExtent& extent,
                          Workers& workers) {
  ValidityFlags flags;
  flags.bits.resize(covers.size());
  flags.touches.resize(covers.size());
  workers.for_each(covers.size(), dcel.uses.size() > 4096 ? 1 : covers.size(), [&](std::size_t layer) {
    for (const std::uint8_t seen : covers[layer].face_flags) {
      flags.bits[layer].push_back((seen & Cover::covers_a_face ? ValidityFlags::had_area : 0) |
                                  (seen & Cover::winds_invalidly ? ValidityFlags::invalid : 0));
    }
    flag_self_contact(dcel, layer, extent, flags);
  });
  return flags;
}

void find_remains(const Dcel& dcel, std::span<const Cover> covers, const PartitionExtent& extent,
                  ValidityFlags& flags) {
  const Paths& paths = dcel.noded.paths;
  for (u32 path = 0; path < paths.size(); ++path) {
    const PathInfo& info = paths.info[path];
    std::uint8_t& bits = flags.bits[info.layer][info.feature];
    bits |= info.is_ring()                ? ValidityFlags::has_ring
            : info.kind == PathKind::line ? ValidityFlags::has_line
                                          : ValidityFlags::has_point;
    if (info.kind == PathKind::line && has_length_within(dcel.noded, path, extent))
      bits |= ValidityFlags::has_length;
    if (!info.is_ring() || !(covers[info.layer].face_flags[info.feature] & Cover::covers_a_face)) continue;
    // Under a tolerance, a ring may wind around faces that have all gone to other features.
    for (u32 use = dcel.use_starts[path];
         use < dcel.use_starts[path + 1] && !(bits & ValidityFlags::has_area); ++use)
      if (borders_own_face(dcel, covers, dcel.uses[use], extent)) bits |= ValidityFlags::has_area;
  }
}

std::vector<Remark> remarks_from(const ValidityFlags& flags) {
  std::vector<Remark> remarks;
  for (std::size_t layer = 0; layer < flags.bits.size(); ++layer) {
    for (FeatureIndex feature = 0; feature < flags.bits[layer].size(); ++feature) {
      const auto has = [bits = flags.bits[layer][feature]](ValidityFlags::Bit bit) {
        return (bits & bit) != 0;
      };
      using enum ValidityFlags::Bit;
      // An invalid feature that covers nothing is named as collapsed, and not as repaired.
      if (has(had_area) && has(invalid)) remarks.push_back({Remark::Kind::repaired, layer, feature});
      if (flags.bits[layer][feature] == 0) remarks.push_back({Remark::Kind::empty, layer, feature});
      if ((has(has_ring) && !has(has_area)) || (has(has_line) && !has(has_length))) {
        remarks.push_back({Remark::Kind::collapsed, layer, feature});
      } else if (has(lost_part)) {
        remarks.push_back({Remark::Kind::lost_part, layer, feature});
      }
    }
  }
  return remarks;
}

}  // namespace overlace::detail
