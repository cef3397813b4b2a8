#include "layers/native_files.hpp"

#include <cerrno>
#include <functional>

#include "text/names.hpp"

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
namespace {

bool is_same_text(const wchar_t* a, const wchar_t* b) {
  return CompareStringOrdinal(a, -1, b, -1, TRUE) == CSTR_EQUAL;
}

// Windows drops the dots and spaces at a name's end, and finds a file in any letter case.
std::string with_stored_name(std::string path) {
  const std::size_t start = path.find_last_of("/\\") + 1, end = path.find_last_not_of(". ") + 1;
  if (end <= start || path.starts_with("/vsi")) return path;
  path.resize(end);
  WIN32_FIND_DATAW found{};
  const HANDLE search = FindFirstFileW(native_path(path).c_str(), &found);
  if (search == INVALID_HANDLE_VALUE) return path;
  FindClose(search);
  const bool is_it = is_same_text(found.cFileName, native_path(path.substr(start)).c_str());
  return is_it ? path.substr(0, start) + path_text(found.cFileName) : path;
}

// Virus scanners and the search index open each new file for a moment. Gives 0 or a value of errno.
int when_free(const std::function<bool()>& attempt) {
  for (DWORD pause = 10; pause < 1000; pause *= 2) {
    if (attempt()) return 0;
    const DWORD cause = GetLastError();
    // Access is denied to a file that is open, and to a folder that holds one.
    if (cause != ERROR_ACCESS_DENIED && cause != ERROR_SHARING_VIOLATION && cause != ERROR_LOCK_VIOLATION)
      return cause == ERROR_DISK_FULL ? ENOSPC : EIO;
    Sleep(pause);
  }
  return EBUSY;
}

}  // namespace

std::string joinable_path(std::string path) {
  if (path.starts_with(R"(\\?\UNC\)")) path.erase(2, 6);
  if (path.starts_with(R"(\\?\)") && path.find(':') == 5) path.erase(0, 4);
  if (path.find(':') == 1 && path.find_first_of("/\\") != 2)
    path = path_text(std::filesystem::absolute(native_path(path)));
  const std::size_t root = path.find(':') == 1 ? 3 : 1;
  while (path.size() > root && (path.ends_with('/') || path.ends_with('\\'))) path.pop_back();
  return with_stored_name(path);
}

bool is_same_place(const std::string& a, const std::string& b) {
  std::error_code error;
  const auto full = [&](const std::string& path) {
    return std::filesystem::absolute(native_path(joinable_path(path)), error).lexically_normal();
  };
  return is_same_text(full(a).c_str(), full(b).c_str());
}

bool is_reserved_name(const std::string& path) {
  std::string name = path.substr(path.find_last_of("/\\") + 1);
  name = processing::lower_case(name.substr(0, name.find_first_of(".:")));
  const bool is_port = name.size() == 4 && (name.starts_with("com") || name.starts_with("lpt")) &&
                       name[3] >= '1' && name[3] <= '9';
  return !path.starts_with("/vsi") &&
         (is_port || name == "con" || name == "prn" || name == "aux" || name == "nul");
}

// MinGW's last_write_time() gives whole seconds.
long long write_time(const std::string& path) {
  WIN32_FILE_ATTRIBUTE_DATA data{};
  GetFileAttributesExW(native_path(path).c_str(), GetFileExInfoStandard, &data);
  return static_cast<long long>(data.ftLastWriteTime.dwHighDateTime) << 32 |
         data.ftLastWriteTime.dwLowDateTime;
}

bool is_held_open(const std::string& path) {
  return when_free([&] {
           const HANDLE alone =
               CreateFileW(native_path(path).c_str(), DELETE, 0, nullptr, OPEN_EXISTING, 0, nullptr);
           return alone != INVALID_HANDLE_VALUE && CloseHandle(alone);
         }) == EBUSY;
}

int rename_file(const std::string& from, const std::string& to) {
  return when_free([&] {
    return MoveFileExW(native_path(from).c_str(), native_path(to).c_str(), MOVEFILE_REPLACE_EXISTING) != 0;
  });
}

void hide_folder(const std::string& path) {
  SetFileAttributesW(native_path(path).c_str(), FILE_ATTRIBUTE_HIDDEN);
}
#else
std::string joinable_path(std::string path) {
  while (path.size() > 1 && path.ends_with('/')) path.pop_back();
  return path;
}

bool is_same_place(const std::string& a, const std::string& b) {
  std::error_code error;
  const auto full = [&](const std::string& path) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path, error), error);
  };
  return a == b || (!full(a).empty() && full(a) == full(b));
}

bool is_reserved_name(const std::string& /*path*/) { return false; }

long long write_time(const std::string& path) {
  std::error_code error;
  return static_cast<long long>(std::filesystem::last_write_time(path, error).time_since_epoch().count());
}

bool is_held_open(const std::string& /*path*/) { return false; }

int rename_file(const std::string& from, const std::string& to) {
  std::error_code error;
  std::filesystem::rename(from, to, error);
  return error.value();
}

void hide_folder(const std::string& /*path*/) {}
#endif

}  // namespace overlace::driver
