#include "layers/parse/geojson_positions.hpp"

#include "layers/names.hpp"

namespace overlace::driver {

GeoJsonOutline outline_geojson(std::string_view feature) {
  GeoJsonOutline outline;
  long depth = 0, coordinates_depth = 0;  // the latter is 0 outside them
  bool in_geometry = false, just_opened = false;
  std::string_view last_string;
  for (std::size_t i = 0; i < feature.size(); ++i) {
    const char c = feature[i];
    if (static_cast<unsigned char>(c) <= ' ') continue;
    outline.positions += just_opened && c != '[' && c != ']';
    just_opened = c == '[' && coordinates_depth > 0;
    if (c == '"') {
      const std::size_t first = ++i;
      while (i < feature.size() && feature[i] != '"') i += feature[i] == '\\' ? 2 : 1;
      const std::string_view text = feature.substr(first, i - first);
      outline.is_feature |= depth == 1 && same_name(last_string, "type") && text == "Feature";
      last_string = text;
    } else if (c == ':') {
      if (depth == 1) in_geometry = same_name(last_string, "geometry");
      if (in_geometry && coordinates_depth == 0 && same_name(last_string, "coordinates"))
        coordinates_depth = depth;
    } else {
      if (depth == coordinates_depth && (c == ',' || c == '}')) coordinates_depth = 0;
      depth += (c == '[' || c == '{') - (c == ']' || c == '}');
    }
  }
  return outline;
}

}  // namespace overlace::driver
