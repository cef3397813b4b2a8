// From a name to the feed that suits it.
#include <ogr_spatialref.h>

#include <algorithm>
#include <numeric>

#include "layers/bundle.hpp"
#include "layers/cells.hpp"
#include "layers/crs.hpp"
#include "layers/input/archives.hpp"
#include "layers/input/confined.hpp"
#include "layers/input/encoding.hpp"
#include "layers/input/feed.hpp"
#include "layers/input/offline.hpp"
#include "layers/input/truncation.hpp"
#include "options/common_options.hpp"
#include "text/unicode.hpp"

namespace overlace::driver {
namespace {

bool needs_decoding(std::string_view start) {
  return is_wide_text(start) || (!is_utf8(start) && !is_cut_utf8(start));
}

// The extension that tells the format: csv for roads.csv.gz.
std::string format_extension(const std::string& path) {
  return extension_of(extension_of(path) == "gz" ? path.substr(0, path.size() - 3) : path);
}

bool is_json_extension(const std::string& extension) {
  return is_one_of(extension, {"geojson", "json", "geojsonl", "geojsons", "jsonl", "ndjson"});
}

// GDAL's own CSV reader serves those who steer it, with open options or a file of column types.
bool leave_csv_to_gdal(const std::string& path, const ReadOptions& options) {
  if (!options.csv_columns.empty()) return false;
  // -oo is for all inputs, so an option may be meant for another.
  const char* known = GDALGetMetadataItem(GDALGetDriverByName("CSV"), GDAL_DMD_OPENOPTIONLIST, nullptr);
  for (const std::string& option : options.open_options)
    if (CPLString(known ? known : "").ifind("name='" + option.substr(0, option.find('=')) + "'") !=
        std::string::npos)
      return true;
  const auto types = companion_file(path, "csvt");
  if (!types) return false;
  const std::string declared = lower_case(read_file(*types) + read_file(path, 4));
  return declared.find("wkt") != std::string::npos || declared.find("coordx") != std::string::npos;
}

// From then on, the layer's path is that of a file in memory with these bytes.
void hold_in_memory(OpenLayer& opened, std::string_view bytes) {
  const std::string name = CPLGetFilename(opened.path.c_str());
  auto scratch = std::make_unique<ScratchFolder>();
  opened.path = scratch->add(name.empty() ? "stdin" : name, bytes);
  opened.scratch = std::move(scratch);
}

bool is_raster(const std::string& path) {
  GDALDriverH driver = GDALIdentifyDriverEx(path.c_str(), GDAL_OF_RASTER, nullptr, nullptr);
  if (!driver || !has_capability(driver, GDAL_DCAP_VECTOR)) return driver != nullptr;
  const char* const only[] = {GDALGetDriverShortName(driver), nullptr};
  return DatasetPtr(GDALOpenEx(path.c_str(), GDAL_OF_RASTER, only, nullptr, nullptr)) != nullptr;
}

// What a file is instead of a map, where that is plain.
std::optional<std::string> other_content(const std::string& path, const Input& input) {
  const GdalErrors errors;
  if (!path_exists(path) || is_folder(path) || !FilePtr(VSIFOpenL(path.c_str(), "rb"))) return {};
  const std::string start = lower_case(trim(read_file(path, 256)));
  if (start.empty() && file_size(path) <= 256) return "it is empty";
  if (start.starts_with("<!doctype html") || start.starts_with("<html"))
    return "it is a web page, as a failed download leaves";
  if (start.starts_with("version https://git-lfs"))
    return "it is a Git LFS pointer; git lfs pull fetches the data";
  if (is_json_extension(format_extension(path)) && !start.starts_with("\xEF\xBB\xBF")) {
    if (start.starts_with('['))
      return "it is a JSON array; GeoJSON has its features in a FeatureCollection, or one on each line";
    if (!start.empty() && !start.starts_with('{') && !start.starts_with('\x1E'))
      return "it has other text before its JSON; GeoJSON starts with a brace";
  }
  if (!input.confined && is_raster(path))
    return "it is a raster, and only vector layers can be read; gdal_polygonize makes one of it";
  return {};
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
    // A colon after more than a drive's letter starts a connection string or a URL.
    if (path_exists(path) ? cause.find("not recognized") != std::string::npos
                          : path.find(':', 2) != std::string::npos) {
      cause.erase(cause.find_last_not_of('.') + 1);
      cause += lack_of_formats();
    }
    throw cannot_open(input.name, other_content(path, input).value_or(cause));
  }
  if (!errors.failed()) return dataset;
  const std::string cause = errors.take();
  // A local file can do without the schema or CRS that it names on a server.
  const bool is_unfetched = is_local_file(path) && (cause.find("ALLOW_NETWORK_ACCESS") != std::string::npos ||
                                                    cause.starts_with("Cannot open file '/vsicurl"));
  if (!is_unfetched && !options.skip_failures)
    throw Failure(code::cannot_read, "{input}: {cause} ({option} reads what can be read)", input.name, cause,
                  option::skip_failures);
  notes.warn(code::ambiguous_input, "{input}: {cause}", input.name, cause);
  return dataset;
}

std::size_t choose_layer(std::span<const std::string> names, const Input& input) {
  const std::string name = redact(input.name);
  if (names.empty()) throw Failure(code::unknown_layer, "{input} has no layer with geometry", name);
  if (!input.layer_name.empty()) {
    if (const auto found = find_name(names, input.layer_name)) return *found;
    throw UsageError(code::unknown_layer, "{input} has no layer \"{layer}\"; its layers are {choices}", name,
                     input.layer_name, list_names(names));
  }
  if (input.layer_index.value_or(0) >= names.size())
    throw UsageError(code::unknown_layer, "{input} has no layer {layer}; its layers are {choices}", name,
                     *input.layer_index, list_names(names));
  if (input.layer_index || names.size() == 1) return input.layer_index.value_or(0);
  throw UsageError(
      code::bad_option_value,
      "{input} has {count} layers: {choices}; choose with {option}, {other} or '{input}|layername={names}'",
      name, names.size(), list_names(names), option::input_layer, option::method_layer, name, names[0]);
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
    if (!layer || (!input.layer_index && stored_type(layer) == wkbNone)) continue;
    layers.push_back(layer);
    names.emplace_back(OGR_L_GetName(layer));
  }
  return layers[choose_layer(names, input)];
}

