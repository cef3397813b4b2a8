// Two features compared in rational arithmetic, by a method that shares nothing with the engine's: upright
// lines through all vertices and crossings cut the plane into trapezoids, and every cell is looked at.
#pragma once
#include "overlace/relate.hpp"

namespace overlace::test {

struct Verdict {
  // The OGC's intersection matrix: interior, boundary and exterior of each. -1 stands for empty.
  std::array<std::array<int, 3>, 3> matrix{{{-1, -1, -1}, {-1, -1, -1}, {-1, -1, -1}}};
  std::array<int, 2> dimensions{-1, -1};
  SizeByDimension shared{};

  // By the OGC's patterns.
  bool has(Relation relation) const;
};

Verdict brute_force_compare(const Layer& first, FeatureIndex a, const Layer& second, FeatureIndex b);

// The distance between features that do not meet, rounded to the nearest double.
double brute_force_distance(const Layer& first, FeatureIndex a, const Layer& second, FeatureIndex b);

inline constexpr std::array exact_relations{Relation::intersects,     Relation::contains,   Relation::within,
                                            Relation::covers,         Relation::covered_by, Relation::touches,
                                            Relation::crosses,        Relation::overlaps,   Relation::equals,
                                            Relation::shares_interior};

}  // namespace overlace::test
