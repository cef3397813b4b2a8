// A small GeoJSON text from which GDAL infers the same name, CRS, geometry type and fields as from a whole
// file. So GDAL's rules for these, which change with its versions, are not written again here.
#pragma once
#include <optional>
#include <string>
#include <vector>

#include "overlace/internal/parallel.hpp"

namespace overlace::driver {

struct StandIn {
  // An example's own id, if it is a number from 0 up, is at least this.
  static constexpr std::int64_t example_id = 2'000'000'000;

  std::string text;
  std::vector<std::string> examples;  // its features
  // Of the whole file.
  std::size_t features = 0;
  std::optional<std::string> damage;
  bool is_collection = false;
};

// Throws Failure if the file cannot be read. `separator` is as for a GeoJsonParser.
StandIn make_stand_in(const std::string& path, const std::string& separator, detail::Workers& workers);

}  // namespace overlace::driver
