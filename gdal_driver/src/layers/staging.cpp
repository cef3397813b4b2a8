#include "layers/staging.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <ctime>
#include <filesystem>
#include <random>

#include "layers/gdal_errors.hpp"
#include "layers/handles.hpp"
#include "layers/native_files.hpp"
#include "partitioning/spill_files.hpp"

namespace overlace::driver {
namespace {

namespace fs = std::filesystem;

bool is_virtual(const std::string& path) { return path.starts_with("/vsi"); }

// So that a link is written through, not replaced.
std::string follow_links(std::string path) {
  path = joinable_path(path);
  std::error_code error;
  if (is_virtual(path) || !fs::is_symlink(native_path(path), error)) return path;
  const fs::path target = fs::weakly_canonical(native_path(path), error);
  return error ? path : path_text(target);
}

void copy_permissions(const std::string& from, const std::string& to) {
  std::error_code error;
  if (const fs::file_status status = fs::status(native_path(from), error); fs::exists(status))
    fs::permissions(native_path(to), status.permissions(), error);
}

bool move_file(const std::string& from, const std::string& to) {
  if (is_virtual(from)) return VSIRename(from.c_str(), to.c_str()) == 0;
  errno = rename_file(from, to);
  return errno == 0;
}

constexpr const char* earlier_prefix = "earlier-";

std::vector<std::string> names_in(const std::string& folder) {
  std::vector<std::string> names;
  const CPLStringList listed(VSIReadDir(folder.c_str()));
  for (int i = 0; i < listed.size(); ++i)
    if (!EQUAL(listed[i], ".") && !EQUAL(listed[i], "..")) names.emplace_back(listed[i]);
  return names;
}

// Removes the folders of this machine's killed jobs, unless they hold an earlier output.
void remove_abandoned(const std::string& parent, const std::string& prefix) {
  for (const std::string& name : names_in(parent)) {
    if (!name.starts_with(prefix)) continue;
    const std::string folder = fmt::format("{}/{}", parent, name);
    // A job locks its folder just after making it, and before it puts anything there.
    VSIStatBufL status;
    if (VSIStatL(folder.c_str(), &status) != 0) continue;
    if (names_in(folder).empty() && std::time(nullptr) - status.st_mtime < 3600) continue;
    const FolderLock lock(folder);
    const auto is_earlier = [](const std::string& file) { return file.starts_with(earlier_prefix); };
    if (lock.held() && std::ranges::none_of(names_in(folder), is_earlier)) remove_tree(folder);
  }
}

[[noreturn]] void fail_to_write(const std::string& path, int cause) {
  if (cause == EBUSY)
    throw Failure(code::cannot_write,
                  "cannot replace {path}: another program has it open, or it is protected; close it there, "
                  "or name another output",
                  path);
  throw Failure(code::cannot_write, "cannot write {path}: {cause}", path, VSIStrerror(cause));
}

void refuse_read_only(const std::string& path) {
  std::error_code error;
  const fs::file_status status = fs::status(native_path(path), error);
  if (fs::exists(status) && (status.permissions() & fs::perms::owner_write) == fs::perms::none)
    throw Failure(code::cannot_write, "cannot write {destination}: it is read-only", path);
}

}  // namespace

void refuse_reserved_name(const std::string& destination) {
  if (is_reserved_name(destination))
    throw UsageError(code::bad_option_value,
                     "cannot write {destination}: Windows keeps that name for a device", destination);
}

bool can_be_staged(const std::string& destination) {
  if (is_virtual(destination)) return destination.starts_with("/vsimem/");
  std::error_code error;
  return !destination.starts_with("/dev/std") && !destination.starts_with("/dev/fd/") &&
         !fs::is_other(native_path(destination), error);
}

Staging::Staging(const std::string& destination) : destination_(destination), path_(destination) {
  refuse_reserved_name(destination);
  if (!can_be_staged(destination)) return;
  destination_ = follow_links(destination);
  refuse_read_only(destination_);

  const std::string parent = CPLGetDirname(destination_.c_str());
  const std::string prefix = ".overlace-" + machine_tag();
  if (!is_virtual(parent)) remove_abandoned(parent, prefix);
  folder_ = fmt::format("{}/{}{:08x}", parent, prefix, std::random_device()());
  if (VSIMkdir(folder_.c_str(), 0700) != 0) {
    const int cause = errno;
    if (!is_folder(parent))
      throw Failure(code::cannot_write, "cannot write {destination}: there is no folder {parent}",
                    destination, parent);
    fail_to_write(destination, cause);
  }
  lock_.emplace(folder_);
  if (!is_virtual(folder_)) hide_folder(folder_);
  path_ = folder_ + "/" + CPLGetFilename(destination_.c_str());
}

Staging::~Staging() {
  if (!folder_.empty()) VSIRmdirRecursive(folder_.c_str());
}

FolderTurn Staging::take_turn() const { return FolderTurn(CPLGetDirname(destination_.c_str())); }

void Staging::check_not_held() const {
  if (!folder_.empty() && is_held_open(destination_)) fail_to_write(destination_, EBUSY);
}

void Staging::commit(const std::vector<std::string>& obsolete) {
  if (folder_.empty()) return;
  const std::string parent = CPLGetDirname(destination_.c_str()), main = CPLGetFilename(destination_.c_str());
  std::vector<std::string> names = names_in(folder_);
  // The main file leaves first and arrives last, so that it never stands among another's companions.
  std::stable_partition(names.begin(), names.end(), [&](const std::string& name) { return name != main; });

  std::ranges::for_each(obsolete, refuse_read_only);
  std::vector<std::string> leaving;
  for (auto name = names.rbegin(); name != names.rend(); ++name) {
    leaving.push_back(parent + "/" + *name);
    if (is_folder(leaving.back()) && !is_folder(folder_ + "/" + *name)) fail_to_write(leaving.back(), EISDIR);
    refuse_read_only(leaving.back());
    if (!is_virtual(folder_)) copy_permissions(leaving.back(), folder_ + "/" + *name);
  }
  if (names.size() == 1 && obsolete.empty() && !is_folder(path_)) leaving.clear();
  leaving.insert(leaving.end(), obsolete.begin(), obsolete.end());

  std::vector<std::pair<std::string, std::string>> done;
  const auto move = [&](const std::string& from, const std::string& to) {
    if (move_file(from, to)) return done.push_back({from, to});
    const int cause = errno;
    for (; !done.empty(); done.pop_back())
      if (!move_file(done.back().second, done.back().first)) folder_.clear();  // keep what is left in it
    fail_to_write(destination_, cause);
  };
  for (const std::string& path : leaving)
    if (path_exists(path))
      move(path,
           fmt::format("{}/{}{}-{}", folder_, earlier_prefix, done.size(), CPLGetFilename(path.c_str())));
  const std::string folder = folder_;
  for (const std::string& name : names)
    move(fmt::format("{}/{}", folder, name), fmt::format("{}/{}", parent, name));
}

}  // namespace overlace::driver
