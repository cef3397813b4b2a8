// A local file can name a schema, a CRS or a link on a server, which GDAL would fetch unasked.
#pragma once
#include "layers/input/feed.hpp"

namespace overlace::driver {

// Whether GDAL's name is that of a file or folder on this machine, perhaps in an archive or after a driver's
// prefix.
bool is_local_file(const std::string& path);
// True for a local file, unless its purpose is to say where data is, as a VRT's, or an option asks for a
// fetch.
bool stays_offline(const std::string& path, const Input& input, const ReadOptions& options);

// While it lives and if `active`, GDAL fetches nothing on this thread. What it asks for is warned of.
class Offline {
 public:
  Offline(bool active, std::string name, Notes& notes);
  ~Offline();
  Offline(const Offline&) = delete;
  Offline& operator=(const Offline&) = delete;

  bool refused() const { return refused_; }

 private:
  void refuse(const char* address);

  std::string name_;
  Notes& notes_;
  std::optional<DefaultConfig> no_remote_files_;
  bool refused_ = false;
};

}  // namespace overlace::driver
