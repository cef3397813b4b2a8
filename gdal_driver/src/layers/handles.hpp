// Owners for GDAL's handles, and small helpers for its files, which may be local, zipped or remote.
#pragma once
#include <cpl_string.h>
#include <gdal.h>
#include <ogr_api.h>

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "layers/types.hpp"

namespace overlace::driver {

template <auto release>
struct ReleaseWith {
  template <class Handle>
  void operator()(Handle* handle) const {
    release(handle);
  }
};
using DatasetPtr = std::unique_ptr<void, ReleaseWith<GDALClose>>;
using FeaturePtr = std::unique_ptr<std::remove_pointer_t<OGRFeatureH>, ReleaseWith<OGR_F_Destroy>>;
using GeometryPtr = std::unique_ptr<std::remove_pointer_t<OGRGeometryH>, ReleaseWith<OGR_G_DestroyGeometry>>;
using FieldPtr = std::unique_ptr<std::remove_pointer_t<OGRFieldDefnH>, ReleaseWith<OGR_Fld_Destroy>>;
using FilePtr = std::unique_ptr<VSILFILE, ReleaseWith<VSIFCloseL>>;

// Sets one of GDAL's options for this thread and scope, unless the user has set it.
class DefaultConfig {
 public:
  DefaultConfig(const char* key, const char* value);
  ~DefaultConfig();
  DefaultConfig(const DefaultConfig&) = delete;
  DefaultConfig& operator=(const DefaultConfig&) = delete;

 private:
  const char* key_ = nullptr;
};

// A folder in memory.
class ScratchFolder {
 public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  // Returns the new file's path.
  std::string add(const std::string& name, std::string_view bytes) const;

 private:
  std::string path_;
};

// NAME=VALUE words, and the defaults for the names that they lack.
CPLStringList option_list(std::span<const std::string> given, std::span<const std::string> defaults = {});

// False if OVERLACE_DIRECT_FORMATS leaves all parsing and encoding of files to GDAL.
bool uses_direct_formats();
std::string driver_name(GDALDatasetH dataset);
// The first value of the answer, if there is one.
std::string run_sql(GDALDatasetH dataset, const std::string& sql);
bool has_capability(GDALDriverH driver, const char* capability);
// Whether a metadata item, a list of words, has this one.
bool driver_lists(GDALDriverH driver, const char* item, const std::string& word);
// Use these two in place of GDAL's C functions, which turn arcs into coarse chords once anything in the
// process has asked for that, as GeoPandas does when it reads a file.
OGRwkbGeometryType stored_type(OGRLayerH layer);
OGRGeometryH stored_shape(OGRFeatureH feature);
// Both leave out domains, which belong to a dataset: see domains.hpp.
std::vector<Field> fields_of(OGRLayerH layer);
FieldPtr field_definition(const Field& field);

bool path_exists(const std::string& path);
bool is_folder(const std::string& path);
// Whether it can be read only once.
bool is_pipe(const std::string& path);
std::size_t file_size(const std::string& path);
// In lower case, without the dot.
std::string extension_of(const std::string& path);
// The file beside `path` with this extension, in lower or upper case.
std::optional<std::string> companion_file(const std::string& path, const std::string& extension);
// Gives `take` the file's bytes, a piece at a time, until it returns false. Throws Failure.
void read_pieces(const std::string& path, const std::function<bool(std::string_view)>& take);
// Its first `most` bytes. Throws Failure.
std::string read_file(const std::string& path, std::size_t most = std::string::npos);

}  // namespace overlace::driver
