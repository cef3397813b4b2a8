// Searches over points, intervals, segments and subdivisions.
//
//  1. Exact. An answer holds what really meets the query, each item once. Shapes and queries are
//     closed, so touching counts. Items may repeat, be collinear or have no extent.
//  2. Static. A structure copies what it needs, is cheap to copy, and may be queried from several
//     threads at once.
//  3. Items are named by their position in the input. Queries append them to `found`, in no
//     particular order.
//  4. A query may reach to infinity, and finds nothing if its bounds are swapped. NaN in a query, or
//     an item that is not finite, throws std::invalid_argument; 2^31 items throw std::length_error.
//
// Costs are for n items, k of them found. Building takes O(n log n). The first five structures are
// those of de Berg, Cheong, van Kreveld and Overmars, "Computational Geometry", chapters 5 and 10.
#pragma once
#include <functional>
#include <memory>
#include <optional>

#include "overlace/overlay.hpp"

namespace overlace {

struct Interval {
  double low, high;
};

// The intervals that hold a value: O(log n + k) in O(n) space. An interval may be given backwards.
class IntervalTree {
 public:
  explicit IntervalTree(std::span<const Interval> intervals);
  void stab(double value, std::vector<std::uint32_t>& found) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

// The points in a box that is open to the left: O(log n + k) in O(n) space.
class PrioritySearchTree {
 public:
  explicit PrioritySearchTree(std::span<const Point> points);
  void left_of(double max_x, Interval y, std::vector<std::uint32_t>& found) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

// The points in a box: O(log n + k), by fractional cascading, in O(n log n) space.
class RangeTree {
 public:
  explicit RangeTree(std::span<const Point> points);
  void window(const Box& box, std::vector<std::uint32_t>& found) const;
  // O(log n).
  std::size_t count(const Box& box) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

// Segments that may touch and overlap but do not cross: O(log^2 n + k) in O(n log n) space.
class SegmentTree {
 public:
  // Throws std::invalid_argument if two segments cross, neither of them vertical.
  explicit SegmentTree(std::span<const Segment> segments);
  // Those that meet a vertical segment.
  void crossing(double x, Interval y, std::vector<std::uint32_t>& found) const;
  // The lowest segment at or above a point, of those that go on to its right.
  std::optional<std::uint32_t> above(Point point) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

// Windows over horizontal and vertical segments, which may cross: O(log^2 n + k) in O(n log n) space.
class AxisParallelIndex {
 public:
  // Throws std::invalid_argument for a slanted segment.
  explicit AxisParallelIndex(std::span<const Segment> segments);
  void window(const Box& box, std::vector<std::uint32_t>& found) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

// Windows over any segments. If none cross, a query takes O(log^2 n + k), amortized: the index starts
// as a tree of boxes in O(n) space, which is fastest on real maps, and adds a range tree and two
// segment trees once queries have lost as much time to ill-fitting boxes as building those takes.
class SegmentIndex {
 public:
  explicit SegmentIndex(std::span<const Segment> segments);
  void window(const Box& box, std::vector<std::uint32_t>& found) const;
  // As SegmentTree::above. If segments cross, it is one at or above the point, not always the lowest.
  std::optional<std::uint32_t> above(Point point) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

// Point location and windows in an overlay's subdivision, at the cost of a SegmentIndex over the
// segments of its edges, plus sorting the answer. Overlay::label() tells what covers a face.
class SubdivisionIndex {
 public:
  explicit SubdivisionIndex(const Overlay& overlay);
  // For a point on an edge, the first face met turning anticlockwise from south.
  FaceId locate(Point point) const;
  // The lesser half of each edge that meets the box, ascending.
  std::vector<HalfEdgeId> edges(const Box& box) const;
  // Ascending, the outer face included. A box that meets no edge finds the face around it.
  std::vector<FaceId> faces(const Box& box) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

// Many queries at once against a layer as it is, with no overlay and so no rounding. Features may
// overlap, and invalid polygons are read as in overlay.hpp, their rings counting as border. The
// queries go into a tree, and each ring or line descends only where its edges pass: among m evenly
// spread queries, a short edge costs O(log m) and a long one O(sqrt m).
//
// The receiver is called once for each feature that has matches, from several threads at once.
using MatchReceiver = std::function<void(FeatureIndex feature, std::span<const std::uint32_t> queries)>;

// The windows that each feature's points, lines and polygons meet.
void match_windows(const Layer& layer, std::span<const Box> windows, const MatchReceiver& receive,
                   const Control& control = {});
// The points that each feature's polygons cover. The points must be finite.
void match_points(const Layer& layer, std::span<const Point> points, Boundary boundary,
                  const MatchReceiver& receive, const Control& control = {});

}  // namespace overlace
