#include "layers/parse/geojson_positions.hpp"

#include "layers/names.hpp"

namespace overlace::driver {

std::size_t count_geojson_positions(std::string_view feature) {
  std::size_t positions = 0;
  long depth = 0, coordinates_depth = 0;  // the latter is 0 outside them
  bool in_geometry = false, just_opened = false;
  std::string_view last_string;
  for (std::size_t i = 0; i < feature.size(); ++i) {
    const char c = feature[i];
    if (static_cast<unsigned char>(c) <= ' ') continue;
    positions += just_opened && c != '[' && c != ']';
    just_opened = c == '[' && coordinates_depth > 0;
    if (c == '"') {
      const std::size_t first = ++i;
      while (i < feature.size() && feature[i] != '"') i += feature[i] == '\\' ? 2 : 1;
      last_string = feature.substr(first, i - first);
    } else if (c == ':') {
      if (depth == 1) in_geometry = same_name(last_string, "geometry");
      if (in_geometry && coordinates_depth == 0 && same_name(last_string, "coordinates"))
        coordinates_depth = depth;
    } else {
      if (depth == coordinates_depth && (c == ',' || c == '}')) coordinates_depth = 0;
      depth += (c == '[' || c == '{') - (c == ']' || c == '}');
    }
  }
  return positions;
}

}  // namespace overlace::driver
