// What an Overlay holds.
#pragma once
#include "kernel/grid.hpp"
#include "overlace/overlay.hpp"
#include "overlay/labels.hpp"
#include "overlay/remarks.hpp"
#include "overlay/shape_writer.hpp"
#include "sweep/noder.hpp"

namespace overlace::detail {

struct Subdivision {
  Grid grid{0};
  Dcel dcel;
  std::vector<LayerSize> layers;
  std::vector<Cover> covers;
  Signs signs;
  std::vector<Remark> remarks;
  Heights heights;
  // By path, if some path is not a ring: which of several lines or points at one place leads.
  Array<std::uint64_t> precedence;

  Stop stop(Key key, u32 vertex, u32 offset = no<>) const {
    const Noded& noded = dcel.noded;
    return {noded.positions[vertex],
            noded.paths.measures.present() ? heights.at(noded, key, vertex, offset) : unknown_ordinates};
  }
};

// Depends on the path's coordinates alone.
std::uint64_t precedence_of(const Path& path);

// Signs and remarks are those seen within the territory. From `layers_copied` on, the layers may be freed.
Subdivision subdivide(std::span<const Layer> layers, const OverlayOptions& options, NodingOptions noding = {},
                      const Territory& territory = {}, const std::function<void()>& layers_copied = {});

// The engine's way into the public classes.
struct Access {
  static const Subdivision& subdivision(const Overlay& overlay) { return *overlay.map_; }
  static Overlay overlay(Subdivision map) {
    return {Overlay::Built{}, std::make_shared<Subdivision>(std::move(map))};
  }
  static const RowSet& row_set(const Rows& rows) { return *rows.rows_; }
  static Rows rows(std::shared_ptr<const RowSet> set) {
    Rows rows;
    rows.rows_ = std::move(set);
    return rows;
  }
};

}  // namespace overlace::detail
