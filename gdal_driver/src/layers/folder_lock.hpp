// Marks that a folder is in use, which the system takes away however their process ends.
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

// While this lives, no other job on this machine has one for the folder. A job holds it for a few renames, so
// after ten seconds the folder is taken to be locked by some other program, and the job goes on without.
class FolderTurn {
 public:
  explicit FolderTurn(const std::string& folder);
  ~FolderTurn();
  FolderTurn(const FolderTurn&) = delete;
  FolderTurn& operator=(const FolderTurn&) = delete;

 private:
#ifdef _WIN32
  void* handle_ = nullptr;
#else
  int descriptor_ = -1;
#endif
};

// Eight hexadecimal digits for this machine. Another one may not see its locks on a shared disk.
std::string machine_tag();

}  // namespace overlace::driver
