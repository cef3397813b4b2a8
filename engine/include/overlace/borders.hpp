// Working with the borders of a map: simplifying them, listing who shares them, and cutting new ones.
// Invalid polygons are read as in overlay.hpp, which also defines u.
#pragma once
#include <optional>

#include "overlace/overlay.hpp"

namespace overlace {

struct SimplifyOptions {
  double distance = 0;
  // Leave alone the borders that have polygons on one side only.
  bool keep_outline = false;
  // For a layer that is cut from a larger one, and holds all its features whose bounds meet this box.
  std::optional<Box> complete_within = {};
  // As in OverlayOptions: that of the larger layer.
  double magnitude = 0;
  Control control = {};
};

struct Simplified {
  // The features in their order. Lines keep their direction, and vertices their Z and M.
  Layer layer;
  // Invalid polygons come back repaired, and features that collapse under rounding as they were.
  std::vector<Remark> remarks;
  // Ascending: the features that might come out otherwise in the larger layer. The rest come out the same.
  std::vector<FeatureIndex> uncertain;
};

// Removes vertices from lines and polygons. Points stay, and count as obstacles.
//  1. Near. Each new edge and the stretch that it replaces are within distance + u of each other, both ways.
//  2. Fitting. What was shared stays shared. Junctions, crossings and the ends of lines stay put. No new
//     point is made, but where an invalid polygon is repaired.
//  3. The same map. Nothing comes to cross or touch, nothing changes sides, and no feature, part or hole
//     vanishes. So no overlap or gap appears or merges with another, and polygons are valid.
//  4. Slivers do not grow. No area is given to an overlap that is narrower than the distance, nor to a gap
//     between features that is narrower than an eighth of it and of the edges beside the gap.
//  5. Sparse. A border keeps no more vertices than by Douglas and Peucker's method, but for those that 2 to 4
//     need.
//  6. Repeatable, as an overlay is.
// Throws std::invalid_argument for a distance that is negative or not finite, and otherwise as Overlay does.
Simplified simplify(const Layer& layer, const SimplifyOptions& options);

struct BorderOptions {
  // Leave out the borders that no neighbour shares.
  bool inner_only = false;
  // Add the pairs that meet only in points, with those points.
  bool corners = false;
  Control control = {};
};

// The borders between the polygons of an overlay's only layer. A row has two features: features(row, 0) lies
// left of its lines, and features(row, 1) comes later in the layer and lies right. Each feature also has a
// row without a second one for the rest of its border. Polygons that overlap are neighbours only where they
// also lie on opposite sides of one border. Throws std::invalid_argument unless there is one layer.
Rows borders(const Overlay& overlay, const BorderOptions& options = {});

// The polygons and lines of an overlay's first layer, cut by the lines and borders of its second. Lines are
// also cut by points, and where they join or leave a blade that they follow. A row is one connected piece of
// features(row, 0). A polygon is cut only where the blades part it, so not by one that ends inside.
// Rows come by feature, and the pieces of a line in its order. Throws std::invalid_argument unless there
// are two layers.
Rows split(const Overlay& overlay, const Control& control = {});

}  // namespace overlace
