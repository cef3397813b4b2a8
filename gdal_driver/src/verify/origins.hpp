// Where a job's features came from and where its rows went, in plain words, so that --verify can look there
// by itself.
#pragma once
#include <optional>
#include <string>
#include <vector>

#include "report/report.hpp"
#include "request/request.hpp"

namespace overlace::driver {

struct Origin {
  // As the user gave it, perhaps with |layername=, |layerid= or |subset=.
  std::string name;
  std::string layer_name = {}, where = {};
  // In place of the CRS that the layer declares.
  std::string crs = {};
  // Only the features near the other layers had to be read.
  bool partial = false;
};

struct Origins {
  // One for each source, or none if the caller brought open layers.
  std::vector<Origin> inputs = {};
  std::vector<std::string> open_options = {};
  std::optional<Box> spat = {};
  std::string assigned_crs = {}, encoding = {}, csv_geometry = {};
  Quantity curve_tolerance = {};
  // How far a reprojected edge may stray: a number and perhaps its unit, or "none".
  std::string densify = "1m";
  bool geodesic_edges = false;
  // Opening must neither write a file nor run a program.
  bool confined = false;
  std::vector<SkippedFeature> skipped = {};
};

struct WrittenLayer {
  // As the user gave it.
  std::string name;
  std::string layer_name = {};
  std::vector<std::string> layer_options = {};
  bool appends = false, explodes_collections = false;
};

// Call it once the inputs have been read.
Origins origins_of(const Request& request, std::span<const InputAccount> read, const Notes& notes);
WrittenLayer written_layer_of(const Request& request);

}  // namespace overlace::driver
