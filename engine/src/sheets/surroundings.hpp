// Finds what a sheet must hold of the layers that are not set apart, so that its own features are noded and
// labelled exactly as they would be against all of those layers. Taking more changes nothing, which is why a
// partition, which holds other things, gets the same rows.
//
// The search starts from windows: the segments of the features' lines, and the boxes of their polygons. It
// takes each path whose box meets a window, and so every ring that winds around one. Of a long path it keeps
// the stretches whose boxes meet a window, and replaces the others by chords, which wind alike around all
// else.
//
// How a segment is noded also depends on what touches it outside the windows: a vertex that lies on it bends
// it, however far away. So a segment that leaves the windows becomes a window itself, for two more rounds, if
// its feature has such contacts anywhere. For the first of them it also does if a chord might touch it.
#pragma once
#include <optional>

#include "kernel/grid.hpp"
#include "kernel/packed_tree.hpp"
#include "kernel/pixel_window.hpp"
#include "sheets/excerpt.hpp"

namespace overlace::detail {

inline Box in_pixels(const Box& box, const Grid& grid) {
  return {grid.scaled(box.min), grid.scaled(box.max)};
}

// Adds windows that cover the features of one key.
void add_windows(const KeyedLayer& layer, FeatureIndex key, const Grid& grid, Array<PixelWindow>& windows);

// Safe to use from several threads.
class Surroundings {
 public:
  // Null stands for a layer that is left alone. The options' magnitude is that of the whole job.
  Surroundings(std::vector<const KeyedLayer*> layers, const OverlayOptions& options, Workers& workers);

  // Replaces the excerpt's share of these layers. It may add to the windows.
  void gather(Array<PixelWindow>& windows, Excerpt& excerpt) const;

 private:
  struct Entry {
    FeatureIndex feature;
    u32 place, shell;  // the path's position in its feature, and the entry of its shell
    u32 nodes;         // for a long path: where its tree starts in `nodes_`
    std::uint16_t layer;
    bool has_contacts;
  };
  // A path whose box meets a window.
  struct Hit {
    u32 entry, window;
    friend auto operator<=>(const Hit&, const Hit&) = default;
  };
  // Consecutive segments of a path, as a node of the tree that halves it again and again.
  struct Range {
    std::size_t node, first, end;

    bool is_leaf() const { return end - first <= 32; }
    Range half(std::size_t side) const;
  };

  std::vector<std::vector<bool>> find_contacts(const OverlayOptions& options, Workers& workers) const;
  void add_entries(std::size_t layer, const std::vector<bool>& contacts, Array<Box>& boxes);
  Box build(const Path& path, Range range, u32 nodes);
  Path path_of(const Entry& entry) const {
    return layers_[entry.layer]->shapes.path(entry.feature, entry.place);
  }

  template <class Visit>
  void descend(const Entry& entry, Range range, std::span<Hit> hits, const Array<PixelWindow>& windows,
               const Visit& visit) const;
  void add_leaving_segments(std::span<Hit> hits, const Array<PixelWindow>& windows,
                            Array<Segment>& found) const;
  void add_sketch(std::span<Hit> hits, const Array<PixelWindow>& windows, Excerpt& excerpt) const;

  std::vector<const KeyedLayer*> layers_;
  Grid grid_;
  Array<Entry> entries_;  // by layer, key, feature and place
  Array<Box> nodes_;      // in pixels
  std::optional<PackedTree> tree_;
};

}  // namespace overlace::detail
