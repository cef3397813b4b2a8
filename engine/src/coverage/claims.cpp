#include "coverage/claims.hpp"

#include <numeric>

namespace overlace::detail {
namespace {

bool has_only_rings(const Layer& layer) {
  for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
    for (std::size_t i = 0; i < layer.path_count(feature); ++i)
      if (layer.path(feature, i).kind < PathKind::shell) return false;
  }
  return true;
}

// A noded ring passes through the pixels of its input's vertices in their order, but may start elsewhere.
// False if it does not do so from `start`.
bool match_ring(const Subdivision& map, std::span<const Point> ring, Chain noded, u32 start,
                Array<Point>& given) {
  std::size_t next = 0;
  u32 offset = start;
  do {
    const Point at = map.dcel.noded.at(offset);
    given[offset] = {std::nan(""), std::nan("")};
    for (; next < ring.size() && map.grid.pixel(ring[next]) == map.grid.pixel(at); ++next)
      if (given[offset] != at) given[offset] = ring[next];
    if (++offset == noded.last) offset = noded.first;
  } while (offset != start);
  return std::all_of(ring.begin() + static_cast<std::ptrdiff_t>(next), ring.end(),
                     [&](Point point) { return map.grid.pixel(point) == map.grid.pixel(ring[0]); });
}

}  // namespace

Layer paths_of_kind(const Layer& layer, bool rings) {
  Layer kept;
  for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
    kept.add_feature();
    for (std::size_t i = 0; i < layer.path_count(feature); ++i)
      if (const Path path = layer.path(feature, i); (path.kind >= PathKind::shell) == rings)
        kept.add_path(path);
  }
  return kept;
}

Array<Point> given_vertices(const Subdivision& map, const Layer& layer, Workers& workers) {
  const Noded& noded = map.dcel.noded;
  Array<u32> places(noded.paths.size());
  map.for_paths([&](u32 path, u32 place) { places[path] = place; });
  Array<Point> given(noded.vertices.size(), {std::nan(""), std::nan("")});
  noded.paths.for_each(workers, [&](u32 path) {
    const std::span<const Point> ring = layer.path(noded.paths.info[path].feature, places[path]).points;
    const u32 begin = noded.paths.starts[path], last = noded.paths.starts[path + 1] - 1;
    for (u32 start = begin; start < last; ++start) {
      if (map.grid.pixel(noded.at(start)) != map.grid.pixel(ring[0])) continue;
      if (match_ring(map, ring, {begin, last}, start, given)) break;
    }
    given[last] = given[begin];
  });
  return given;
}

Box whole_extent(const Layer& layer, Box given) {
  for (const Point point : layer.points()) given.add(point);
  return given;
}

Claims::Claims(const Layer& layer, const Box& extent, bool last_duplicate_claims, const Control& control)
    : filtered_(has_only_rings(layer) ? Layer() : paths_of_kind(layer, true)),
      polygons_(filtered_.size() > 0 ? filtered_ : layer),
      map_(subdivide({&polygons_, 1}, {.magnitude = magnitude_of(extent), .control = control})) {
  std::size_t count = 0;
  for (const SetId set : map_.covers[0].of_face) count += map_.covers[0].sets.size(set);
  check_id_range(count, "pieces of overlapping features");
  faces_ = Lists<FaceId>(layer.size(), [&](const auto& add) {
    for (u32 face = 0; face < map_.dcel.face_count(); ++face)
      for_covering(FaceId{face}, [&](FeatureIndex feature) { add(feature, FaceId{face}); });
  });
  find_duplicates(last_duplicate_claims);
}

void Claims::find_duplicates(bool last_claims) {
  originals_.resize(feature_count());
  std::iota(originals_.begin(), originals_.end(), 0);
  const auto is_shared = [&](FaceId face) { return FeatureSets::is_branch(map_.covers[0].of_face[face]); };
  std::vector<FeatureIndex> suspects;
  for (const FeatureIndex feature : originals_)
    if (!faces_of(feature).empty() && std::ranges::all_of(faces_of(feature), is_shared))
      suspects.push_back(feature);
  if (last_claims) std::reverse(suspects.begin(), suspects.end());
  std::stable_sort(suspects.begin(), suspects.end(), [&](FeatureIndex a, FeatureIndex b) {
    return std::ranges::lexicographical_compare(faces_of(a), faces_of(b));
  });
  for (std::size_t i = 1; i < suspects.size(); ++i) {
    if (std::ranges::equal(faces_of(suspects[i - 1]), faces_of(suspects[i])))
      originals_[suspects[i]] = originals_[suspects[i - 1]];
  }
}

std::vector<FeatureIndex> Claims::claimants(FaceId face) const {
  std::vector<FeatureIndex> features;
  for_covering(face, [&](FeatureIndex feature) {
    if (originals_[feature] == feature) features.push_back(feature);
  });
  return features;
}

Owners Claims::owners() const {
  Owners owners(map_.dcel.face_count(), nobody);
  for (u32 face = 0; face < owners.size(); ++face) {
    Owner& owner = owners[FaceId{face}];
    for_covering(FaceId{face}, [&](FeatureIndex feature) {
      if (originals_[feature] == feature) owner = owner == nobody ? feature : contested;
    });
  }
  return owners;
}

}  // namespace overlace::detail
