#include "layers/output/destination.hpp"

#include <fmt/core.h>

#include <cstring>

#include "layers/crs.hpp"
#include "layers/native_files.hpp"
#include "layers/output/layer_sink.hpp"
#include "layers/staging.hpp"
#include "options/common_options.hpp"

namespace overlace::driver {

namespace {

// GDAL writes a .shp.zip and a .kmz itself.
Packing packing_of(const std::string& path) {
  if (is_folder(path) || lower_case(path).ends_with(".shp.zip")) return Packing::none;
  const std::string extension = extension_of(path);
  return extension == "gz" ? Packing::gzip : extension == "zip" ? Packing::zip : Packing::none;
}

}  // namespace

Destination::Destination(const std::string& output, WriteOptions given) : options(std::move(given)) {
  register_gdal();
  const LayerAddress address = parse_address(output);
  path = address.dataset;
  if (!path.starts_with("/vsistdout")) path = joinable_path(path);
  if (path.empty()) throw UsageError(code::bad_option_value, "the output's name is empty");
  refuse_reserved_name(path);
  if (path.starts_with("/vsigzip/") && extension_of(path) == "gz") path.erase(0, std::strlen("/vsigzip/"));
  packing = packing_of(path);
  const std::string plain = packing == Packing::none ? path : path.substr(0, path.rfind('.'));
  format = choose_format(plain, options);
  plain_name = CPLGetFilename(plain.c_str());
  if (plain_name.empty()) plain_name = "result";
  if (is_connection_string(path, format.driver)) packing = Packing::none;
  if (packing == Packing::none && (format.is_json() || format.is("FlatGeobuf")) && !can_be_staged(path))
    packing = Packing::stream;
  const CPLStringList extensions(
      CSLTokenizeString(GDALGetMetadataItem(format.driver, GDAL_DMD_EXTENSIONS, nullptr)));
  if (extension_of(plain_name).empty() && extensions.size() > 0) (plain_name += '.') += extensions[0];
  if (packing == Packing::gzip && is_one_of(format.name, {"ESRI Shapefile", "MapInfo File", "OpenFileGDB"}))
    throw UsageError(code::bad_option_value,
                     "{path} would hold one file, but this format has several; use .zip", redact(path));
  output_type(wkbUnknown, options);
  if (format.is("MapInfo File") && extension_of(plain) == "tab")
    format.companions = {"dat", "map", "id", "ind"};

  std::string& layer = options.layer_name;
  if (layer.empty()) layer = address.layer;
  names_layer = !layer.empty();
  if (layer.empty() && !is_connection_string(path, format.driver)) {
    layer = CPLGetBasename(plain.c_str());
    if (lower_case(path).ends_with(".shp.zip")) layer.resize(layer.size() - 4);
  }
  if (layer.empty()) layer = "result";
  if (format.file_per_layer && layer.find_first_of("/\\") != std::string::npos)
    throw UsageError(
        code::bad_option_value,
        "the layer's name, {layer}, is also a file's name in this format, so it cannot have a slash", layer);
  if (format.file_per_layer && is_folder(path)) folder = path;
  if (!folder.empty())
    path += fmt::format("/{}.{}", layer, format.is_shapefile() ? "shp" : format.is("CSV") ? "csv" : "fgb");
  name = redact(path);
}

DatasetPtr Destination::open(const std::string& at, bool update) const {
  const DefaultConfig any_size("OGR_GEOJSON_MAX_OBJ_SIZE", "0");
  const DefaultConfig no_side_file("CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO");
  const char* const drivers[] = {format.name.c_str(), nullptr};
  // Where a database lists only the tables with geometry, one without could be overlooked.
  const char* const all_tables[] = {"@LIST_ALL_TABLES=YES", nullptr};
  // Without the prefix, a sequence of one feature is not taken for a sequence.
  const std::string source = format.is("GeoJSONSeq") ? "GeoJSONSeq:" + at : at;
  return DatasetPtr(GDALOpenEx(source.c_str(),
                               GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR | (update ? GDAL_OF_UPDATE : 0),
                               drivers, format.is("PostgreSQL") ? all_tables : nullptr, nullptr));
}

std::vector<std::string> Destination::companions() const {
  std::vector<std::string> files;
  const std::string own = extension_of(path);
  if (!driver_lists(format.driver, GDAL_DMD_EXTENSIONS, own) || own == "shz") return files;
  for (const std::string& extension : format.companions)
    if (const auto file = companion_file(path, extension)) files.push_back(*file);
  // An earlier CSV's .prj would give the new rows its CRS. Other formats may share the file.
  const auto is_beside = [&](const char* extension) { return companion_file(path, extension).has_value(); };
  if (format.is("CSV") && path_exists(path) &&
      std::ranges::none_of(std::array{"shp", "asc", "bil", "flt", "dxf", "tif"}, is_beside))
    if (const auto file = companion_file(path, "prj")) files.push_back(*file);
  return files;
}

Destination::Way Destination::choose_way() const {
  GdalErrors errors;
  const bool is_server = is_connection_string(path, format.driver);
  if (!is_server) {
    if (!can_be_staged(path) && !path.starts_with("/vsi")) return Way::create;
    if (format.is_shapefile() && extension_of(path) != "shp" && !companions().empty() &&
        companion_file(path, "shp"))
      throw Failure(code::cannot_write,
                    "{output} is part of a Shapefile; name its .shp file, or another output", name);
    // A Shapefile is several files, and one without geometry is only its .dbf.
    const bool exists = path_exists(path) || (format.is_shapefile() && !companions().empty());
    if (!exists || path.starts_with("/vsistdout")) return Way::create;
    if (path_exists(path) && !is_folder(path) && file_size(path) == 0) return Way::replace;
  }
  const bool in_database = is_server || format.has_transactions;
  const bool holds_several = is_server || has_capability(format.driver, GDAL_DCAP_MULTIPLE_VECTOR_LAYERS) ||
                             lower_case(path).ends_with(".shp.zip");
  const DatasetPtr dataset = holds_several || options.append ? open(path, in_database) : nullptr;
  // A database that cannot be opened just now may still hold other layers.
  if (!dataset && (is_server || is_folder(path) || (in_database && read_file(path, 15) == "SQLite format 3")))
    throw cannot_open(path, errors.take("it is a folder"));
  if (dataset && (in_database || (format.is("OpenFileGDB") && can_be_staged(path)))) {
    check_layer_is_free(dataset.get(), name, format, options);
    if (!in_database) return Way::copy;
    return is_server || path.starts_with("/vsi") ? Way::transaction : Way::database_copy;
  }
  if (dataset && options.append && !options.overwrite && can_be_staged(path)) {
    if (is_one_of(format.name, {"GML", "KML", "GPX", "DXF"}) || extension_of(path) == "mif")
      throw Failure(code::append_mismatch,
                    "cannot append to {output}: GDAL writes this format only anew; use one such as .gpkg",
                    name);
    OGRLayerH layer = GDALDatasetGetLayer(dataset.get(), 0);
    const bool has_wkt = format.is("CSV") && layer && format.layer_options.FindName("GEOMETRY") < 0 &&
                         OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(layer), "WKT") >= 0;
    return format.is_json() || has_wkt ? Way::splice : Way::copy;
  }
  if (dataset && GDALDatasetGetLayerCount(dataset.get()) > 1)
    throw Failure(code::cannot_write,
                  "{output} has several layers, and {format} cannot change just one; name another output",
                  name, format.name);
  if (!options.overwrite)
    throw Failure(code::output_exists, "{output} already exists; {option} replaces it", name,
                  option::overwrite);
  return Way::replace;
}

void Destination::warn_if_unnamed(Way way, Notes& notes) const {
  if (names_layer) return;
  const GdalErrors errors;
  const bool is_new_in_folder = way == Way::create && !folder.empty();
  if (!is_new_in_folder && way != Way::transaction && way != Way::database_copy && way != Way::copy) return;
  const DatasetPtr dataset = open(is_new_in_folder ? folder : path, false);
  if (!dataset || (!is_new_in_folder && existing_layer(dataset.get(), options.layer_name, format))) return;
  if (GDALDatasetGetLayerCount(dataset.get()) == 0) return;
  notes.warn(code::format_limit,
             "{detail} is taken as the output, and gets a layer {layer} beside those that it has; if it is "
             "an input, name an output after it, and otherwise name the layer with {option}",
             is_new_in_folder ? folder : name, options.layer_name, option::layer_name);
}

}  // namespace overlace::driver
