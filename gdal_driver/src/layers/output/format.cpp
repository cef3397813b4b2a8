#include "layers/output/format.hpp"

#include <algorithm>
#include "layers/bundle.hpp"
#include "options/common_options.hpp"

namespace overlace::driver {
namespace {

bool writes_layers(GDALDriverH driver) {
  return driver && has_capability(driver, GDAL_DCAP_VECTOR) && has_capability(driver, GDAL_DCAP_CREATE);
}

GDALDriverH guess_driver(const std::string& path) {
  const std::string extension = lower_case(path).ends_with(".shp.zip") ? "shp.zip" : extension_of(path);
  std::vector<GDALDriverH> drivers;
  // These go before others with the same extension: KML is exact where LIBKML rounds.
  for (const char* preferred : {"GeoJSON", "GML", "KML", "OpenFileGDB"})
    drivers.push_back(GDALGetDriverByName(preferred));
  for (int i = 0; i < GDALGetDriverCount(); ++i) drivers.push_back(GDALGetDriver(i));
  std::erase_if(drivers, [](GDALDriverH driver) { return !writes_layers(driver); });

  for (GDALDriverH driver : drivers)
    if (is_connection_string(path, driver)) return driver;
  for (GDALDriverH driver : drivers)
    if (!extension.empty() && driver_lists(driver, GDAL_DMD_EXTENSIONS, extension)) return driver;
  return is_folder(path) ? GDALGetDriverByName("ESRI Shapefile") : nullptr;
}

}  // namespace

std::string Format::laundered(const std::string& given) const {
  if (!(is("PostgreSQL") || is("SQLite")) || !layer_options.FetchBool("LAUNDER", false)) return given;
  std::string result = lower_case(given);
  std::ranges::replace_if(
      result, [](char c) { return c == '\'' || c == '-' || c == '#'; }, '_');
  return result;
}

bool is_connection_string(const std::string& path, GDALDriverH driver) {
  const char* prefix = GDALGetMetadataItem(driver, GDAL_DMD_CONNECTION_PREFIX, nullptr);
  if (prefix && STARTS_WITH_CI(path.c_str(), prefix)) return true;
  return EQUAL(GDALGetDriverShortName(driver), "PostgreSQL") && path.starts_with("postgresql://");
}

Format describe_format(GDALDriverH driver, const WriteOptions& options) {
  Format format{driver, driver ? GDALGetDriverShortName(driver) : ""};
  const CPLStringList given = option_list(options.layer_options);
  const auto reserve_columns = [&](const char* key, const char* geometry) {
    format.reserved_names = {given.FetchNameValueDef("FID", key),
                             given.FetchNameValueDef("GEOMETRY_NAME", geometry)};
  };
  std::vector<std::string> defaults, dataset_defaults;
  format.exact_coordinates = true;
  format.keeps_ids =
      !driver || format.is_json() || given.FindName("FID") >= 0 ||
      is_one_of(format.name, {"GPKG", "SQLite", "PostgreSQL", "PGDUMP", "OpenFileGDB", "FileGDB", "GML",
                              "JSONFG", "MySQL", "MSSQLSpatial", "OCI", "Memory", "MEM"});

  if (format.is("GPKG")) {
    reserve_columns("fid", "geom");
    format.most_columns = 2000;
    format.has_transactions = true;
    format.companions = {"gpkg-wal", "gpkg-shm", "gpkg-journal"};
  } else if (format.is("SQLite")) {
    reserve_columns("ogc_fid", "geometry");
    format.most_columns = 2000;
    format.has_transactions = true;
    defaults = {"LAUNDER=NO"};
  } else if (format.is("PostgreSQL") || format.is("PGDUMP")) {
    reserve_columns("ogc_fid", "wkb_geometry");
    for (const char* system : {"oid", "tableoid", "xmin", "xmax", "cmin", "cmax", "ctid", "the_geog"})
      format.reserved_names.emplace_back(system);
    format.name_bytes = 63;
    format.most_columns = 1600;
    format.has_transactions = format.is("PostgreSQL");
    defaults = {"LAUNDER=NO"};
  } else if (format.is_shapefile()) {
    format.name_bytes = 10;
    format.text_bytes = 254;
    format.mixes_single_and_multi = format.file_per_layer = true;
    format.companions = {"shp", "shx", "dbf", "prj", "qpj", "cpg", "qix", "sbn", "sbx", "idm", "ind"};
    defaults = {"ENCODING=UTF-8"};
  } else if (format.is_json()) {
    format.holds_any_geometry = true;
    const bool rounds =
        given.FindName("COORDINATE_PRECISION") >= 0 || given.FindName("SIGNIFICANT_FIGURES") >= 0;
    format.exact_coordinates = !rounds && !given.FetchBool("RFC7946", false);
    if (!rounds) defaults = {"SIGNIFICANT_FIGURES=20"};
    // Only a sequence rounds by default. Of a collection, GDAL 3.9 would declare a resolution of 10^1.
    if (!rounds && format.is("GeoJSONSeq")) defaults.emplace_back("COORDINATE_PRECISION=-1");
  } else if (format.is("CSV")) {
    format.holds_any_geometry = format.file_per_layer = true;
    format.companions = {"csvt"};
    // Real numbers go as text, which GDAL would otherwise put in quotes.
    defaults = {"STRING_QUOTING=IF_NEEDED"};
    if (given.FetchBool("CREATE_CSVT", false)) defaults = {"GEOMETRY=AS_WKT"};
    format.reserved_names = {given.FetchNameValueDef("GEOMETRY_NAME", "WKT")};
  } else if (format.is("FlatGeobuf")) {
    format.file_per_layer = true;
  } else if (format.is("GML") || format.is("KML")) {
    format.holds_any_geometry = true;
    format.reserved_names = {"gml_id", "geometryProperty"};
    if (format.is("GML")) format.companions = {"gfs"};
  } else if (format.is("Memory") || format.is("MEM")) {
    format.holds_any_geometry = true;
  } else {
    if (format.is("OpenFileGDB")) reserve_columns("OBJECTID", "SHAPE");
    if (format.is("GPX")) dataset_defaults = {"GPX_USE_EXTENSIONS=YES"};  // or most fields are refused
    if (format.is("MapInfo File")) format.text_bytes = 254;
    format.keeps_zones = !is_one_of(format.name, {"MapInfo File", "XLSX", "ODS", "netCDF"});
    format.mixes_single_and_multi = true;
    format.exact_coordinates = format.is("Parquet") || format.is("Arrow");
  }
  format.dataset_options = option_list(options.dataset_options, dataset_defaults);
  format.layer_options = option_list(options.layer_options, defaults);
  return format;
}

Format choose_format(const std::string& path, const WriteOptions& options) {
  GDALDriverH driver =
      options.format.empty() ? guess_driver(path) : GDALGetDriverByName(options.format.c_str());
  if (writes_layers(driver)) return describe_format(driver, options);
  if (!options.format.empty())
    throw UsageError(code::unknown_format, "{option} {format} is no format that GDAL writes layers in{hint}",
                     option::format, options.format,
                     *lack_of_formats() ? lack_of_formats() : "; ogrinfo --formats lists them");
  throw UsageError(code::unknown_format,
                   "cannot tell the format of {path} from its extension; use one such as .gpkg, .shp or "
                   ".geojson, or {option}{hint}",
                   redact(path), option::format, lack_of_formats());
}

}  // namespace overlace::driver
