// From a name to the feed that suits it.
#include <fmt/core.h>
#include <ogr_spatialref.h>

#include <algorithm>
#include <numeric>

#include "layers/crs.hpp"
#include "layers/fields.hpp"
#include "layers/input/confined.hpp"
#include "layers/input/encoding.hpp"
#include "layers/input/feed.hpp"
#include "layers/parse/text.hpp"

namespace overlace::driver {
namespace {

bool is_one_of(const std::string& word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

bool needs_decoding(std::string_view start) {
  return is_wide_text(start) || (!is_utf8(start) && !is_cut_utf8(start));
}

// The extension that tells the format: csv for roads.csv.gz.
std::string format_extension(const std::string& path) {
  return extension_of(extension_of(path) == "gz" ? path.substr(0, path.size() - 3) : path);
}

// The datasets in a folder or an archive, relative to it: its Shapefiles, or else other map files.
std::vector<std::string> datasets_in(const std::string& folder, bool is_archive) {
  const CPLStringList entries(is_archive ? VSIReadDirRecursive(folder.c_str()) : VSIReadDir(folder.c_str()));
  std::vector<std::string> shapefiles, others;
  for (int i = 0; i < entries.size(); ++i) {
    std::string entry = entries[i];
    if (entry.ends_with('/')) entry.pop_back();
    if (CPLGetFilename(entry.c_str())[0] == '.') continue;  // macOS adds ._roads.shp
    const std::string extension = extension_of(entry);
    if (extension == "shp") shapefiles.push_back(entry);
    if (is_archive && is_one_of(extension, {"gpkg", "gdb", "geojson", "fgb", "csv", "tab", "gml", "kml"}))
      others.push_back(entry);
  }
  std::sort(shapefiles.begin(), shapefiles.end());
  return !shapefiles.empty() || others.size() != 1 ? shapefiles : others;
}

// Looks into archives and folders. Where the layer's name chose a file, it is taken out of `input`.
std::string locate_dataset(Input& input) {
  std::string path = input.name;
  const std::string extension = extension_of(path);
  const bool is_archive =
      is_one_of(extension, {"zip", "shz"}) && !path.starts_with("/vsizip") && path_exists(path);
  if (extension == "gz" && !path.starts_with("/vsi") && path_exists(path)) return "/vsigzip/" + path;
  if (is_archive) path = "/vsizip/{" + path + "}";
  if (!is_archive && (path.starts_with("/vsistdin") || !is_folder(path))) return path;

  const std::vector<std::string> datasets = datasets_in(path, path.starts_with("/vsizip"));
  if (datasets.empty()) return path;
  if (extension_of(datasets[0]) != "shp") return path + "/" + datasets[0];
  std::vector<std::string> names;
  names.reserve(datasets.size());
  for (const std::string& dataset : datasets) names.emplace_back(CPLGetBasename(dataset.c_str()));
  const std::vector<std::string> stems = names;
  for (std::size_t i = 0; i < names.size(); ++i)
    if (std::count(stems.begin(), stems.end(), stems[i]) > 1) names[i] = datasets[i];
  const std::size_t chosen = choose_layer(names, input);
  input.layer_name.clear();
  input.layer_index.reset();
  return path + "/" + datasets[chosen];
}

OGRLayerH find_layer(GDALDatasetH dataset, const Input& input, Notes& notes) {
  const GdalErrors errors(&notes, input.name);
  // Databases answer to names that they do not list, such as schema.table.
  if (!input.layer_name.empty())
    if (OGRLayerH layer = GDALDatasetGetLayerByName(dataset, input.layer_name.c_str())) return layer;
  std::vector<OGRLayerH> layers;
  std::vector<std::string> names;
  for (int i = 0, count = GDALDatasetGetLayerCount(dataset); i < count; ++i) {
    OGRLayerH layer = GDALDatasetGetLayer(dataset, i);
    if (!layer || (!input.layer_index && OGR_L_GetGeomType(layer) == wkbNone)) continue;
    layers.push_back(layer);
    names.emplace_back(OGR_L_GetName(layer));
  }
  return layers[choose_layer(names, input)];
}

// GDAL's own CSV reader serves those who steer it, with open options or a file of column types.
bool leave_csv_to_gdal(const std::string& path, const ReadOptions& options) {
  if (!options.csv_columns.empty()) return false;
  if (!options.open_options.empty()) return true;
  const auto types = companion_file(path, "csvt");
  if (!types) return false;
  const std::string declared = lower_case(read_file(*types) + read_file(path, 4));
  return declared.find("wkt") != std::string::npos || declared.find("coordx") != std::string::npos;
}

}  // namespace

DatasetPtr open_dataset(const std::string& path, const Input& input, const ReadOptions& options, Notes& notes,
                        std::span<const std::string> defaults) {
  GdalErrors errors(&notes, input.name);
  constexpr unsigned flags = GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR;
  const CPLStringList open_options = option_list(options.open_options, defaults);
  DatasetPtr dataset(input.confined ? open_confined(path, flags, open_options)
                                    : GDALOpenEx(path.c_str(), flags, nullptr, open_options.List(), nullptr));
  if (!dataset) {
    std::string cause = errors.take();
    if (cause.starts_with(path + ": ")) cause.erase(0, path.size() + 2);
    throw Failure(cannot_open(input.name, cause));
  }
  // These come again with their features, which can then be named.
  if (driver_name(dataset.get()) == "GeoJSON") return dataset;
  if (errors.failed() && !options.skip_failures)
    throw Failure(fmt::format("{}: {} (-skipfailures reads what can be read)", input.name, errors.take()));
  if (errors.failed()) notes.warn(input.name + ": " + errors.take());
  return dataset;
}

std::size_t choose_layer(std::span<const std::string> names, const Input& input) {
  const std::string name = redact(input.name);
  if (names.empty()) throw Failure(name + " has no layer with geometry");
  if (!input.layer_name.empty()) {
    if (const auto found = find_name(names, input.layer_name)) return *found;
    throw UsageError(
        fmt::format("{} has no layer \"{}\"; its layers are {}", name, input.layer_name, list_names(names)));
  }
  if (input.layer_index.value_or(0) >= names.size())
    throw UsageError(
        fmt::format("{} has no layer {}; its layers are {}", name, *input.layer_index, list_names(names)));
  if (input.layer_index || names.size() == 1) return input.layer_index.value_or(0);
  throw UsageError(
      fmt::format("{} has {} layers: {}; choose with -input_lyr, -method_lyr or '{}|layername={}'", name,
                  names.size(), list_names(names), name, names[0]));
}

void describe_layer(OGRLayerH layer, const Input& input, Source& header) {
  header.name = redact(input.name);
  header.layer_name = OGR_L_GetName(layer);
  header.declared_type = OGR_GT_GetLinear(OGR_L_GetGeomType(layer));
  if (header.declared_type == wkbNone)
    throw Failure(fmt::format("{}: layer {} has no geometry", header.name, header.layer_name));
  header.crs = copy_crs(OGRSpatialReference::FromHandle(OGR_L_GetSpatialRef(layer)));
  header.fields = fields_of(layer);
}

std::vector<int> select_fields(const Input& input, Source& header) {
  std::vector<int> positions(input.fields ? 0 : header.fields.size());
  std::iota(positions.begin(), positions.end(), 0);
  if (!input.fields) return positions;
  std::vector<Field> fields;
  for (const std::string& name : *input.fields) {
    const auto position = static_cast<int>(find_field(header, name));
    if (std::count(positions.begin(), positions.end(), position)) continue;
    positions.push_back(position);
    fields.push_back(header.fields[position]);
  }
  header.fields = std::move(fields);
  return positions;
}

void refuse_filter(const Input& input, std::string_view cause) {
  throw UsageError(fmt::format("{}: cannot filter by {}: {}", input.name, input.where, cause));
}

std::unique_ptr<Feed> open_feed(const Input& given, const ReadOptions& options, Notes& notes) {
  if (given.table) return table_feed(given);
  if (given.open_layer) return ogr_feed({.layer = reinterpret_cast<OGRLayerH>(given.open_layer)}, given);

  const DefaultConfig any_size("OGR_GEOJSON_MAX_OBJ_SIZE", "0");
  const DefaultConfig no_side_file("CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO");
  Input input = given;
  OpenLayer opened;
  {
    const GdalErrors errors;
    opened.path = locate_dataset(input);
  }
  const std::string extension = format_extension(opened.path);
  const bool is_csv = is_one_of(extension, {"csv", "tsv", "psv", "txt"}) && path_exists(opened.path);
  const bool is_json =
      is_one_of(extension, {"geojson", "json", "geojsonl", "geojsons"}) && path_exists(opened.path);
  if (is_one_of(extension, {"shp", "shx", "dbf"}))
    if (const auto shapes = companion_file(opened.path, "shp"))
      return shapefile_feed(*shapes, input, options, notes);
  if (is_csv && !leave_csv_to_gdal(opened.path, options)) return csv_feed(opened.path, input, options, notes);

  std::string path = opened.path;
  if ((is_csv || is_json) && (!options.encoding.empty() || needs_decoding(read_file(path, 1 << 16)))) {
    opened.scratch = std::make_unique<ScratchFolder>();
    path = opened.scratch->add(CPLGetFilename(path.c_str()),
                               read_text(path, input.name, options.encoding, notes));
  }
  std::vector<std::string> defaults;
  if (is_csv) defaults = {"@AUTODETECT_TYPE=YES", "@AUTODETECT_SIZE_LIMIT=0"};
  if (is_json) defaults = {"@NATIVE_DATA=YES"};
  if (is_one_of(extension, {"gml", "xml"})) defaults = {"@WRITE_GFS=NO"};
  opened.dataset = open_dataset(path, input, options, notes, defaults);
  opened.layer = find_layer(opened.dataset.get(), input, notes);

  const GdalErrors errors(&notes, input.name);
  if (OGR_FD_GetGeomFieldCount(OGR_L_GetLayerDefn(opened.layer)) > 1)
    notes.warn(fmt::format("{} has several geometry columns; only the first, {}, is read", input.name,
                           OGR_L_GetGeometryColumn(opened.layer)));
  if (auto direct = geopackage_feed(opened, input)) return direct;
  auto feed = ogr_feed(std::move(opened), input);
  feed->takes_encoding = is_csv || is_json;
  return feed;
}

}  // namespace overlace::driver
