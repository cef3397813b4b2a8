// Files that we write ourselves, with every failure reported.
#pragma once
#include "layers/handles.hpp"

namespace overlace::driver {

// All of it throws Failure.
class OutputFile {
 public:
  // `name` is for messages.
  OutputFile(const std::string& path, std::string name);

  void write(std::string_view bytes);
  void write_file(const std::string& path);
  // Over the first bytes that were written. Nothing is written after it.
  void rewrite_start(std::string_view bytes);
  void close();

 private:
  void check(bool ok) const;

  std::string name_;
  FilePtr file_;
};

// Differs once a file has been changed. Empty if there is none.
std::string file_stamp(const std::string& path);
[[noreturn]] void fail_as_changed(const std::string& name);

}  // namespace overlace::driver
