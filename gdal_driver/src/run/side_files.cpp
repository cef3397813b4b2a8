#include "run/side_files.hpp"

#include <cpl_conv.h>
#include <cpl_vsi.h>
#include <fmt/core.h>

#include <algorithm>

#include "layers/notes.hpp"
#include "preview/preview.hpp"

namespace overlace::driver {
namespace {

std::string first_bytes(const std::string& path) {
  std::string bytes(32, '\0');
  VSILFILE* file = VSIFOpenL(path.c_str(), "rb");
  if (!file) return {};
  bytes.resize(VSIFReadL(bytes.data(), 1, bytes.size(), file));
  VSIFCloseL(file);
  return bytes;
}

}  // namespace

bool has_content(const std::string& path) { return !first_bytes(path).empty(); }

void check_side_files(const Request& request) {
  const double size = request.arguments.number("--preview-size");
  if (size < smallest_preview || size > largest_preview) {
    throw UsageError(
        fmt::format("--preview-size needs a number from {} to {}", smallest_preview, largest_preview));
  }
  struct SideFile {
    const char *option, *extension, *signature;
  };
  for (const SideFile side :
       {SideFile{"--report", "json", "\"overlace\""}, SideFile{"--preview", "png", "PNG"}}) {
    if (!request.arguments.has(side.option)) continue;
    const std::string path = request.arguments.text(side.option);
    if (!same_name(CPLGetExtension(path.c_str()), side.extension)) {
      throw UsageError(
          fmt::format("{} needs a name that ends in .{}, not '{}'", side.option, side.extension, path));
    }
    if (path == request.output || std::ranges::count(request.inputs, path) > 0) {
      throw UsageError(fmt::format("{} needs a file of its own, not '{}'", side.option, path));
    }
    if (has_content(path) && first_bytes(path).find(side.signature) == std::string::npos) {
      throw Failure(fmt::format("{} exists and is not what {} writes; name another file", path, side.option));
    }
  }
}

void write_text_file(const std::string& path, std::string_view text) {
  VSILFILE* file = VSIFOpenL(path.c_str(), "wb");
  const bool written = file && VSIFWriteL(text.data(), 1, text.size(), file) == text.size();
  if (!file || VSIFCloseL(file) != 0 || !written) {
    throw Failure(fmt::format("cannot write {}: {}", CPLGetFilename(path.c_str()), VSIStrerror(errno)));
  }
}

}  // namespace overlace::driver
