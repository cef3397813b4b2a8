// Other libraries' intersection of two rings, converted beforehand. Each call returns the area.
#pragma once
#include <functional>

#include "overlace/geometry.hpp"

namespace overlace::test {

// With `measure` false the call only computes the result, and returns 0.
using PreparedIntersection = std::function<double(bool measure)>;

PreparedIntersection boost_intersection(const Ring& a, const Ring& b);
PreparedIntersection cgal_intersection(const Ring& a, const Ring& b);

}  // namespace overlace::test
