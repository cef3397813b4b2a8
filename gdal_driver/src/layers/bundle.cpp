#include "layers/bundle.hpp"

#ifdef OVERLACE_BUNDLE
#include <ogr_srs_api.h>
#include <proj.h>

#include <cstdlib>

#include "layers/gdal_errors.hpp"
#include "layers/handles.hpp"
#include "layers/native_files.hpp"

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#include <link.h>
#endif

namespace overlace::driver {
namespace {

#ifdef _WIN32
// The program or the library that this code is in.
std::filesystem::path own_file() {
  HMODULE module = nullptr;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
                     reinterpret_cast<const wchar_t*>(&own_file), &module);
  std::wstring path(1 << 15, L'\0');
  path.resize(GetModuleFileNameW(module, path.data(), static_cast<DWORD>(path.size())));
  return path;
}

CPLStringList folders_in_variable(const std::string& name) {
  const wchar_t* value = _wgetenv(native_path(name).c_str());
  return CPLStringList(CSLTokenizeString2(value ? path_text(value).c_str() : "", ";", 0));
}

// PROJ would read this variable in the process's code page, which need not have the letters of a user's name.
std::string users_grid_folder() {
  const wchar_t* folder = _wgetenv(L"LOCALAPPDATA");
  return folder ? path_text(folder) + "/proj" : proj_context_get_user_writable_directory(nullptr, false);
}
#else
// The program or the library that this code is in. The loader has no name for a program.
std::filesystem::path own_file() {
  Dl_info symbol{};
  void* module = nullptr;
  dladdr1(reinterpret_cast<void*>(&own_file), &symbol, &module, RTLD_DL_LINKMAP);
  const char* name = static_cast<link_map*>(module)->l_name;
  std::error_code error;
  return std::filesystem::canonical(*name ? name : "/proc/self/exe", error);
}

CPLStringList folders_in_variable(const std::string& name) {
  const char* value = std::getenv(name.c_str());
  return CPLStringList(CSLTokenizeString2(value ? value : "", ":", 0));
}

std::string users_grid_folder() { return proj_context_get_user_writable_directory(nullptr, false); }
#endif

// Found on loading, before the process can change its working folder.
const std::filesystem::path bundled_data = own_file().parent_path().parent_path() / "share" / "overlace";

void point_at_bundled_data() {
  const std::string proj = path_text(bundled_data / "proj");
  if (!path_exists(proj + "/proj.db"))
    throw Failure(code::cannot_open,
                  "cannot find {path}; unpack the whole package, and keep its folders together",
                  path_text(bundled_data / "proj" / "proj.db"));
  CPLSetConfigOption("GDAL_DATA", path_text(bundled_data / "gdal").c_str());

  // PROJ takes each file from the first folder that has it. So the database is ours, which alone is sure to
  // fit this PROJ, while a grid, whose format is the same for all versions, may be anyone's.
  CPLStringList folders;
  folders.AddString(proj.c_str());
  folders.AddString(users_grid_folder().c_str());
  for (const char* name : {"PROJ_DATA", "PROJ_LIB"}) {
    const CPLStringList others = folders_in_variable(name);
    for (int i = 0; i < others.size(); ++i) folders.AddString(others[i]);
  }
#ifndef _WIN32
  folders.AddString("/usr/share/proj");
#endif
  OSRSetPROJSearchPaths(folders.List());
  // Conda sets PROJ_NETWORK. This PROJ cannot download, but would then count on grids that it does not have.
  OSRSetPROJEnableNetwork(false);
}

}  // namespace

void use_bundled_data() {
  static const bool done = (point_at_bundled_data(), true);
  static_cast<void>(done);
}

const char* lack_of_formats() {
  return "; this package of Overlace has only the common file formats, and no database servers or URLs";
}

}  // namespace overlace::driver
#else
void overlace::driver::use_bundled_data() {}
const char* overlace::driver::lack_of_formats() { return ""; }
#endif
