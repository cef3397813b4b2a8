// How features lie to each other: relations, distances and shared sizes, without changing a shape.
//
//  1. A feature is a set of points: the union of its polygons, lines and points. Invalid polygons are
//     read as in overlay.hpp, so a spike or a ring without area is no part of it. A line without length
//     is a point. An empty feature has no relation and no distance to any other.
//  2. Its boundary is the border of its area and, away from that area, the places where an odd number
//     of its lines end. The rest is its interior. Its dimension is the highest that it really has.
//  3. Relations are exact. They are decided on the coordinates as given, and nothing is rounded.
//  4. A distance in the plane is the true one, rounded once, so distances that are equal compare equal.
//     Only where an invalid feature crosses itself is that corner rounded first.
//  5. A size is that of a set: what a feature covers twice counts once. Crossings are rounded to
//     doubles for it. Where one feature covers the other, they share exactly the covered one's size.
//  6. The number of threads changes nothing, and a layer may be matched whole or in any batches.
#pragma once
#include <array>
#include <memory>
#include <optional>

#include "overlace/control.hpp"
#include "overlace/geometry.hpp"

namespace overlace {

// Of a first feature to a second. All but the last two are those of the OGC's Simple Features.
enum class Relation {
  intersects,
  contains,
  within,
  covers,
  covered_by,
  touches,
  crosses,
  overlaps,
  equals,
  shares_interior,  // they intersect, and do more than touch
  centre_in,        // the second covers the first's centroid, which is rounded to doubles
};

// For one pair. A LayerIndex is much faster for many.
bool related(const Layer& first, FeatureIndex a, Relation relation, const Layer& second, FeatureIndex b);

// Makes distances and sizes those on an ellipsoid, in the unit of its axis. Then x is a longitude and y
// a latitude, both in degrees, and an edge runs straight in them, as it does for the relations.
struct GeodesicMetric {
  struct Course {
    double distance;
    double start_azimuth, end_azimuth;  // the direction of travel, in degrees clockwise from north
  };
  double semi_major_axis, flattening;
  // The shortest way between two points, as from PROJ's geod_inverse(). Called from several threads.
  std::function<Course(Point from, Point to)> inverse;
};

// By dimension: the number of points, the length of lines and the area. A polygon's border has no length.
using SizeByDimension = std::array<double, 3>;

std::vector<SizeByDimension> feature_sizes(const Layer& layer,
                                           const std::optional<GeodesicMetric>& metric = {},
                                           const Control& control = {});

// Sizes that agree to nine digits count as equal, for `min_share` and for Keep::largest.
struct MatchRule {
  // Which of a feature's matches are wanted.
  enum class Keep {
    all,
    any,      // whichever is found first
    first,    // the earliest in the index's layer
    largest,  // the one that shares most area, or else length, or else points; of equals, the earliest
  };
  Relation relation = Relation::intersects;
  // Widens `intersects` and `centre_in` to what lies no further off than this.
  std::optional<double> distance = {};
  // The least part of the feature's size, in its own dimension, that a match must share: 0 to 1.
  double min_share = 0;
  Keep keep = Keep::all;
  // Whether to fill in MatchedPair::shared.
  bool measure = false;
};

struct MatchedPair {
  FeatureIndex feature, other;  // `other` is of the index's layer
  // Of the common area, and of the lines and points of either that lie in the other, outside that area.
  SizeByDimension shared = {};
};

// Of features that are equally near, the earlier in the index's layer counts as the nearer.
struct NearestRule {
  std::size_t count = 1;
  double max_distance = std::numeric_limits<double>::infinity();
  // Whether to add all that are as near as the last.
  bool with_ties = false;
};

struct NearPair {
  FeatureIndex feature, other;
  double distance;  // 0 if they intersect
  Segment link;     // a shortest way from the feature to the other
};

// An index of one layer, past which other layers stream. It refers to the layer, which must outlive it
// unchanged. It is cheap to copy, and safe to use from several threads.
//
// Building takes O(n log n) for n features. A feature's edges are indexed when it is first needed. A pair
// then costs about as much as the edges that lie in both features' boxes, and their crossings.
class LayerIndex {
 public:
  explicit LayerIndex(const Layer& layer, std::optional<GeodesicMetric> metric = {},
                      const Control& control = {});

  // The pairs in which a feature of `layer` has the relation to an indexed one, by feature and then by
  // other. Throws std::invalid_argument for a rule that cannot be followed, or Cancelled.
  std::vector<MatchedPair> match(const Layer& layer, const MatchRule& rule,
                                 const Control& control = {}) const;
  // By feature, and then the nearest first. Throws likewise.
  std::vector<NearPair> nearest(const Layer& layer, const NearestRule& rule,
                                const Control& control = {}) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

}  // namespace overlace
