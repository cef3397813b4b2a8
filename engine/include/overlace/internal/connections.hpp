// The sets of features that hang together: those that meet, directly or through others.
#pragma once
#include <atomic>

#include "overlace/control.hpp"
#include "overlace/geometry.hpp"

namespace overlace::detail {

// Features are read as in relate.hpp. A pair is compared only while its features are in different sets, so a
// deep pile costs little more than the search among its boxes.
class Connections {
 public:
  // Some features, and their numbers among all. Without numbers, they are their own positions.
  struct Features {
    const Layer& shapes;
    std::span<const FeatureIndex> numbers = {};

    FeatureIndex number(FeatureIndex feature) const { return numbers.empty() ? feature : numbers[feature]; }
  };

  // `groups` has an entry for each feature, and must outlive this. Two features meet if they are of one group
  // and no further apart than `distance`.
  Connections(std::span<const FeatureIndex> groups, double distance);

  // Connects each of `some` with the later ones among `others` that it meets.
  void connect(Features some, Features others, const Control& control);
  // The first feature of this one's set.
  FeatureIndex first_of(FeatureIndex feature);

 private:
  void unite(FeatureIndex a, FeatureIndex b);

  std::span<const FeatureIndex> groups_;
  double distance_;
  std::vector<std::atomic<FeatureIndex>> parents_;
};

}  // namespace overlace::detail
