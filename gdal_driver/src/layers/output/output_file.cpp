#include "layers/output/output_file.hpp"

#include <fmt/core.h>

#include <cerrno>

#include "layers/gdal_errors.hpp"
#include "layers/native_files.hpp"

namespace overlace::driver {

OutputFile::OutputFile(const std::string& path, std::string name) : name_(std::move(name)) {
  errno = 0;
  file_.reset(VSIFOpenL(path.c_str(), "wb"));
  check(file_ != nullptr);
}

void OutputFile::write(std::string_view bytes) {
  check(VSIFWriteL(bytes.data(), 1, bytes.size(), file_.get()) == bytes.size());
}

void OutputFile::write_file(const std::string& path) {
  read_pieces(path, [&](std::string_view piece) {
    write(piece);
    return true;
  });
}

void OutputFile::rewrite_start(std::string_view bytes) {
  check(VSIFFlushL(file_.get()) == 0 && VSIFSeekL(file_.get(), 0, SEEK_SET) == 0);
  write(bytes);
}

void OutputFile::close() { check(VSIFCloseL(file_.release()) == 0); }

void OutputFile::check(bool ok) const {
  if (!ok)
    throw Failure(code::cannot_write, "cannot write {output}: {cause}", name_,
                  VSIStrerror(errno ? errno : EIO));
}

std::string file_stamp(const std::string& path) {
  if (!path_exists(path)) return {};
  return fmt::format("{} {}", file_size(path), write_time(path));
}

void fail_as_changed(const std::string& name) {
  throw Failure(code::cannot_write, "{output} was changed by another program meanwhile, and is left as it is",
                name);
}

}  // namespace overlace::driver
