// JSON's values into the columns whose types GDAL has chosen for them.
#pragma once
#include "layers/parse/geojson_parser.hpp"
#include "layers/types.hpp"

namespace overlace::driver {

// Whether the field can hold the value, which is of the parser's last feature.
bool holds_json_value(const Field& field, const JsonValue& value, GeoJsonParser& parser);
// Of such a value.
void append_json_value(const JsonValue& value, GeoJsonParser& parser, Column& column);

}  // namespace overlace::driver