void describe_layer(OGRLayerH layer, const Input& input, Table& header) {
  header.name = redact(input.name);
  header.layer_name = OGR_L_GetName(layer);
  const OGRwkbGeometryType type = stored_type(layer), flat = wkbFlatten(type);
  header.declared_type = geometry_type_of(type);
  // The faces of a surface are read as polygons.
  if (flat == wkbTriangle || flat == wkbTIN || flat == wkbPolyhedralSurface)
    header.declared_type.value().flat = flat == wkbTriangle ? WkbType::polygon : WkbType::multi_polygon;
  if (!header.declared_type)
    throw Failure(code::cannot_read, "{input}: layer {layer} has no geometry", header.name,
                  header.layer_name);
  header.crs = layer_crs(OGRSpatialReference::FromHandle(OGR_L_GetSpatialRef(layer)));
  header.fields = fields_of(layer);
}

std::vector<int> Feed::select_fields(const Input& input) {
  all_fields = header.fields;
  std::vector<int> positions(input.fields ? 0 : header.fields.size());
  std::iota(positions.begin(), positions.end(), 0);
  if (!input.fields) return positions;
  std::vector<Field> fields;
  for (const std::string& name : *input.fields) {
    const auto is_named = [&](const Field& field) { return same_name(field.name, name); };
    if (input.may_lack_fields && std::ranges::none_of(all_fields, is_named)) continue;
    const auto position = static_cast<int>(find_field(header, name));
    if (std::count(positions.begin(), positions.end(), position)) continue;
    positions.push_back(position);
    fields.push_back(header.fields[position]);
  }
  header.fields = std::move(fields);
  return positions;
}

void refuse_filter(const Input& input, std::string_view cause) {
  throw UsageError(code::bad_filter, "{input}: cannot filter by {where}: {cause}", input.name, input.where,
                   cause);
}

