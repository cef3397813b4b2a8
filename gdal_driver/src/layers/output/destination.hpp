// What stands under the output's name, and so how it can be written without risk to that.
#pragma once
#include "layers/output/format.hpp"

namespace overlace::driver {

// What becomes of the plain files that GDAL writes.
enum class Packing {
  none,
  gzip,
  zip,
  stream,  // sent to a pipe or a remote file, once their numbers are shortened
};

struct Destination {
  enum class Way {
    create,         // a new dataset, moved into place when whole
    replace,        // the same, over an earlier one that has nothing else in it
    transaction,    // within a database server, or a database in memory
    database_copy,  // within a copy of an SQLite file: see database_copy.hpp
    splice,         // in a file of its own, whose text is added to the earlier one's
    copy,           // within a copy of the dataset, which then replaces it
  };

  // Finds the file and format, and the layer's name for `options`. Throws UsageError.
  Destination(const std::string& output, WriteOptions given);

  // Looks at what is there now. Throws Failure if it is not to be touched.
  Way choose_way() const;
  // Warns if the layer would join others under a name that nobody gave, as when the output's name is
  // forgotten and the last input is taken for it.
  void warn_if_unnamed(Way way, Notes& notes) const;
  // The dataset as it is, or null.
  DatasetPtr open(const std::string& at, bool update) const;
  // The earlier output's other files.
  std::vector<std::string> companions() const;

  std::string path, name;  // the name is for messages
  WriteOptions options;
  Format format;
  Packing packing = Packing::none;
  std::string plain_name;  // the file's name without its folder, and without .gz or .zip
  std::string folder;      // if the output names a folder, in which `path` is the layer's file
  bool names_layer = false;
};

}  // namespace overlace::driver
