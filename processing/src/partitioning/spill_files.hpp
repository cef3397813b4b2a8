// The temporary folder of a partitioned job, and its files. Everything here throws Failure.
#pragma once
#include <fstream>
#include <string>

#include "partitioning/bytes.hpp"
#include "request/inputs.hpp"

namespace overlace::processing {

bool has_spill_folder(const std::string& path);
bool has_spill_file(const std::string& path);
// It is no error if there is none.
void remove_spill_file(const std::string& path);

// A new folder, removed with all in it when this goes.
class SpillFolder {
 public:
  explicit SpillFolder(const TemporaryPlace& place);
  ~SpillFolder();
  SpillFolder(const SpillFolder&) = delete;
  SpillFolder& operator=(const SpillFolder&) = delete;

  // Absolute.
  const std::string& path() const { return path_; }
  // Gives it away in one step. If another has taken the name, that one stands.
  void publish_as(const std::string& path);

 private:
  std::string path_;
};

// Removes the folders of all running jobs, for a process that must end before they can.
void remove_spill_folders();
// Removes as much as it can of a folder and all in it.
void remove_tree(const std::string& path);

class SpillWriter {
 public:
  explicit SpillWriter(std::string path);

  std::size_t size() const { return written_ + pending_.size(); }
  void append(std::span<const char> bytes);
  // What was appended can be read only after this.
  void close();

 private:
  void write(std::span<const char> bytes);

  std::string path_;
  std::ofstream file_;
  Bytes pending_;
  std::size_t written_ = 0;
};

class SpillReader {
 public:
  explicit SpillReader(std::string path);

  std::size_t size() const { return size_; }
  void append_to(Bytes& out, std::size_t offset, std::size_t size);
  // Valid until the next call. Cheap for small items that are asked for in ascending order.
  std::span<const char> view(std::size_t offset, std::size_t size);
  // Of a file that is one array.
  template <class T>
  T item(std::size_t index) {
    T value;
    std::memcpy(&value, view(index * sizeof(T), sizeof(T)).data(), sizeof(T));
    return value;
  }

 private:
  std::string path_;
  std::ifstream file_;
  std::size_t size_ = 0, window_offset_ = 0;
  Bytes window_;
};

template <class T>
void write_spill_file(const std::string& path, std::span<const T> items) {
  SpillWriter file(path);
  file.append({reinterpret_cast<const char*>(items.data()), items.size_bytes()});
  file.close();
}

}  // namespace overlace::processing
