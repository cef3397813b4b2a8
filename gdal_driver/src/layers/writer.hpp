// Writing results through GDAL. Everything here throws Failure, UsageError or Cancelled.
#pragma once
#include <optional>

#include "layers/reader.hpp"

class GDALDataset;

namespace overlace::driver {

struct WriteOptions {
  std::string format;                        // -f; by default from the extension
  std::string layer_name;                    // -nln; by default |layername=, or the file's stem
  std::string geometry_type;                 // -nlt
  std::vector<std::string> dataset_options;  // -dsco NAME=VALUE
  std::vector<std::string> layer_options;    // -lco NAME=VALUE
  bool overwrite = false;                    // -overwrite
  bool explode_collections = false;          // -explodecollections
  // Without `overwrite`, add the rows to the layer if it exists. Values go to the fields of the same
  // name, and those for which it has no field are left out with a warning.
  bool append = false;
  // A layer of a single type takes rows of several parts too, with a warning, as in GDAL.
  bool admits_multi = false;
};

// All sinks make field names unique and fit for the format, and note the renames. A Schema::type of
// polygon, line or point, single or multi, decides whether one-part rows are written as multi.

// Throws at once if the output cannot or may not be written, so call it before the work. Nothing is
// created until begin(). The output may be an input whose Reader is closed before finish().
// `notes` must outlive the sink.
std::unique_ptr<Sink> open_output(const std::string& path, const WriteOptions& options, Notes& notes);

// Adds a layer to the caller's dataset, named -nln or "result".
std::unique_ptr<Sink> open_output(GDALDataset& dataset, const WriteOptions& options, Notes& notes);

// The fields of the layer that the output names, if it exists.
std::optional<std::vector<Field>> existing_fields(const std::string& path, const WriteOptions& options);

}  // namespace overlace::driver
