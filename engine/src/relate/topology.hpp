// The relations between two shapes, and what they have in common.
#pragma once
#include "overlace/relate.hpp"
#include "relate/walk.hpp"

namespace overlace::detail::relate {

// All that the relations need of the OGC's intersection matrix.
struct Topology {
  bool meet = false;
  int interiors = -1;             // the dimension of what the interiors share
  std::array<bool, 2> outside{};  // whether the first shape, and the second, has a point outside the other
};

// What two shapes share, each part once. The border has its area on the left.
struct CommonPart {
  std::vector<Segment> border, lines;
  std::size_t points = 0;
};

// It only holds memory to reuse. Relation::centre_in is not for it, but for a shape made of the centre.
class Comparer {
 public:
  bool related(const Shape& a, Relation relation, const Shape& b);
  // Goes through all that the shapes share, where related() stops as soon as it can.
  Topology compare(const Shape& a, const Shape& b, CommonPart& common);
  // A point of both, rounded, if they intersect.
  std::optional<Point> common_point(const Shape& a, const Shape& b);

 private:
  Walker walker_;
};

bool has_relation(const Topology& topology, Relation relation, int a_dimension, int b_dimension);

}  // namespace overlace::detail::relate
