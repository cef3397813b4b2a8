#include "layers/folder_lock.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <cstdint>

#ifdef _WIN32
#include <windows.h>
#else
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>
#endif

namespace overlace::driver {

constexpr int longest_wait_ms = 10'000;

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

// A folder has many names on Windows, so all folders share one turn.
FolderTurn::FolderTurn(const std::string& /*folder*/)
    : handle_(CreateMutexA(nullptr, FALSE, "Global\\overlace-turn")) {
  if (handle_) WaitForSingleObject(handle_, longest_wait_ms);
}

FolderTurn::~FolderTurn() {
  if (!handle_) return;
  ReleaseMutex(handle_);
  CloseHandle(handle_);
}
#else
FolderLock::FolderLock(const std::string& folder)
    : descriptor_(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC)),
      held_(descriptor_ >= 0 && flock(descriptor_, LOCK_EX | LOCK_NB) == 0) {}

FolderLock::~FolderLock() {
  if (descriptor_ >= 0) close(descriptor_);
}

FolderTurn::FolderTurn(const std::string& folder)
    : descriptor_(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)) {
  for (int waited = 0; waited < longest_wait_ms; ++waited) {
    if (descriptor_ < 0 || flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return;
    usleep(1000);
  }
}

FolderTurn::~FolderTurn() {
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
