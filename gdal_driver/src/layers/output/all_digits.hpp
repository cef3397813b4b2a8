#pragma once

#include "layers/handles.hpp"

namespace overlace::driver {

// While this lives, the text formats that GDAL writes on this thread keep every digit of a coordinate. An
// older GDAL reads these settings once, on first use, and a newer one for each shape.
struct AllDigits {
  DefaultConfig precision{"OGR_WKT_PRECISION", "17"}, unrounded{"OGR_WKT_ROUND", "NO"};
};

}  // namespace overlace::driver
