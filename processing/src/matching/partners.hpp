// The features that a join gives to each of a batch's own, with their values.
#pragma once
#include "matching/matching.hpp"

namespace overlace::processing {

struct Partner {
  FeatureIndex feature;  // a row of the batch's own
  FeatureIndex other;    // a position in the second input
  FeatureIndex row;      // of Partners::values
  double distance = 0;
  Sizes shared = {};
};

struct Partners {
  // By feature, and then in the order of the second input or, for the nearest, by distance.
  std::vector<Partner> list;
  // It may have no shapes.
  SharedTable values;
};

Partners matching_partners(const Batch& batch, const Matching& matching, MatchRule::Keep keep,
                           const Control& control);

// `others` is the survey of the second input.
Partners nearest_partners(const Batch& batch, const Surface& surface, const NearestRule& rule,
                          const Survey& others, const Control& control);

}  // namespace overlace::processing
