#include "parts/spill_files.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <filesystem>
#include <random>

#include "layers/notes.hpp"

namespace overlace::driver {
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
  std::error_code error;
  for (int attempt = 0; attempt < 5 && path_exists(path); ++attempt)
    std::filesystem::remove_all(utf8_path(path), error);
}

[[noreturn]] void fail_to_spill(const std::string& path) {
  throw Failure(fmt::format("cannot write temporary data to {}: {}; --temp-dir names another folder", path,
                            VSIStrerror(errno)));
}

[[noreturn]] void fail_to_fetch(const std::string& path) {
  throw Failure(fmt::format("cannot read the temporary file {}: {}", path,
                            errno ? VSIStrerror(errno) : "it is cut short"));
}

}  // namespace

SpillFolder::SpillFolder(const std::string& parent) {
  const std::string chosen = parent.empty() ? CPLGetConfigOption("CPL_TMPDIR", "") : parent;
  std::error_code error;
  const std::filesystem::path base = chosen.empty() ? std::filesystem::temp_directory_path(error)
                                                    : std::filesystem::absolute(utf8_path(chosen));
  if (error) throw Failure("there is no temporary folder; check TMPDIR, or name one with --temp-dir");
  const std::u8string text = base.u8string();
  std::random_device random;
  path_ = fmt::format("{}/overlace-{:08x}{:08x}", std::string(text.begin(), text.end()), random(), random());
  const std::lock_guard lock(live_folders().mutex);
  // Within a folder that the user chose, workers that run as other users may need to get in.
  if (VSIMkdir(path_.c_str(), parent.empty() ? 0700 : 0770) != 0)
    fail_to_spill(std::string(text.begin(), text.end()));
  live_folders().paths.insert(path_);
}

SpillFolder::~SpillFolder() {
  remove_folder(path_);
  const std::lock_guard lock(live_folders().mutex);
  live_folders().paths.erase(path_);
}

void SpillFolder::publish_as(const std::string& path) {
  if (VSIRename(path_.c_str(), path.c_str()) != 0 && !is_folder(path)) fail_to_spill(path);
}

void remove_spill_folders() {
  const std::lock_guard lock(live_folders().mutex);
  for (const std::string& path : live_folders().paths) remove_folder(path);
}

SpillWriter::SpillWriter(std::string path) : path_(std::move(path)), file_(VSIFOpenL(path_.c_str(), "wb")) {
  if (!file_) fail_to_spill(path_);
}

void SpillWriter::write(std::span<const char> bytes) {
  if (!bytes.empty() && VSIFWriteL(bytes.data(), bytes.size(), 1, file_.get()) != 1) fail_to_spill(path_);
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
  if (VSIFCloseL(file_.release()) != 0) fail_to_spill(path_);
}

SpillReader::SpillReader(std::string path) : path_(std::move(path)), file_(VSIFOpenL(path_.c_str(), "rb")) {
  if (!file_ || VSIFSeekL(file_.get(), 0, SEEK_END) != 0) fail_to_fetch(path_);
  size_ = VSIFTellL(file_.get());
}

void SpillReader::append_to(Bytes& out, std::size_t offset, std::size_t size) {
  if (size == 0) return;
  errno = 0;
  if (offset > size_ || size > size_ - offset) fail_to_fetch(path_);
  out.resize(out.size() + size);
  if (VSIFSeekL(file_.get(), offset, SEEK_SET) != 0 ||
      VSIFReadL(out.data() + out.size() - size, size, 1, file_.get()) != 1)
    fail_to_fetch(path_);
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

}  // namespace overlace::driver
