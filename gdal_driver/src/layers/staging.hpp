// All or nothing: files are made in a hidden folder beside their destination, and then moved there.
#pragma once
#include <optional>
#include <string>
#include <vector>

#include "layers/folder_lock.hpp"

namespace overlace::driver {

// False for pipes, devices and remote files, for which a Staging's path() is the destination itself.
bool can_be_staged(const std::string& destination);

// Throws UsageError if Windows would take the name for a device's.
void refuse_reserved_name(const std::string& destination);

class Staging {
 public:
  // Also clears away what killed jobs left there. Throws Failure if the destination's folder cannot be
  // written.
  explicit Staging(const std::string& destination);
  // Removes whatever was not committed.
  ~Staging();
  Staging(const Staging&) = delete;
  Staging& operator=(const Staging&) = delete;

  // Where to write. It has the destination's file name, so that companion files get theirs.
  const std::string& path() const { return path_; }
  // Hold this from the last look at the destination until commit(), so that no other job's commit comes
  // between.
  FolderTurn take_turn() const;
  // Throws Failure as commit() would, if another program's hold on the destination is in the way.
  void check_not_held() const;
  // Moves all that was written into place, and removes `obsolete`: the files of an earlier output.
  void commit(const std::vector<std::string>& obsolete = {});

 private:
  std::string destination_, folder_, path_;
  std::optional<FolderLock> lock_;
};

}  // namespace overlace::driver
