#include "layers/input/archives.hpp"

#include <algorithm>

#include "layers/input/feed.hpp"

namespace overlace::driver {
namespace {

// Relative to the folder: its Shapefiles, or else its other maps, or else its tables.
std::vector<std::string> datasets_in(const std::string& folder, bool is_archive) {
  const CPLStringList entries(is_archive ? VSIReadDirRecursive(folder.c_str()) : VSIReadDir(folder.c_str()));
  std::vector<std::string> shapefiles, maps, tables;
  for (int i = 0; i < entries.size(); ++i) {
    std::string entry = entries[i];
    if (entry.ends_with('/')) entry.pop_back();
    if (CPLGetFilename(entry.c_str())[0] == '.') continue;  // macOS adds ._roads.shp
    const std::string extension = extension_of(entry);
    if (extension == "shp") shapefiles.push_back(entry);
    if (is_one_of(extension, {"gpkg", "gdb", "geojson", "fgb", "tab", "mif", "gml", "kml"}))
      maps.push_back(entry);
    if (extension == "csv") tables.push_back(entry);
  }
  std::vector<std::string>& found = !shapefiles.empty() ? shapefiles : !maps.empty() ? maps : tables;
  std::sort(found.begin(), found.end());
  return std::move(found);
}

// The path of an archive's contents, or "" for another file.
std::string inside_archive(const std::string& path) {
  const std::string extension = extension_of(path);
  // GDAL knows a geodatabase that was zipped without its folder only by this ending.
  if (lower_case(path).ends_with(".gdb.zip") && !path.starts_with("/vsi")) return "/vsizip/" + path;
  if (is_one_of(extension, {"zip", "shz"}) && !path.starts_with("/vsizip")) return "/vsizip/{" + path + "}";
  const bool is_tar = is_one_of(extension, {"tar", "tgz"}) || lower_case(path).ends_with(".tar.gz");
  return is_tar && !path.starts_with("/vsi") ? "/vsitar/" + path : "";
}

}  // namespace

std::string locate_dataset(Input& input) {
  const std::string inside = inside_archive(input.name);
  const bool is_archive = !inside.empty() && path_exists(input.name) && !is_folder(input.name);
  std::string path = is_archive ? inside : input.name;
  if (extension_of(path) == "gz" && !path.starts_with("/vsi") && path_exists(path)) return "/vsigzip/" + path;
  if (!is_archive && (path.starts_with("/vsistdin") || !is_folder(path))) return path;

  const std::vector<std::string> datasets =
      datasets_in(path, path.starts_with("/vsizip") || path.starts_with("/vsitar"));
  if (datasets.empty() && is_archive && CPLStringList(VSIReadDir(path.c_str())).empty())
    throw cannot_open(input.name, "the archive is empty, cut short or damaged");
  if (datasets.empty()) return path;
  const std::string extension = extension_of(datasets[0]);
  // These formats take a folder as one dataset, and a geodatabase has files called gdb.
  if (!is_archive && (is_one_of(extension, {"tab", "mif", "fgb"}) || extension_of(path) == "gdb"))
    return path;
  if (extension != "shp" && datasets.size() == 1) return path + "/" + datasets[0];
  if (extension != "shp" && extension != "csv")
    throw UsageError(code::bad_option_value,
                     "{input} holds {count} datasets: {choices}; name one, as in '{path}/{datasets}'",
                     input.name, datasets.size(), list_names(datasets), path, datasets[0]);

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

}  // namespace overlace::driver
