// A layer's features as its format gives them, before checks and reprojection.
#pragma once
#include "layers/handles.hpp"
#include "layers/reader.hpp"

namespace overlace::driver {

class Collector;

class Feed {
 public:
  virtual ~Feed() = default;

  // These two only where they are known without a pass over the file.
  virtual std::optional<Box> extent() { return {}; }
  virtual std::optional<std::size_t> count() { return {}; }
  virtual bool has_spatial_index() { return false; }
  // Gives the collector the features that pass the attribute filter: at least those that meet `window`.
  virtual void scan(const std::optional<Box>& window, Collector& collector) = 0;

  Table header;
  // Also those that the input does not ask for.
  std::vector<Field> all_fields;
  // A bound on its points that is near enough to reserve memory by, or 0.
  std::size_t expected_points = 0;
  // The format does not say which rings are holes.
  bool loose_rings = false;
  // --encoding applies, so text that is not UTF-8 is an error.
  bool takes_encoding = false;

 protected:
  // Leaves the header the fields that the input asks for, and returns where they were.
  std::vector<int> select_fields(const Input& input);
};

// The datasets and files under a layer.
struct OpenLayer {
  std::unique_ptr<ScratchFolder> scratch;
  DatasetPtr dataset;  // null for a caller's layer
  OGRLayerH layer = nullptr;
  std::string path;
  bool offline = false;  // see offline.hpp
};

// In what follows, `input` has its name split: `name` is the dataset, and the rest is in its place.
std::unique_ptr<Feed> open_feed(const Input& input, const ReadOptions& options, Notes& notes);
std::unique_ptr<Feed> ogr_feed(OpenLayer opened, const Input& input);
std::unique_ptr<Feed> table_feed(const Input& input);
// Null, and `opened` is untouched, unless it is a GeoPackage table that SQLite can be asked for.
std::unique_ptr<Feed> geopackage_feed(OpenLayer& opened, const Input& input);
// Likewise, unless it is a file of GeoJSON or a sequence of it.
std::unique_ptr<Feed> geojson_feed(OpenLayer& opened, const Input& input, const ReadOptions& options,
                                   Notes& notes);
std::unique_ptr<Feed> shapefile_feed(const std::string& path, const Input& input, const ReadOptions& options,
                                     Notes& notes);
std::unique_ptr<Feed> csv_feed(OpenLayer opened, const Input& input, const ReadOptions& options,
                               Notes& notes);

// Throws Failure. `defaults` are open options for which the user's -oo has no value.
DatasetPtr open_dataset(const std::string& path, const Input& input, const ReadOptions& options, Notes& notes,
                        std::span<const std::string> defaults = {});
// The position of the layer that the input names, or of the only one. Throws with the choices.
std::size_t choose_layer(std::span<const std::string> names, const Input& input);
OGRLayerH find_layer(GDALDatasetH dataset, const Input& input, Notes& notes);
// Fills in the header from a layer's own description, with all its fields.
void describe_layer(OGRLayerH layer, const Input& input, Table& header);
[[noreturn]] void refuse_filter(const Input& input, std::string_view cause);

}  // namespace overlace::driver
