// The moves that a user may ask for. Each gives paths that are then noded like any input, so all
// guarantees hold for them.
#pragma once
#include <functional>

#include "kernel/grid.hpp"
#include "noding/soup.hpp"

namespace overlace::detail {

// Snap rounding to multiples of `step`. Nothing moves more than half a step along either axis.
Soup snap_to_grid(Noded noded, double step, Workers& workers);

// Lays one layer's paths onto those of the layers before it, wherever they are within `distance`.
// No point of a path moves further than that.
Soup snap_to_earlier_layers(const Noded& noded, std::size_t layer, double distance, Workers& workers);

// Makes one of the vertices and edges of all layers that are within `distance` of each other. No point of a
// path moves further than that. The paths from `end_path` on only repeat segments of the others.
Soup snap_together(const Noded& noded, u32 end_path, const Grid& grid, double distance, Workers& workers);

// A new path, and where each of its points gets its Z and M.
class Route {
 public:
  // In place of the vertex at an offset.
  void moved(u32 offset, Point to) { route_.push_back({to, offset, false}); }
  // On the way from that offset to the next.
  void through(u32 offset, Point point) { route_.push_back({point, offset, true}); }

 private:
  friend Soup reroute(const Noded&, Workers&, const std::function<void(u32, Route&)>&);
  struct RoutePoint {
    Point point;
    u32 offset;
    bool inserted;
  };
  Array<RoutePoint> route_;
};

// Calls route(path, out) for each path.
Soup reroute(const Noded& noded, Workers& workers, const std::function<void(u32, Route&)>& route);

}  // namespace overlace::detail
