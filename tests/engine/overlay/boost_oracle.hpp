// Apart, because Boost.Geometry is slow to compile.
#pragma once
#include "overlace/geometry.hpp"

namespace overlace::test {

double boost_intersection_area(const Ring& a, const Ring& b);

}  // namespace overlace::test
