// What stands under the output's name, and so how it can be written without risk to that.
#pragma once
#include "layers/output/format.hpp"

namespace overlace::driver {

struct Destination {
  enum class Way {
    create,       // a new dataset, moved into place when whole
    replace,      // the same, over an earlier one that has nothing else in it
    transaction,  // within a database
    copy,         // within a copy of the dataset, which then replaces it
  };

  // Finds the file and format, and the layer's name for `options`. Throws UsageError.
  Destination(const std::string& output, WriteOptions given);

  // Looks at what is there now. Throws Failure if it is not to be touched.
  Way choose_way() const;
  // The dataset as it is, or null.
  DatasetPtr open(const std::string& at, bool update) const;
  // The earlier output's other files.
  std::vector<std::string> companions() const;

  std::string path, name;  // the name is for messages
  WriteOptions options;
  Format format;
};

}  // namespace overlace::driver
