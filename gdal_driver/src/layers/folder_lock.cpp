#include "layers/folder_lock.hpp"

#include <fmt/core.h>

#include <cstdint>

#ifndef _WIN32
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>
#endif

namespace overlace::driver {

FolderLock::FolderLock([[maybe_unused]] const std::string& folder) {
#ifndef _WIN32
  descriptor_ = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  held_ = descriptor_ >= 0 && flock(descriptor_, LOCK_EX | LOCK_NB) == 0;
#endif
}

FolderLock::~FolderLock() {
#ifndef _WIN32
  if (descriptor_ >= 0) close(descriptor_);
#endif
}

std::string machine_tag() {
  char name[256] = {};
#ifndef _WIN32
  gethostname(name, sizeof name - 1);
#endif
  return fmt::format("{:08x}", static_cast<std::uint32_t>(std::hash<std::string>()(name)));
}

}  // namespace overlace::driver
