// Coverages: layers whose polygons should fit together. check_coverage() finds where they do not, and
// clean_coverage() makes them fit.
//
// W is the gap width, and u is as in overlay.hpp; a W below u counts as u. A place is narrow if no circle of
// diameter W fits into it. A gap is a narrow void that polygons enclose, or a crack: a channel between two
// features that opens into a wider void or the outside, and is at least three times as long as its mouth is
// wide. A crack ends at the last vertex where it is narrower than W.
//
// Guarantees of clean_coverage():
//  1. Clean. Every polygon is valid, and check_coverage() with the same W finds no fault among the polygons.
//     Invalid input is read as in overlay.hpp. Wider voids keep their borders, but for the mouths of cracks.
//  2. Near. A feature gains only ground within W of where it was. Gaps and narrow overlaps are divided
//     among the features around them, along the line that is as near to one as to the other.
//  3. Nothing lost. Ground that was covered stays covered. A feature is left without area only if others
//     cover all of it, and then it is named.
//  4. Still. A border that fits does not move. A valid feature that no fault touches returns bit for bit,
//     unless it shares a vertex that is within u of an edge it does not touch. Cleaning twice changes
//     nothing.
//  5. Repeatable. The number of threads changes nothing. The order of features only settles ties.
#pragma once
#include <functional>
#include <optional>

#include "overlace/control.hpp"
#include "overlace/geometry.hpp"

namespace overlace {

// For a map in longitude and latitude: the lengths on the ground of one unit along x and along y, at this y.
// Widths and areas are then those on the ground.
using GroundScaleAt = std::function<Point(double y)>;
// Near a pole, a unit counts as at least this share of the longest.
inline constexpr double least_ground_scale = 0x1p-10;

// Who gets an overlap that is not narrow. Ties go to the first.
enum class OverlapRule { longest_border, largest, smallest, first, last };

struct CleanOptions {
  double gap_width = 0;
  OverlapRule overlap_rule = OverlapRule::longest_border;
  GroundScaleAt ground_scale = {};
  // If the layer is cut from a larger one, the bounds of that. Rounding and measuring then agree with it.
  Box extent = {};
  Control control = {};
};

// What cleaning did to one feature.
struct FeatureChange {
  FeatureIndex feature;
  double gained = 0;       // from gaps
  double ceded = 0;        // in overlaps
  bool repaired = false;   // it was invalid
  bool covered = false;    // it has no area left, since others cover all of it
  bool collapsed = false;  // its rings enclosed no area
};

struct CleanedCoverage {
  // A feature for each one given. Points and lines are kept as they are. A new vertex takes Z and M from the
  // nearest place on its feature's old border.
  Layer layer;
  // Ascending. All other features are as given.
  std::vector<FeatureChange> changes;
};

// Both functions throw std::invalid_argument for a width that is negative or not finite, std::length_error
// as Overlay does or if rounding keeps making new gaps, or Cancelled.
CleanedCoverage clean_coverage(const Layer& layer, const CleanOptions& options);

enum class Problem {
  invalid,    // a feature whose rings break the OGC's rules; the shape is the feature as given
  duplicate,  // features that cover the same ground, or have the same lines or points
  overlap,    // a connected area that the same features cover, unless they are all duplicates of one
  gap,
  unmatched,  // a line along which features meet without having the same vertices
  dangle,     // the end of a line that meets no line
};

struct CheckOptions {
  // Without it, every void that polygons enclose is a gap, and no crack is. With zero, nothing is.
  std::optional<double> gap_width = {};
  // As in CleanOptions.
  GroundScaleAt ground_scale = {};
  Box extent = {};
  Control control = {};
};

struct Fault {
  Problem problem;
  std::vector<FeatureIndex> features;  // ascending, and at least one
};

struct CoverageFaults {
  // By first feature, then problem, then place.
  std::vector<Fault> faults;
  // A feature for each fault, without Z and M.
  Layer shapes;
};

CoverageFaults check_coverage(const Layer& layer, const CheckOptions& options = {});

}  // namespace overlace
