// What an Overlay holds.
#pragma once
#include "kernel/grid.hpp"
#include "overlace/overlay.hpp"
#include "overlay/heights.hpp"
#include "overlay/labels.hpp"
#include "sweep/noder.hpp"

namespace overlace::detail {

struct Subdivision {
  Grid grid{0};
  Dcel dcel;
  std::vector<LayerSize> layers;
  std::vector<Cover> covers;
  std::vector<Remark> remarks;
  Heights heights;
};

Subdivision subdivide(std::span<const Layer> layers, const OverlayOptions& options,
                      NodingOptions noding = {});

// The engine's way into the public classes.
struct Access {
  static const Subdivision& subdivision(const Overlay& overlay) { return *overlay.map_; }
  static Rows rows(std::shared_ptr<const RowSet> set) {
    Rows rows;
    rows.rows_ = std::move(set);
    return rows;
  }
};

}  // namespace overlace::detail
