// Settling which encoding an input's text has.
#pragma once
#include <functional>

#include "layers/gdal_errors.hpp"

namespace overlace::driver {

// The name by which GDAL knows an encoding such as 1252, "ANSI 1251" or utf8, or "" if it has none.
std::string known_encoding(std::string_view name);
// The same for --encoding. Throws UsageError.
std::string asked_encoding(const std::string& name);

// For text that is not UTF-8 and declares nothing. Latin script is taken as Windows-1252, with a
// warning; anything else throws Failure. `name` is the input's.
std::string guess_encoding(std::string_view sample, const std::string& name, Notes& notes);

// A file's text as UTF-8, without a byte-order mark. Only UTF-16 and UTF-32 are held in memory.
class TextFile {
 public:
  // Settles the encoding, or throws Failure. `encoding` is that of --encoding, or empty.
  TextFile(std::string path, std::string name, const std::string& encoding, Notes& notes);

  // Gives `take` all the text, some whole lines at a time, until it returns false.
  void read(const std::function<bool(std::string_view)>& take) const;
  // All of it, or whole lines that make up at least `least` bytes.
  std::string start(std::size_t least = std::string::npos) const;

 private:
  void read_bytes(const std::function<bool(std::string_view)>& take) const;
  [[noreturn]] void refuse(std::size_t offset, const Message& cause) const;

  std::string path_, name_, encoding_;
  Notes& notes_;
  std::optional<std::string> narrowed_;
  bool marked_ = false;
};

}  // namespace overlace::driver
