#include "partitioning/spill_files.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <filesystem>
#include <mutex>
#include <random>
#include <set>
#include <utility>

#ifdef _WIN32
#include <io.h>
#else
#include <sys/stat.h>
#endif

#include "diagnostics/errors.hpp"
#include "options/common_options.hpp"

namespace overlace::processing {
namespace {

struct LiveFolders {
  std::mutex mutex;
  std::set<std::string> paths;
};
LiveFolders& live_folders() {
  static LiveFolders folders;
  return folders;
}

std::filesystem::path utf8_path(const std::string& path) { return std::u8string(path.begin(), path.end()); }

void remove_folder(const std::string& path) {
  // A partition that is still being computed may add a file meanwhile.
  for (int attempt = 0; attempt < 5 && has_spill_folder(path); ++attempt) remove_tree(path);
}

std::string last_error() { return std::generic_category().message(errno); }

[[noreturn]] void fail_to_spill(const std::string& path, const std::string& cause = last_error()) {
  throw Failure(code::temporary_files,
                "cannot write temporary data to {path}: {cause}; {option} names another folder", path, cause,
                option::temp_dir);
}

[[noreturn]] void fail_to_fetch(const std::string& path) {
  throw Failure(code::temporary_files, "cannot read the temporary file {path}: {cause}", path,
                errno ? last_error() : "it is cut short");
}

// The folder has its permissions from the first moment.
bool make_folder(const std::string& path, [[maybe_unused]] bool is_shared) {
#ifdef _WIN32
  return _wmkdir(utf8_path(path).c_str()) == 0;
#else
  return mkdir(path.c_str(), is_shared ? 0770 : 0700) == 0;
#endif
}

// The classes here do their own buffering.
template <class Stream>
void open_unbuffered(Stream& file, const std::string& path) {
  file.rdbuf()->pubsetbuf(nullptr, 0);
  file.open(utf8_path(path), std::ios::binary);
}

}  // namespace

void remove_tree(const std::string& path) {
  std::error_code error;
#ifdef __MINGW32__
  // Its remove_all() cuts paths at 260 characters, and then may never end.
  _wfinddata64_t entry{};
  const std::intptr_t search = _wfindfirst64(utf8_path(path + "/*").c_str(), &entry);
  for (bool found = search != -1; found; found = _wfindnext64(search, &entry) == 0) {
    const std::u8string name = std::filesystem::path(entry.name).u8string();
    const std::string inner = path + "/" + std::string(name.begin(), name.end());
    if (name == u8"." || name == u8"..") continue;
    // Removing a link to a folder succeeds at once, so nothing beyond it is touched.
    if (!std::filesystem::remove(utf8_path(inner), error) && (entry.attrib & _A_SUBDIR)) remove_tree(inner);
  }
  if (search != -1) _findclose(search);
  std::filesystem::remove(utf8_path(path), error);
#else
  std::filesystem::remove_all(utf8_path(path), error);
#endif
}

bool has_spill_folder(const std::string& path) {
  std::error_code error;
  return std::filesystem::is_directory(utf8_path(path), error);
}

bool has_spill_file(const std::string& path) {
  std::error_code error;
  return std::filesystem::is_regular_file(utf8_path(path), error);
}

void remove_spill_file(const std::string& path) {
  std::error_code error;
  std::filesystem::remove(utf8_path(path), error);
}

SpillFolder::SpillFolder(const TemporaryPlace& place) {
  std::error_code error;
  const std::filesystem::path base = place.folder.empty()
                                         ? std::filesystem::temp_directory_path(error)
                                         : std::filesystem::absolute(utf8_path(place.folder));
  if (error)
    throw Failure(code::temporary_files,
                  "there is no temporary folder; check TMPDIR, or name one with {option}", option::temp_dir);
  const std::u8string text = base.u8string();
  std::random_device random;
  path_ = fmt::format("{}/overlace-{:08x}{:08x}", std::string(text.begin(), text.end()), random(), random());
  const std::lock_guard lock(live_folders().mutex);
  if (!make_folder(path_, place.is_shared)) fail_to_spill(std::string(text.begin(), text.end()));
  live_folders().paths.insert(path_);
}

SpillFolder::~SpillFolder() {
  remove_folder(path_);
  const std::lock_guard lock(live_folders().mutex);
  live_folders().paths.erase(path_);
}

void SpillFolder::publish_as(const std::string& path) {
  std::error_code error;
  std::filesystem::rename(utf8_path(path_), utf8_path(path), error);
  if (error && !has_spill_folder(path)) fail_to_spill(path, error.message());
}

void remove_spill_folders() {
  const std::lock_guard lock(live_folders().mutex);
  for (const std::string& path : live_folders().paths) remove_folder(path);
}

SpillWriter::SpillWriter(std::string path) : path_(std::move(path)) {
  open_unbuffered(file_, path_);
  if (!file_) fail_to_spill(path_);
}

void SpillWriter::write(std::span<const char> bytes) {
  if (!file_.write(bytes.data(), std::ssize(bytes))) fail_to_spill(path_);
  written_ += bytes.size();
}

void SpillWriter::append(std::span<const char> bytes) {
  constexpr std::size_t buffer_size = 1 << 18;
  if (pending_.size() + bytes.size() > buffer_size) {
    write(pending_);
    pending_.clear();
  }
  if (bytes.size() > buffer_size) return write(bytes);
  pending_.insert(pending_.end(), bytes.begin(), bytes.end());
}

void SpillWriter::close() {
  write(std::exchange(pending_, {}));
  file_.close();
  if (!file_) fail_to_spill(path_);
}

SpillReader::SpillReader(std::string path) : path_(std::move(path)) {
  open_unbuffered(file_, path_);
  if (!file_.seekg(0, std::ios::end)) fail_to_fetch(path_);
  size_ = static_cast<std::size_t>(file_.tellg());
}

void SpillReader::append_to(Bytes& out, std::size_t offset, std::size_t size) {
  if (size == 0) return;
  errno = 0;
  if (offset > size_ || size > size_ - offset) fail_to_fetch(path_);
  out.resize(out.size() + size);
  file_.seekg(static_cast<std::streamoff>(offset));
  if (!file_.read(out.data() + out.size() - size, static_cast<std::streamsize>(size))) fail_to_fetch(path_);
}

std::span<const char> SpillReader::view(std::size_t offset, std::size_t size) {
  constexpr std::size_t least = 1 << 13;
  if (offset < window_offset_ || offset + size > window_offset_ + window_.size()) {
    window_.clear();
    window_offset_ = offset;
    append_to(window_, offset, std::max(size, std::min(least, size_ - std::min(size_, offset))));
  }
  return {window_.data() + (offset - window_offset_), size};
}

}  // namespace overlace::processing
