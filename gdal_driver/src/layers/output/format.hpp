// What each output format needs so that nothing is lost in it.
#pragma once
#include "layers/handles.hpp"
#include "layers/writer.hpp"

namespace overlace::driver {

struct Format {
  GDALDriverH driver = nullptr;
  std::string name;
  // The user's -dsco and -lco, and our defaults.
  CPLStringList dataset_options, layer_options;
  // Names that fields cannot have, and their most bytes, or 0.
  std::vector<std::string> reserved_names;
  std::size_t name_bytes = 0;
  std::size_t text_bytes = 0;    // the most of a value, or 0
  std::size_t most_columns = 0;  // with those for the id and the geometry, or 0
  // Extensions of the files that belong to an output without GDAL always writing them.
  std::vector<std::string> companions;

  bool exact_coordinates = false;
  bool mixes_single_and_multi = false;  // in a layer of one type
  bool holds_any_geometry = false;      // whatever the layer's type
  bool file_per_layer = false;          // so that a folder is a dataset
  bool has_transactions = false;
  bool keeps_zones = true;  // of times
  bool keeps_ids = false;   // of features, rather than numbering the rows

  bool is(std::string_view driver_name) const { return name == driver_name; }
  bool is_shapefile() const { return is("ESRI Shapefile"); }
  bool is_json() const { return is("GeoJSON") || is("GeoJSONSeq"); }
  // The name that a database gives a table or a column, which -lco LAUNDER=YES changes.
  std::string laundered(const std::string& given) const;
};

Format describe_format(GDALDriverH driver, const WriteOptions& options);
// From -f, a connection string's prefix or the extension. Throws UsageError.
Format choose_format(const std::string& path, const WriteOptions& options);
bool is_connection_string(const std::string& path, GDALDriverH driver);

}  // namespace overlace::driver
