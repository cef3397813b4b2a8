// Copies some features, or stretches of them, into the small layers of a sheet.
#pragma once
#include "kernel/array.hpp"
#include "overlace/internal/parallel.hpp"
#include "overlace/internal/partition.hpp"

namespace overlace::detail {

// The context of a layer that holds all its features whole.
LayerContext context_of(const Layer& layer, std::span<const FeatureIndex> groups);

// Where some features sort.
struct Placement {
  Box box;
  std::uint64_t fingerprint = 0;

  // Adds to the fingerprint, whatever the path's direction and start.
  void add(const Path& path);
};
// The positions of those that are not empty. Only among equal shapes does their given order decide.
Array<FeatureIndex> in_hilbert_order(std::span<const Placement> placements, Workers& workers);

// A view of a layer by key: by group if it is grouped, and otherwise by feature.
struct KeyedLayer {
  KeyedLayer(const Layer& layer, std::span<const FeatureIndex> feature_groups, const LayerContext& known);

  std::size_t key_count() const { return context.extents.size(); }
  FeatureIndex key_of(FeatureIndex feature) const { return groups.empty() ? feature : groups[feature]; }
  const Box& box_of(FeatureIndex key) const { return context.extents[key].box; }
  // Calls visit(feature, place, path) for each of a key's paths.
  template <class Visit>
  void for_paths(FeatureIndex key, const Visit& visit) const {
    for (const FeatureIndex feature : members[key])
      for (u32 place = 0; place < shapes.path_count(feature); ++place)
        visit(feature, place, shapes.path(feature, place));
  }
  // As in_hilbert_order() gives them.
  Array<FeatureIndex> keys_in_order(Workers& workers) const;

  const Layer& shapes;
  std::span<const FeatureIndex> groups;
  const LayerContext& context;
  Lists<FeatureIndex> members;
};

struct Excerpt {
  // Of the options it takes the magnitude and the limit.
  Excerpt(std::size_t layer_count, const OverlayOptions& given);

  void clear(std::size_t layer);
  // Stands for the path at `place` in the feature. A layer takes its paths key by key, and feature by
  // feature.
  void add_path(std::size_t layer, const KeyedLayer& source, FeatureIndex feature, u32 place,
                const Path& path);
  void add_key(std::size_t layer, const KeyedLayer& source, FeatureIndex key);
  void add_all(std::size_t layer, const KeyedLayer& source);
  std::size_t point_count() const;

  std::vector<Layer> layers;
  std::vector<LayerContext> contexts;
  OverlayOptions options;
  // By layer: what its features and keys are called in the source.
  std::vector<std::vector<FeatureIndex>> features, keys;
};

}  // namespace overlace::detail
