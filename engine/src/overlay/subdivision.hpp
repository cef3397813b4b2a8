// What an Overlay holds.
#pragma once
#include "kernel/grid.hpp"
#include "labelling/labels.hpp"
#include "labelling/remarks.hpp"
#include "noding/noder.hpp"
#include "overlace/internal/overlay_facts.hpp"
#include "overlace/overlay.hpp"
#include "snapping/carried_labels.hpp"
#include "tracing/shape_writer.hpp"

namespace overlace::detail {

struct PathRange {
  u32 first, end;
};

struct Subdivision {
  Grid grid{0};
  Dcel dcel;
  std::vector<LayerSize> layers;
  std::vector<Cover> covers;
  ValidityFlags flags;
  std::vector<Remark> remarks;
  OrdinateLookup ordinates;
  // By path, if some path is not a ring: which of several lines or points at one place leads.
  Array<std::uint64_t> precedence;
  // By layer and feature, if some path is not a ring.
  std::vector<Array<PathRange>> feature_paths;
  // Whether some feature passes twice along one edge, or has two points in one place.
  bool has_retraced_places = false;
  // Whether a tolerance or snapping folded borders over each other, so that a feature may end at another's
  // edge.
  bool has_folds = false;

  Coordinate coordinate(Key key, u32 vertex, u32 offset = no<>) const {
    const Noded& noded = dcel.noded;
    return {noded.positions[vertex],
            noded.paths.ordinates.present() ? ordinates.at(noded, key, vertex, offset) : unknown_ordinates};
  }
  bool is_left_of(HalfEdgeId edge, std::size_t layer, FeatureIndex key) const {
    return covers[layer].sets.contains(covers[layer].of_face[dcel.faces[edge]], key);
  }
  bool is_border_of(HalfEdgeId edge, std::size_t layer, FeatureIndex key) const {
    return is_left_of(edge, layer, key) && !is_left_of(dcel.twin(edge), layer, key);
  }
  // Calls visit(path, its position in its feature).
  template <class Visit>
  void for_paths(const Visit& visit) const {
    const Array<PathInfo>& infos = dcel.noded.paths.info;
    for (u32 path = 0, first = 0; path < infos.size(); ++path) {
      if (infos[path].feature != infos[first].feature || infos[path].layer != infos[first].layer)
        first = path;
      visit(path, path - first);
    }
  }
};

// Throws as Overlay does if the options do not suit the layers.
std::vector<LayerSize> checked_sizes(std::span<const Layer> layers, const OverlayOptions& options);

// Validity flags and remarks are those seen within the partition's extent. Layers that do not hold whole
// features need `box_of`.
Subdivision subdivide(std::span<const Layer> layers, const OverlayOptions& options, NodingOptions noding = {},
                      const PartitionExtent& extent = {}, const KeyBox& box_of = {});

// The engine's way into the public classes.
struct Access {
  static const Subdivision& subdivision(const Overlay& overlay) { return *overlay.map_; }
  static const auto& shared_subdivision(const Overlay& overlay) { return overlay.map_; }
  static const RowSet& row_set(const Rows& rows) { return *rows.rows_; }
  static Rows rows(std::shared_ptr<const RowSet> set) {
    Rows rows;
    rows.rows_ = std::move(set);
    return rows;
  }
};

}  // namespace overlace::detail
