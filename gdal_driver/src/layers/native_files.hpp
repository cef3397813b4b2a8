// What differs between the file systems of Windows and of the others. Paths are UTF-8.
#pragma once
#include <filesystem>
#include <string>

namespace overlace::driver {

std::filesystem::path native_path(const std::string& path);
std::string path_text(const std::filesystem::path& path);

// In a form that stays right when "/name" is added or its last name is cut off: with no separator at its end
// and, on Windows, neither relative to a drive nor marked as verbatim, and with the last name as it is
// stored.
std::string joinable_path(std::string path);

// Whether both name one place, where there need not yet be a file.
bool is_same_place(const std::string& a, const std::string& b);

// Whether it is NUL, AUX, COM1 or such, which on Windows are devices in any folder and with any extension.
bool is_reserved_name(const std::string& path);

// Whether another program has the file open, on a system where it then cannot be replaced.
bool is_held_open(const std::string& path);

// When a file or folder was last written, in the finest ticks that the system keeps.
long long write_time(const std::string& path);

// Replaces a file in one step. Gives 0 or a value of errno, which is EBUSY if another program has either
// open.
int rename_file(const std::string& from, const std::string& to);

// Elsewhere than on Windows, the dot that starts its name does this.
void hide_folder(const std::string& path);

}  // namespace overlace::driver
