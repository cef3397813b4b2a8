#include "run/side_files.hpp"

#include <cpl_conv.h>
#include <cpl_vsi.h>
#include <fmt/core.h>

#include <algorithm>

#include "layers/handles.hpp"
#include "layers/notes.hpp"
#include "preview/preview.hpp"

namespace overlace::driver {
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
    if (extension_of(path) != side.extension) {
      throw UsageError(
          fmt::format("{} needs a name that ends in .{}, not '{}'", side.option, side.extension, path));
    }
    if (path == request.output || std::ranges::count(request.inputs, path) > 0) {
      throw UsageError(fmt::format("{} needs a file of its own, not '{}'", side.option, path));
    }
    if (file_size(path) > 0 && read_file(path, 32).find(side.signature) == std::string::npos) {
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
