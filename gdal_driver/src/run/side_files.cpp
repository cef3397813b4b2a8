#include "run/side_files.hpp"

#include <cpl_conv.h>
#include <cpl_vsi.h>

#include <algorithm>

#include "layers/gdal_errors.hpp"
#include "layers/handles.hpp"
#include "layers/native_files.hpp"
#include "layers/staging.hpp"
#include "options/common_options.hpp"
#include "preview/preview.hpp"

namespace overlace::driver {
void check_side_files(const Request& request) {
  const double size = request.arguments[option::preview_size];
  if (size < smallest_preview || size > largest_preview) {
    throw UsageError(code::bad_option_value,
                     "{option} needs a number from {smallest_preview} to {largest_preview}",
                     option::preview_size, smallest_preview, largest_preview);
  }
  if (request.arguments.has(option::preview_field) && !request.arguments.has(option::preview))
    throw UsageError(code::missing_option, "{option} needs {other}", option::preview_field, option::preview);
  struct SideFile {
    const FileOption& option;
    const char *extension, *signature;
  };
  for (const SideFile side :
       {SideFile{option::report, "json", "\"overlace\""}, SideFile{option::preview, "png", "PNG"}}) {
    if (!request.arguments.has(side.option)) continue;
    const std::string path = request.arguments.word(side.option);
    if (extension_of(path) != side.extension) {
      throw UsageError(code::bad_option_value,
                       "{option} needs a name that ends in .{extension}, not '{path}'", side.option,
                       side.extension, path);
    }
    refuse_reserved_name(path);
    const auto is_it = [&](const std::string& name) {
      return is_same_place(path, parse_address(name).dataset);
    };
    if (is_it(request.output) || std::ranges::any_of(request.inputs, is_it)) {
      throw UsageError(code::bad_option_value, "{option} needs a file of its own, not '{path}'", side.option,
                       path);
    }
    if (file_size(path) > 0 && read_file(path, 32).find(side.signature) == std::string::npos) {
      throw Failure(code::output_exists, "{path} exists and is not what {option} writes; name another file",
                    path, side.option);
    }
  }
}

void write_text_file(const std::string& path, std::string_view text) {
  VSILFILE* file = VSIFOpenL(path.c_str(), "wb");
  const bool written = file && VSIFWriteL(text.data(), 1, text.size(), file) == text.size();
  if (!file || VSIFCloseL(file) != 0 || !written) {
    throw Failure(code::cannot_write, "cannot write {path}: {cause}", CPLGetFilename(path.c_str()),
                  VSIStrerror(errno));
  }
}

}  // namespace overlace::driver
