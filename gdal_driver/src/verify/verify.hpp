// A second opinion on an overlay, from GEOS. It shares no geometry code with the engine.
#pragma once
#include "layers/types.hpp"
#include "overlaying/result_under_test.hpp"
#include "report/report.hpp"
#include "verify/origins.hpp"

namespace overlace::driver {

// Has GEOS judge each row's validity, and overlay the sources feature by feature. For each combination
// of features, the size and the centre of its rows must be what GEOS finds, give or take a strip along
// their border as wide as rounding, the grid and the tolerance allow. The origins are read again
// through plain OGR, and the sources and the rows must agree with them. Throws Cancelled.
Verification verify(const ResultUnderTest& result, const Origins& origins, const Control& control = {});

}  // namespace overlace::driver
