// The usual WKT, read several times as fast as GDAL does.
#pragma once
#include <string>
#include <string_view>

namespace overlace::driver {

// Makes `wkb` of a point, line or polygon, single or multi, perhaps with Z, M or ZM, named in capitals. False
// for any other text, also if it has an empty part, and that is for GDAL to judge.
bool read_plain_wkt(std::string_view text, std::string& wkb);

}  // namespace overlace::driver
