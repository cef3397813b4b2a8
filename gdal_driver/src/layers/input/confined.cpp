#include "layers/input/confined.hpp"

#include "layers/gdal_errors.hpp"

namespace overlace::driver {

GDALDatasetH open_confined(const std::string& path, unsigned flags, CPLStringList options) {
  // Not among them: GPSBabel, which is a program; VRT and SQLite, whose files can name any other dataset
  // and hold statements; servers, whose connection strings can hold statements; and OSM, NAS and VFK, which
  // write files as they read.
  static const std::vector<std::string> readers = {
      "GPKG",       "ESRI Shapefile", "FlatGeobuf", "OpenFileGDB", "GeoJSON",
      "GeoJSONSeq", "TopoJSON",       "ESRIJSON",   "JSONFG",      "CSV",
      "GML",        "LIBKML",         "KML",        "GPX",         "GeoRSS",
      "JML",        "MapML",          "OGR_GMT",    "DXF",         "DGN",
      "S57",        "MapInfo File",   "Parquet",    "Arrow",       "OVERLACE"};
  const DefaultConfig no_other_datasets("OGR_SQLITE_STATIC_VIRTUAL_OGR", "NO");
  options.SetNameValue("@WRITE_GFS", "NO");
  GDALDatasetH dataset =
      GDALOpenEx(path.c_str(), flags, option_list(readers).List(), options.List(), nullptr);
  const bool is_connection = path.find(':') != std::string::npos;
  if (dataset || (CPLGetLastErrorNo() != CPLE_OpenFailed) || !(is_connection || path_exists(path)))
    return dataset;
  throw Failure(code::cannot_open, "cannot open {path}: {cause}; only these formats are read here: {choices}",
                path, CPLGetLastErrorMsg(), list_names(readers));
}

}  // namespace overlace::driver
