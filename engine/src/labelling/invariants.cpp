#include "labelling/invariants.hpp"

namespace overlace::detail {

bool labels_change_only_at_borders(const Dcel& dcel, std::span<const Cover> covers) {
  Array<FeatureIndex> bordering;
  for (std::size_t layer = 0; layer < covers.size(); ++layer) {
    const Cover& cover = covers[layer];
    if (cover.of_face[FaceId::outer] != SetId::empty) return false;
    for (u32 i = 0; i < dcel.half_edges.size(); ++i) {
      const HalfEdgeId edge{i};
      if (dcel.twin(edge) < edge) continue;
      bordering.clear();
      for (const DirectedUse use : dcel.uses_on[edge])
        if (const PathInfo& path = dcel.info(use); path.layer == layer && path.is_ring())
          bordering.push_back(path.key);
      sort_unique(bordering);
      // Sizes are compared, and not members, so that deep nesting does not make this quadratic.
      const auto others_left_of = [&](HalfEdgeId side) {
        const SetId set = cover.of_face[dcel.faces[side]];
        std::size_t others = cover.sets.size(set);
        for (const FeatureIndex key : bordering) others -= cover.sets.contains(set, key);
        return others;
      };
      if (others_left_of(edge) != others_left_of(dcel.twin(edge))) return false;
    }
  }
  return true;
}

}  // namespace overlace::detail
