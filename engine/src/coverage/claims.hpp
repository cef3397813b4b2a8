// A layer's polygons as a subdivision, with what check and clean both need to know of it.
#pragma once
#include "coverage/outline.hpp"
#include "overlay/subdivision.hpp"

namespace overlace::detail {

// The same features, with only their rings, or only their other paths.
Layer paths_of_kind(const Layer& layer, bool rings);

// By offset of the noded paths: the vertex of the input that is there, or NaN if noding added it.
Array<Point> given_vertices(const Subdivision& map, const Layer& layer, Workers& workers);

// That of the layer, unless it is cut from a larger one with the given extent.
Box whole_extent(const Layer& layer, Box given);
inline double magnitude_of(const Box& extent) {
  return std::max({0.0, -extent.min.x, -extent.min.y, extent.max.x, extent.max.y});
}

class Claims {
 public:
  // Of features that cover the same faces only one claims them: the first, or else the last.
  Claims(const Layer& layer, const Box& extent, bool last_duplicate_claims, const Control& control);
  Claims(const Claims&) = delete;
  Claims& operator=(const Claims&) = delete;

  const Subdivision& map() const { return map_; }
  // The layer without its points and lines.
  const Layer& polygons() const { return polygons_; }
  std::size_t feature_count() const { return polygons_.size(); }

  // The feature that claims in its place, which is itself unless it is a duplicate.
  FeatureIndex original_of(FeatureIndex feature) const { return originals_[feature]; }
  bool covers(FeatureIndex feature, FaceId face) const {
    return map_.covers[0].sets.contains(map_.covers[0].of_face[face], feature);
  }
  // Ascending, with duplicates.
  template <class Visit>
  void for_covering(FaceId face, const Visit& visit) const {
    map_.covers[0].sets.for_each(map_.covers[0].of_face[face], visit);
  }
  std::vector<FeatureIndex> covering(FaceId face) const {
    std::vector<FeatureIndex> features;
    for_covering(face, [&](FeatureIndex feature) { features.push_back(feature); });
    return features;
  }
  // Ascending, without.
  std::vector<FeatureIndex> claimants(FaceId face) const;
  // Ascending.
  std::span<const FaceId> faces_of(FeatureIndex feature) const { return faces_[feature]; }
  // Each face's only claimant, nobody, or contested.
  Owners owners() const;

 private:
  void find_duplicates(bool last_claims);

  Layer filtered_;
  const Layer& polygons_;
  Subdivision map_;
  Lists<FaceId> faces_;
  Array<FeatureIndex> originals_;
};

}  // namespace overlace::detail
