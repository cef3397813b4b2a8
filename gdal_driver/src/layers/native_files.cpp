#include "layers/native_files.hpp"

#include <cerrno>

#ifdef _WIN32
#include <windows.h>
#endif

namespace overlace::driver {

std::filesystem::path native_path(const std::string& path) { return std::u8string(path.begin(), path.end()); }

std::string path_text(const std::filesystem::path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

#ifdef _WIN32
std::string joinable_path(std::string path) {
  if (path.starts_with(R"(\\?\UNC\)")) path.erase(2, 6);
  if (path.starts_with(R"(\\?\)") && path.find(':') == 5) path.erase(0, 4);
  if (path.find(':') == 1 && path.find_first_of("/\\") != 2)
    path = path_text(std::filesystem::absolute(native_path(path)));
  const std::size_t root = path.find(':') == 1 ? 3 : 1;
  while (path.size() > root && (path.ends_with('/') || path.ends_with('\\'))) path.pop_back();
  return path;
}

int rename_file(const std::string& from, const std::string& to) {
  // Virus scanners and the search index open each new file for a moment.
  for (DWORD pause = 10; pause < 1000; pause *= 2) {
    if (MoveFileExW(native_path(from).c_str(), native_path(to).c_str(), MOVEFILE_REPLACE_EXISTING)) return 0;
    const DWORD cause = GetLastError();
    // Access is denied to a file that is open, and to a folder that holds one.
    if (cause != ERROR_ACCESS_DENIED && cause != ERROR_SHARING_VIOLATION && cause != ERROR_LOCK_VIOLATION)
      return cause == ERROR_DISK_FULL ? ENOSPC : EIO;
    Sleep(pause);
  }
  return EBUSY;
}

void hide_folder(const std::string& path) {
  SetFileAttributesW(native_path(path).c_str(), FILE_ATTRIBUTE_HIDDEN);
}
#else
std::string joinable_path(std::string path) {
  while (path.size() > 1 && path.ends_with('/')) path.pop_back();
  return path;
}

int rename_file(const std::string& from, const std::string& to) {
  std::error_code error;
  std::filesystem::rename(from, to, error);
  return error.value();
}

void hide_folder(const std::string& /*path*/) {}
#endif

}  // namespace overlace::driver
