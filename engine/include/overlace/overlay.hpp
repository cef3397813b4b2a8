// Map overlay. All layers are noded once into one planar subdivision whose faces are labelled with
// the features that cover them; every operation selects from it.
//
// Guarantees, where u is 2^-44 times the largest coordinate magnitude:
//  1. Total. Every finite input has an answer, from one algorithm that never retries.
//  2. Valid. Every shape is OGC-valid in the doubles returned.
//  3. Fitting. Neighbouring rows have the same vertices along their border: no gap, no overlap.
//  4. Near. Without a grid, a tolerance or snapping no boundary moves further than u. An input vertex returns
//     bit for bit, unless it or an edge through it is within u of a vertex or edge that it does not
//     touch, or of a crossing of two other edges.
//  5. Nothing lost. All area, length and points are accounted for; remarks() names each feature that
//     is empty or collapses under rounding.
//  6. Repeatable. The order of features, the direction and start of rings and the number of threads
//     do not change the rows.
//  7. Output-sensitive. O((n + k) log n) for n segments and k crossings, plus the output's size.
//  8. Invalid polygons mean one thing. A point is in a feature if, in one of its parts, the shell
//     winds around it (non-zero) and none of that part's holes does. remarks() names such features.
//     Shells and holes are those that the Layer was given: a hole outside its shell adds nothing. Only
//     reading, from files or WKB, nests rings that are out of order and do not cross.
#pragma once
#include <memory>

#include "overlace/control.hpp"
#include "overlace/geometry.hpp"
#include "overlace/ids.hpp"

namespace overlace {

namespace detail {
struct Subdivision;
struct RowSet;
struct Access;
struct SliverMeasure;
}  // namespace detail

struct OverlayOptions {
  // If positive, every output coordinate is a multiple of this step.
  double grid = 0;
  // If positive, the vertices of each layer move by at most this much onto those before it.
  // Features of one layer that did not overlap still do not.
  double tolerance = 0;
  // groups[layer][feature]: features with one number act as one, and rows and labels carry that
  // number in place of theirs. Numbers are below 2^31. A layer without an entry is not grouped.
  std::vector<std::vector<FeatureIndex>> groups = {};
  // Round as if the layers held a coordinate this large, so that overlays of parts of a map agree.
  double magnitude = 0;
  // Past this many crossings the constructor throws std::length_error instead of exhausting memory.
  std::size_t max_crossings = std::size_t{1} << 29;
  Control control = {};
  // If positive, vertices and edges within this distance become one, also within a layer. Nothing moves
  // further than this, and features of one layer that did not overlap still do not. It acts after the
  // tolerance and before the grid.
  double snap = 0;
};

enum class Operation {
  intersection,          // what all layers cover
  union_,                // what any layer covers
  identity,              // the first layer, cut and labelled by the others
  difference,            // the first layer outside the others
  symmetric_difference,  // what exactly one layer covers
  clip,                  // the first layer inside all the others, a row per feature
  update,                // the last layer, and each other one outside those after it
};

// What becomes of the places where a layer overlaps itself.
enum class Overlaps {
  pairs,  // a row per combination of features, at most one from each layer
  stack,  // the pieces of `flat`, repeated for each combination that covers them
  flat,   // a row per set of covering features
};

// Which polygons get a line or a point that lies on their border.
enum class Boundary {
  all,
  one,  // those left of the line, or else right; for a point, the first met turning anticlockwise from south
  none,
};

struct Selection {
  Operation operation = Operation::union_;
  Overlaps overlaps = Overlaps::pairs;
  Boundary boundary = Boundary::all;
  // Add a row without features for each void that polygons enclose.
  bool gaps = false;
  // Add the lines and points where features only touch or cross.
  bool keep_lower_dimensions = false;
  // A piece with less area, or less mean width (twice its area over its perimeter), joins the
  // selected neighbour with which it shares most border. One without such a neighbour stays.
  double min_area = 0, min_width = 0;
  // For Overlace's own tools, whose limits may be sizes on the ground.
  const detail::SliverMeasure* sliver_measure = nullptr;
};

// Selected rows, along a Hilbert curve. Shapes are traced on demand, from any number of threads.
// Rows and layers count from 0 and must be in range.
class Rows {
 public:
  std::size_t size() const;
  // The row's features in a layer, ascending: none where the layer does not cover it or only masks,
  // and several only for Overlaps::flat and crossings().
  std::span<const FeatureIndex> features(std::size_t row, std::size_t layer) const;
  // Adds the row's shape to `out` as one feature: polygons, then lines, then points.
  // Z and M come from the row's own features, never from a mask or a neighbour. They are kept at input
  // vertices and interpolated at new ones, the earliest layer first.
  void trace(std::size_t row, Layer& out) const;
  // Whether some row has points (0), lines (1) or polygons (2).
  bool has_dimension(int dimension) const;
  // The pieces that min_area and min_width merged, and their area.
  std::size_t merged_pieces() const;
  double merged_area() const;
  // The features of a layer that lost all their selected area in that way, ascending.
  std::span<const FeatureIndex> merged_away(std::size_t layer) const;

