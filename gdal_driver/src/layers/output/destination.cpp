#include "layers/output/destination.hpp"

#include <fmt/core.h>

#include "layers/crs.hpp"
#include "layers/output/layer_sink.hpp"
#include "layers/staging.hpp"

namespace overlace::driver {

Destination::Destination(const std::string& output, WriteOptions given) : options(std::move(given)) {
  register_gdal();
  const LayerAddress address = parse_address(output);
  path = address.dataset;
  while (path.size() > 1 && path.ends_with('/') && !path.starts_with("/vsistdout")) path.pop_back();
  if (path.empty()) throw UsageError("the output's name is empty");
  format = choose_format(path, options);
  output_type(wkbUnknown, options);
  if (format.is("MapInfo File") && extension_of(path) == "tab")
    format.companions = {"dat", "map", "id", "ind"};

  std::string& layer = options.layer_name;
  if (layer.empty()) layer = address.layer;
  if (layer.empty() && !is_connection_string(path, format.driver)) {
    layer = CPLGetBasename(path.c_str());
    if (lower_case(path).ends_with(".shp.zip")) layer.resize(layer.size() - 4);
  }
  if (layer.empty()) layer = "result";
  if (format.file_per_layer && layer.find_first_of("/\\") != std::string::npos)
    throw UsageError(fmt::format(
        "the layer's name, {}, is also a file's name in this format, so it cannot have a slash", layer));
  if (format.file_per_layer && is_folder(path))
    path += fmt::format("/{}.{}", layer, format.is_shapefile() ? "shp" : format.is("CSV") ? "csv" : "fgb");
  name = redact(path);
}

DatasetPtr Destination::open(const std::string& at, bool update) const {
  const char* const drivers[] = {format.name.c_str(), nullptr};
  // Where a database lists only the tables with geometry, one without could be overlooked.
  const char* const all_tables[] = {"@LIST_ALL_TABLES=YES", nullptr};
  return DatasetPtr(GDALOpenEx(at.c_str(),
                               GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR | (update ? GDAL_OF_UPDATE : 0),
                               drivers, format.is("PostgreSQL") ? all_tables : nullptr, nullptr));
}

std::vector<std::string> Destination::companions() const {
  std::vector<std::string> files;
  const std::string own = extension_of(path);
  if (!driver_lists(format.driver, GDAL_DMD_EXTENSIONS, own) || own == "shz") return files;
  for (const std::string& extension : format.companions)
    if (const auto file = companion_file(path, extension)) files.push_back(*file);
  return files;
}

Destination::Way Destination::choose_way() const {
  GdalErrors errors;
  const bool is_server = is_connection_string(path, format.driver);
  if (!is_server) {
    if (!can_be_staged(path) && !path.starts_with("/vsi")) return Way::create;
    if (format.is_shapefile() && extension_of(path) != "shp" && !companions().empty() &&
        companion_file(path, "shp"))
      throw Failure(name + " is part of a Shapefile; name its .shp file, or another output");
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
    throw Failure(cannot_open(path, errors.take("it is a folder")));
  if (dataset && (in_database || (format.is("OpenFileGDB") && can_be_staged(path)))) {
    check_layer_is_free(dataset.get(), name, format, options);
    return in_database ? Way::transaction : Way::copy;
  }
  if (dataset && options.append && !options.overwrite && can_be_staged(path)) {
    if (is_one_of(format.name, {"GML", "KML", "GPX", "DXF"}) || extension_of(path) == "mif")
      throw Failure(
          fmt::format("cannot append to {}: GDAL writes this format only anew; use one such as .gpkg", name));
    return Way::copy;
  }
  if (dataset && GDALDatasetGetLayerCount(dataset.get()) > 1)
    throw Failure(fmt::format("{} has several layers, and {} cannot change just one; name another output",
                              name, format.name));
  if (!options.overwrite) throw Failure(name + " already exists; -overwrite replaces it");
  return Way::replace;
}

}  // namespace overlace::driver
