#include "layers/input/offline.hpp"

#include <cpl_http.h>
#include <fmt/core.h>

#include <algorithm>
#include <utility>
#include "options/common_options.hpp"

namespace overlace::driver {
namespace {

bool names_server(std::string_view path) {
  if (path.find("://") != std::string_view::npos) return true;
  for (const char* system : {"curl", "s3", "gs", "az", "adls", "oss", "swift", "hdfs", "webhdfs"})
    for (const char after : {'/', '_', '?'})
      if (path.find(fmt::format("/vsi{}{}", system, after)) != std::string_view::npos) return true;
  return false;
}

bool asks_for_fetch(const std::string& option) {
  const std::string name = option.substr(0, option.find('='));
  return names_server(option) ||
         (same_name(name, "DOWNLOAD_SCHEMA") && name != option && CPLTestBool(&option[name.size() + 1]));
}

}  // namespace

bool is_local_file(const std::string& path) {
  if (names_server(path)) return false;
  const GdalErrors errors;
  const std::size_t colon = path.find(':');
  return path_exists(path) || (colon != std::string::npos && path_exists(path.substr(colon + 1)));
}

bool stays_offline(const std::string& path, const Input& input, const ReadOptions& options) {
  if (!is_local_file(path)) return false;
  if (input.confined) return true;
  if (std::ranges::any_of(options.open_options, asks_for_fetch) ||
      CPLTestBool(CPLGetConfigOption("GML_DOWNLOAD_WFS_SCHEMA", "NO")) ||
      !EQUAL(CPLGetConfigOption("GML_SKIP_RESOLVE_ELEMS", "ALL"), "ALL"))
    return false;
  const GdalErrors errors;
  const char* const pointers[] = {"OGR_VRT", "WFS", "GMLAS", "GDALG", "OVERLACE", nullptr};
  return !GDALIdentifyDriverEx(path.c_str(), GDAL_OF_VECTOR, pointers, nullptr);
}

Offline::Offline(bool active, std::string name, Notes& notes) : name_(std::move(name)), notes_(notes) {
  if (!active) return;
  // GDAL's remote file systems do not go through the callback.
  no_remote_files_.emplace("CPL_VSIL_CURL_ALLOWED_FILENAME", "none");
  CPLHTTPPushFetchCallback(
      [](const char* address, CSLConstList options, GDALProgressFunc, void*, CPLHTTPFetchWriteFunc, void*,
         void* self) {
        auto* result = static_cast<CPLHTTPResult*>(CPLCalloc(1, sizeof(CPLHTTPResult)));
        if (CSLFetchNameValue(options, "CLOSE_PERSISTENT")) return result;
        static_cast<Offline*>(self)->refuse(address);
        result->nStatus = 1;
        return result;
      },
      this);
}

Offline::~Offline() {
  if (no_remote_files_) CPLHTTPPopFetchCallback();
}

void Offline::refuse(const char* address) {
  if (!std::exchange(refused_, true))
    notes_.warn(code::not_allowed,
                "{input} refers to {address}, which is not fetched; {option} DOWNLOAD_SCHEMA=YES allows it",
                name_, address, option::open_options);
}

}  // namespace overlace::driver