 private:
  friend struct detail::Access;
  std::shared_ptr<const detail::RowSet> rows_;
};

struct Remark {
  // lost_part: a grid, a tolerance or snapping left the feature, but collapsed one of its polygons or lines.
  enum class Kind { empty, collapsed, repaired, lost_part };
  Kind kind;
  std::size_t layer;
  FeatureIndex feature;
  friend bool operator==(const Remark&, const Remark&) = default;
};

// Immutable, cheap to copy, and safe to use from several threads. It does not refer to its layers.
class Overlay {
 public:
  // Throws std::invalid_argument for unusable options, std::length_error past a limit, or Cancelled.
  explicit Overlay(std::span<const Layer> layers, const OverlayOptions& options = {});

  Rows select(const Selection& selection, const Control& control = {}) const;
  // A row for each feature, or group, of one layer: the layer repaired, or dissolved.
  Rows dissolve(std::size_t layer, const Control& control = {}) const;
  // A row without features for each bounded face.
  Rows polygonize(const Control& control = {}) const;
  // A point wherever lines or borders cross, touch, or start or stop running together, with all
  // features there. Of several layers, only the points that two or more layers reach.
  Rows crossings(const Control& control = {}) const;
  // The same points, with a row for each combination of one feature from each layer that is there. In an
  // overlay of one layer, a row has two of its features, or one that meets only itself.
  Rows crossing_pairs(const Control& control = {}) const;

  // By layer, then feature.
  std::span<const Remark> remarks() const;
  // The step to which crowded points are rounded.
  double resolution() const;

  // The subdivision as a doubly connected edge list. Ids and layers count from 0 and must be in range.
  std::size_t face_count() const;
  std::size_t vertex_count() const;
  std::size_t half_edge_count() const;

  // The features of a layer that cover a face, ascending.
  std::vector<FeatureIndex> label(FaceId face, std::size_t layer) const;
  // Anticlockwise; empty for the outer face.
  std::vector<HalfEdgeId> outer_boundary(FaceId face) const;
  // One clockwise cycle for each connected set of edges inside the face.
  std::vector<std::vector<HalfEdgeId>> holes(FaceId face) const;

  FaceId face(HalfEdgeId edge) const;
  HalfEdgeId twin(HalfEdgeId edge) const;
  HalfEdgeId next(HalfEdgeId edge) const;
  VertexId origin(HalfEdgeId edge) const;
  // From its origin to its twin's.
  std::vector<Point> points(HalfEdgeId edge) const;

  Point position(VertexId vertex) const;
  // The half-edges that leave a vertex, anticlockwise.
  std::vector<HalfEdgeId> edges_around(VertexId vertex) const;

 private:
  friend struct detail::Access;
  std::shared_ptr<const detail::Subdivision> map_;
};

struct Selected {
  Rows rows;
  std::vector<Remark> remarks;  // by layer, then feature
};

// One selection, when the subdivision itself is not wanted. The rows are those of Overlay::select(), in
// another order. But under Overlaps::pairs a crowded layer is not noded against itself, so its own crossings
// cost no time and add no vertices. Rows of different features of such a layer then need not fit. Throws as
// Overlay does.
Selected select_rows(std::span<const Layer> layers, const Selection& selection,
                     const OverlayOptions& options = {});

}  // namespace overlace
