#include "layers/output/packed_sink.hpp"

#include <algorithm>
#include <cerrno>
#include <filesystem>

#include "layers/output/file_sink.hpp"
#include "layers/output/inserter.hpp"
#include "layers/output/output_file.hpp"
#include "layers/staging.hpp"
#include "options/common_options.hpp"

namespace overlace::driver {
namespace {

// Their paths from the folder, in order.
std::vector<std::string> files_under(const std::string& folder) {
  const CPLStringList entries(VSIReadDirRecursive(folder.c_str()));
  std::vector<std::string> files;
  for (int i = 0; i < entries.size(); ++i)
    if (!is_folder(folder + "/" + entries[i])) files.emplace_back(entries[i]);
  // On Windows GDAL lists them with backslashes, which the names in a zip file may not have.
  if (std::filesystem::path::preferred_separator == '\\')
    for (std::string& file : files) std::ranges::replace(file, '\\', '/');
  std::ranges::sort(files);
  return files;
}

std::string zip_root(const std::string& path) { return "/vsizip/{" + path + "}"; }

// An archive that has been renamed still holds its one dataset under the earlier name.
std::string member_name(const Destination& to) {
  if (to.packing != Packing::zip || to.format.file_per_layer || !path_exists(to.path)) return to.plain_name;
  const GdalErrors errors;
  const CPLStringList entries(VSIReadDir(zip_root(to.path).c_str()));
  std::vector<std::string> alike;
  for (int i = 0; i < entries.size(); ++i)
    if (extension_of(entries[i]) == extension_of(to.plain_name)) alike.emplace_back(entries[i]);
  const bool is_database = to.format.has_transactions || to.format.is("OpenFileGDB");
  return alike.size() == 1 && (is_database || to.options.append) ? alike[0] : to.plain_name;
}

std::string temporary_folder() {
  if (const char* given = CPLGetConfigOption("CPL_TMPDIR", nullptr)) return given;
  std::error_code error;
  const std::u8string folder = std::filesystem::temp_directory_path(error).u8string();
  return error ? "." : std::string(folder.begin(), folder.end());
}

class PackedSink : public Sink {
 public:
  PackedSink(Destination to, Notes& notes)
      : to_(std::move(to)),
        member_(member_name(to_)),
        work_(can_be_staged(to_.path) ? to_.path : temporary_folder() + "/overlace-output"),
        folder_(work_.path()) {
    if (VSIMkdir(folder_.c_str(), 0700) != 0)
      throw Failure(code::cannot_write, "cannot write {output}: {cause}", to_.name, VSIStrerror(errno));
    if (!can_be_staged(to_.path)) {
      to_.choose_way();  // which refuses a remote file that exists
    } else if (stamp_ = file_stamp(to_.path); !stamp_.empty()) {
      unpack();
    }
    Destination plain = to_;
    plain.path = folder_ + "/" + member_;
    plain_ = file_sink(std::move(plain), notes);
  }

  void begin(const Schema& schema) override { plain_->begin(schema); }
  void write(const RowSource& rows, const Control& control) override { plain_->write(rows, control); }

  void finish() override {
    plain_->finish();
    plain_.reset();  // and with it its hidden folder
    GdalErrors errors;
    Staging packed(to_.path);
    if (to_.packing == Packing::zip) {
      zip(packed.path(), errors);
    } else {
      OutputFile out((to_.packing == Packing::gzip ? "/vsigzip/" : "") + packed.path(), to_.name);
      out.write_file(folder_ + "/" + member_);
      out.close();
    }
    check_disk(to_.name);
    errors.check(true, "cannot write " + to_.name);
    if (!can_be_staged(to_.path)) return;
    const std::string beside = CPLGetPath(packed.path().c_str());
    check_room(beside, to_.name);
    const std::string from = folder_ + "/", to = beside + "/";
    // A .gz file holds one file, so such as a schema go beside it.
    for (const std::string& file : files_under(folder_))
      if (to_.packing == Packing::gzip && file != member_) copy(from + file, to + file);
    const FolderTurn turn = packed.take_turn();
    if (file_stamp(to_.path) != stamp_) fail_as_changed(to_.name);
    packed.commit();
  }

 private:
  void copy(const std::string& from, const std::string& to) const {
    OutputFile out(to, to_.name);
    out.write_file(from);
    out.close();
  }

  // All that is there is taken out, so that other layers and other files stay.
  void unpack() const {
    const bool may_change = to_.options.overwrite || to_.options.append;
    if (is_folder(to_.path))
      throw Failure(code::cannot_write, "cannot write {output}: it is a folder", to_.name);
    if (file_size(to_.path) == 0) return;
    if (!may_change && !to_.format.has_transactions && !to_.format.is("OpenFileGDB"))
      throw Failure(code::output_exists, "{output} already exists; {option} replaces it", to_.name,
                    option::overwrite);
    const DefaultConfig no_side_file("CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO");
    if (to_.packing == Packing::gzip) {
      if (!to_.options.overwrite || to_.format.has_transactions)
        copy(unpacked_path(to_), folder_ + "/" + member_);
      return;
    }
    const GdalErrors errors;
    const std::vector<std::string> files = files_under(zip_root(to_.path));
    if (files.empty() && !to_.options.overwrite)
      throw Failure(code::output_exists,
                    "{output} already exists, and is no zip file that can be read; {option} replaces it",
                    to_.name, option::overwrite);
    for (const std::string& file : files) {
      if (("/" + file + "/").find("/../") != std::string::npos || file.find('\\') != std::string::npos)
        throw Failure(code::cannot_write, "cannot write {output}: it holds {file}, which lies outside it",
                      to_.name, file);
      const std::string path = folder_ + "/" + file;
      VSIMkdirRecursive(std::string(CPLGetPath(path.c_str())).c_str(), 0700);
      copy(zip_root(to_.path) + "/" + file, path);
    }
  }

  void zip(const std::string& path, GdalErrors& errors) const {
    const std::string doing = "cannot write " + to_.name;
    std::unique_ptr<void, ReleaseWith<CPLCloseZip>> archive(CPLCreateZip(path.c_str(), nullptr));
    errors.check(archive != nullptr, doing);
    const auto check = [&](CPLErr status) {
      check_disk(to_.name);
      errors.check(status == CE_None, doing);
    };
    errno = 0;
    for (const std::string& file : files_under(folder_)) {
      check(CPLCreateFileInZip(archive.get(), file.c_str(), nullptr));
      read_pieces(folder_ + "/" + file, [&](std::string_view piece) {
        check(CPLWriteFileInZip(archive.get(), piece.data(), static_cast<int>(piece.size())));
        return true;
      });
      check(CPLCloseFileInZip(archive.get()));
    }
    check(CPLCloseZip(archive.release()));
  }

  Destination to_;
  std::string member_;
  Staging work_;  // never committed
  std::string folder_, stamp_;
  std::unique_ptr<Sink> plain_;
};

}  // namespace

std::unique_ptr<Sink> packed_sink(Destination to, Notes& notes) {
  return std::make_unique<PackedSink>(std::move(to), notes);
}

std::string unpacked_path(const Destination& to) {
  if (to.packing == Packing::gzip) return "/vsigzip/" + to.path;
  return to.packing == Packing::zip ? zip_root(to.path) + "/" + member_name(to) : to.path;
}

}  // namespace overlace::driver
