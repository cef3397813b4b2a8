// A mark that a folder is in use, which the system takes away however its process ends.
#pragma once
#include <string>

namespace overlace::driver {

class FolderLock {
 public:
  // No other folder on the machine may have its name.
  explicit FolderLock(const std::string& folder);
  ~FolderLock();
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;

  // False if another holds it, or if the system has no such locks.
  bool held() const { return held_; }

 private:
#ifdef _WIN32
  void* handle_ = nullptr;
#else
  int descriptor_ = -1;
#endif
  bool held_ = false;
};

// Eight hexadecimal digits for this machine. Another one may not see its locks on a shared disk.
std::string machine_tag();

}  // namespace overlace::driver
