// Finds the features that cover each face, by walking from the outer face across edges while counting
// how often each ring winds around the walker.
#pragma once
#include "dcel/dcel.hpp"
#include "labelling/feature_sets.hpp"
#include "overlace/internal/partition_extent.hpp"

namespace overlace::detail {

// One layer's labels. Its sets hold keys: groups, or else features.
struct Cover {
  FeatureSets sets;
  Array<SetId, FaceId> of_face;
  // What the walk saw of each feature.
  enum FaceFlag : std::uint8_t { covers_a_face = 1, winds_invalidly = 2 };
  Array<std::uint8_t> face_flags;
};

struct LayerSize {
  std::size_t features, keys;
  bool grouped = false;
};

// Face flags are set only from faces beside an edge that has a point in the partition's extent.
std::vector<Cover> label_faces(const Dcel& dcel, std::span<const LayerSize> layers, Workers& workers,
                               const PartitionExtent& extent = {});

}  // namespace overlace::detail