std::unique_ptr<Feed> open_feed(const Input& given, const ReadOptions& options, Notes& notes) {
  if (given.table) return table_feed(given);
  if (given.open_layer) return ogr_feed({.layer = reinterpret_cast<OGRLayerH>(given.open_layer)}, given);

  const DefaultConfig any_size("OGR_GEOJSON_MAX_OBJ_SIZE", "0");
  const DefaultConfig no_side_file("CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO");
  Input input = given;
  const bool said_csv = same_name(input.name.substr(0, 4), "CSV:");
  if (said_csv) input.name.erase(0, 4);
  OpenLayer opened;
  {
    const GdalErrors errors;
    opened.path = locate_dataset(input);
  }
  if (is_pipe(opened.path)) hold_in_memory(opened, read_file(opened.path));
  opened.offline = stays_offline(opened.path, input, options);
  // Also for a file that says where its layers are, which may be GML.
  std::optional<DefaultConfig> no_schema;
  if (is_local_file(opened.path)) no_schema.emplace("GML_DOWNLOAD_WFS_SCHEMA", "NO");
  const Offline offline(opened.offline, input.name, notes);
  const std::string extension = said_csv ? "csv" : format_extension(opened.path);
  const bool is_csv = is_one_of(extension, {"csv", "tsv", "psv", "txt"}) && path_exists(opened.path);
  const bool is_json = is_json_extension(extension) && path_exists(opened.path);
  if (is_one_of(extension, {"shp", "shx", "dbf"}))
    if (const auto shapes =
            extension == "shp" && path_exists(opened.path) ? opened.path : companion_file(opened.path, "shp"))
      return shapefile_feed(*shapes, input, options, notes);
  if (is_csv && !leave_csv_to_gdal(opened.path, options))
    return csv_feed(std::move(opened), input, options, notes);

  if ((is_csv || is_json) && (!options.encoding.empty() || needs_decoding(read_file(opened.path, 1 << 16))))
    hold_in_memory(opened, TextFile(opened.path, input.name, options.encoding, notes).start());
  if (auto direct = is_csv ? nullptr : geojson_feed(opened, input, options, notes)) {
    // GDAL takes WGS 84 in place of a CRS that it could not fetch.
    if (offline.refused()) direct->header.crs = nullptr;
    return direct;
  }
  std::vector<std::string> defaults;
  if (is_csv) defaults = {"@AUTODETECT_TYPE=YES", "@AUTODETECT_SIZE_LIMIT=0"};
  if (is_one_of(extension, {"gml", "xml"})) defaults = {"@WRITE_GFS=NO"};
  opened.dataset = open_dataset((said_csv ? "CSV:" : "") + opened.path, input, options, notes, defaults);
  opened.layer = find_layer(opened.dataset.get(), input, notes);
  check_truncation(opened, input, options, notes);
  // Without libkml, GDAL passes over a placemark's fields in silence.
  if (driver_name(opened.dataset.get()) == "KML" && !input.fields &&
      read_file(opened.path).find("ExtendedData>") != std::string::npos)
    throw Failure(code::cannot_read,
                  "{input} has fields that this GDAL cannot read, as it lacks libkml; convert the file, or "
                  "choose Name, Description or NONE with {option} or {other}",
                  input.name, option::input_fields, option::method_fields);
  const bool lacks_crs = offline.refused() && driver_name(opened.dataset.get()) == "GeoJSON";

  const GdalErrors errors(&notes, input.name);
  if (OGR_FD_GetGeomFieldCount(OGR_L_GetLayerDefn(opened.layer)) > 1)
    notes.warn(code::ambiguous_input,
               "{input} has several geometry columns; only the first, {layer}, is read", input.name,
               OGR_L_GetGeometryColumn(opened.layer));
  if (auto direct = geopackage_feed(opened, input)) return direct;
  auto feed = ogr_feed(std::move(opened), input);
  feed->takes_encoding = is_csv || is_json;
  if (lacks_crs) feed->header.crs = nullptr;
  return feed;
}

}  // namespace overlace::driver
