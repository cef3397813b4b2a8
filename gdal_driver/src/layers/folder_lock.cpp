#include "layers/folder_lock.hpp"

#include <fmt/core.h>

#include <cstdint>

#ifdef _WIN32
#include <windows.h>
#else
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>
#endif

namespace overlace::driver {

#ifdef _WIN32
// An open folder could not be removed. An event named after it lasts as long as a process has it open.
FolderLock::FolderLock(const std::string& folder) {
  const std::string name = "Global\\" + folder.substr(folder.find_last_of("/\\") + 1);
  handle_ = CreateEventA(nullptr, TRUE, FALSE, name.c_str());
  held_ = handle_ && GetLastError() != ERROR_ALREADY_EXISTS;
}

FolderLock::~FolderLock() {
  if (handle_) CloseHandle(handle_);
}
#else
FolderLock::FolderLock(const std::string& folder)
    : descriptor_(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC)),
      held_(descriptor_ >= 0 && flock(descriptor_, LOCK_EX | LOCK_NB) == 0) {}

FolderLock::~FolderLock() {
  if (descriptor_ >= 0) close(descriptor_);
}
#endif

std::string machine_tag() {
  char name[256] = {};
#ifdef _WIN32
  DWORD size = sizeof name;
  GetComputerNameA(name, &size);
#else
  gethostname(name, sizeof name - 1);
#endif
  return fmt::format("{:08x}", static_cast<std::uint32_t>(std::hash<std::string>()(name)));
}

}  // namespace overlace::driver
