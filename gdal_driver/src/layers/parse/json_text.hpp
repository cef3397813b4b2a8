// The words, strings and numbers of GeoJSON.
#pragma once
#include <string>
#include <string_view>

#include "overlace/internal/wkb.hpp"

namespace overlace::driver {

// As in MultiPolygon.
const char* geojson_type_name(WkbType type);
void append_json_string(std::string_view text, std::string& out);
// The fewest digits that give the finite number back. It has a point or an exponent, so that it is read as
// real.
void append_json_real(double value, std::string& out);

// Whether it is a date, a time or both in ISO 8601, and no finer than a millisecond.
bool is_exact_time(std::string_view text);

}  // namespace overlace::driver
