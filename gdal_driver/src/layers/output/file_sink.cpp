#include "layers/output/file_sink.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <utility>

#include "layers/output/all_digits.hpp"
#include "layers/output/database_copy.hpp"
#include "layers/output/layer_sink.hpp"
#include "layers/output/output_file.hpp"
#include "layers/output/splice.hpp"
#include "layers/parse/json_numbers.hpp"
#include "layers/staging.hpp"
#include "options/common_options.hpp"

namespace overlace::driver {
namespace {

using Way = Destination::Way;

// In place, since the text only shrinks.
void shorten_json_numbers(const std::string& path, const std::string& name) {
  const FilePtr file(VSIFOpenL(path.c_str(), "r+b"));
  JsonNumberShortener shortener;
  std::string block(1 << 20, '\0'), shorter;
  vsi_l_offset read = 0, written = 0;
  bool ok = file != nullptr;
  for (std::size_t got = 1; ok && got > 0;) {
    ok = VSIFSeekL(file.get(), read, SEEK_SET) == 0;
    got = VSIFReadL(block.data(), 1, block.size(), file.get());
    read += got;
    ok = ok && (got > 0 || VSIFEofL(file.get())) && VSIFSeekL(file.get(), written, SEEK_SET) == 0 &&
         VSIFWriteL(shorter.data(), 1, shorter.size(), file.get()) == shorter.size();
    written += shorter.size();
    shorter.clear();
    shortener.feed({block.data(), got}, shorter);
  }
  if (!ok || VSIFFlushL(file.get()) != 0 || VSIFTruncateL(file.get(), written) != 0)
    throw Failure(code::cannot_write, "cannot write {output}: {cause}", name, VSIStrerror(errno));
}

class FileSink : public Sink {
 public:
  FileSink(Destination to, Notes& notes) : to_(std::move(to)), notes_(notes) {
    const Way way = to_.choose_way();
    to_.warn_if_unnamed(way, notes);
    if (way != Way::transaction) {
      const Staging trial(to_.path);
    }
  }

  ~FileSink() override {
    const GdalErrors errors;
    close();
  }

  void begin(const Schema& schema) override {
    way_ = to_.choose_way();  // the work since the first look may have taken hours
    const AllDigits all_digits;
    const DefaultConfig wound_already("SHAPE_REWIND_ON_WRITE", "NO");
    GdalErrors errors(&notes_, to_.name);
    if (way_ != Way::transaction) staging_.emplace(to_.path);
    if (way_ == Way::copy || way_ == Way::splice) stamp_ = file_stamp(to_.path);
    if (way_ == Way::copy) copy_earlier(errors);
    if (way_ == Way::database_copy) database_.emplace(to_.path, *staging_, to_.name);
    OGRLayerH earlier = way_ == Way::splice ? open_earlier(errors) : nullptr;
    const bool is_new = way_ == Way::create || way_ == Way::replace || way_ == Way::splice;
    if (is_new)
      create();
    else
      update();
    errors.check(dataset_ != nullptr, "cannot write " + to_.name);
    // An older GDAL reads these settings now, and not on another thread that lacks them.
    const GeometryPtr point(OGR_G_CreateGeometry(wkbPoint));
    char* wkt = nullptr;
    if (!to_.format.has_transactions) OGR_G_ExportToWkt(point.get(), &wkt);
    CPLFree(wkt);

    // For some formats GDAL makes a folder or an archive of a name without the usual extension.
    const bool is_plain_file =
        is_new && can_be_staged(to_.path) &&
        (to_.format.is_json() || is_one_of(extension_of(to_.path), {"shp", "csv", "fgb"})) &&
        !is_folder(staging_->path());
    layer_.emplace(dataset_.get(), true, to_.name, to_.format, to_.options, notes_, earlier,
                   is_plain_file ? HandOver([this] { return hand_over(); }) : nullptr);
    layer_->begin(schema);
  }

  void write(const RowSource& rows, const Control& control) override { layer_->write(rows, control); }

  void finish() override {
    layer_->finish();
    GdalErrors errors(&notes_, to_.name);
    errno = 0;
    close();
    if (!staging_) return;  // the transaction is committed, whatever closing says
    check_disk(to_.name);
    errors.check(true, "cannot write " + to_.name);
    if (!can_be_staged(to_.path)) return;
    if (database_) return database_->commit(notes_);
    // With OGR_SQLITE_JOURNAL=WAL, closing copies the log back, and does not tell if that fails.
    if (file_size(staging_->path() + "-wal") > 0)
      throw Failure(code::cannot_write, "cannot write {output}: {cause}", to_.name, VSIStrerror(ENOSPC));
    if (!is_handed_over_) {
      if (!to_.format.has_transactions) check_room(CPLGetPath(staging_->path().c_str()), to_.name);
      if (to_.format.is("FlatGeobuf")) check_last_feature(errors);
      if (to_.format.is_json()) shorten_json_numbers(staging_->path(), to_.name);
    }
    std::optional<Staging> joined;
    if (way_ == Way::splice) splice(joined.emplace(to_.path));
    const FolderTurn turn = staging_->take_turn();
    if (way_ == Way::create && path_exists(to_.path))
      throw Failure(code::cannot_write,
                    "{output} was made by another program meanwhile, and is left as it is", to_.name);
    if (way_ == Way::copy || way_ == Way::splice) check_unchanged();
    joined ? joined->commit() : staging_->commit(to_.companions());
  }

 private:
  void create() {
    // A staged file needs no journal of its own. Large pages make for fewer, larger writes.
    const DefaultConfig no_journal("OGR_SQLITE_JOURNAL", "MEMORY");
    const DefaultConfig no_waiting("OGR_SQLITE_SYNCHRONOUS", "OFF");
    const DefaultConfig large_pages("OGR_SQLITE_PRAGMA", "page_size=16384");
    dataset_.reset(GDALCreate(to_.format.driver, staging_->path().c_str(), 0, 0, 0, GDT_Unknown,
                              to_.format.dataset_options.List()));
  }

  std::string hand_over() {
    GdalErrors errors(&notes_, to_.name);
    errno = 0;
    dataset_.reset();
    check_disk(to_.name);
    errors.check(true, "cannot write " + to_.name);
    check_room(CPLGetPath(staging_->path().c_str()), to_.name);
    is_handed_over_ = true;
    return staging_->path();
  }

  void update() {
    for (const std::string& option : to_.options.dataset_options)
      if (!lower_case(option).starts_with("datetime_format="))
        notes_.warn(code::format_limit, "{output} exists already, so {option} {other} does not apply",
                    to_.name, option::dataset_options, option);
    dataset_ = to_.open(staging_ ? staging_->path() : to_.path, true);
    // A log would have every page written twice.
    if (database_ && dataset_) run_sql(dataset_.get(), "PRAGMA journal_mode = DELETE");
  }

  OGRLayerH open_earlier(GdalErrors& errors) {
    earlier_ = to_.open(to_.path, false);
    OGRLayerH layer = earlier_ ? GDALDatasetGetLayer(earlier_.get(), 0) : nullptr;
    errors.check(layer != nullptr, "cannot append to " + to_.name);
    // Of two options of one name, the first counts.
    const std::vector<std::string> layout = layout_of(to_.path, to_.format);
    to_.options.layer_options.insert(to_.options.layer_options.begin(), layout.begin(), layout.end());
    to_.format = describe_format(to_.format.driver, to_.options);
    return layer;
  }

  // This driver frees a temporary file on closing, so a disk that was full has room again.
  void check_last_feature(GdalErrors& errors) const {
    const DatasetPtr written = to_.open(staging_->path(), false);
    OGRLayerH layer = written ? GDALDatasetGetLayer(written.get(), 0) : nullptr;
    const GIntBig count = layer ? OGR_L_GetFeatureCount(layer, FALSE) : 0;
    errors.check(count <= 0 || FeaturePtr(OGR_L_GetFeature(layer, count - 1)), "cannot write " + to_.name);
  }

  void copy_earlier(GdalErrors& errors) {
    const std::string folder = CPLGetPath(staging_->path().c_str());
    std::vector<std::string> files = to_.companions();
    errors.check(CPLCopyTree(staging_->path().c_str(), to_.path.c_str()) == 0, "cannot copy " + to_.name);
    for (const std::string& file : files) {
      const std::string copy = fmt::format("{}/{}", folder, CPLGetFilename(file.c_str()));
      const std::string extension = extension_of(file);
      if (path_exists(copy) || extension == "qix" || extension == "sbn" || extension == "sbx") continue;
      errors.check(CPLCopyFile(copy.c_str(), file.c_str()) == 0, "cannot copy " + file);
    }
  }

  void check_unchanged() const {
    if (file_stamp(to_.path) != stamp_) fail_as_changed(to_.name);
  }

  void splice(const Staging& joined) const {
    check_unchanged();  // so that another program's change is named, and not what splicing would make of it
    splice_rows(to_.path, staging_->path(), joined.path(), to_.format, to_.name);
  }

  void close() {
    layer_.reset();
    dataset_.reset();
    earlier_.reset();
  }

  Destination to_;
  Notes& notes_;
  Way way_ = Way::create;
  bool is_handed_over_ = false;
  std::optional<Staging> staging_;
  std::optional<DatabaseCopy> database_;
  std::string stamp_;  // of the earlier file, before it was copied or read
  DatasetPtr earlier_, dataset_;
  std::optional<LayerSink> layer_;
};

}  // namespace

std::unique_ptr<Sink> file_sink(Destination to, Notes& notes) {
  return std::make_unique<FileSink>(std::move(to), notes);
}

void check_room(const std::string& folder, const std::string& name) {
  const CPLStringList entries(VSIReadDirRecursive(folder.c_str()));
  const std::string block(1 << 13, '\0');
  for (int i = 0; i < entries.size(); ++i) {
    const std::string path = folder + "/" + entries[i];
    if (is_folder(path)) continue;
    const std::size_t size = file_size(path);
    const FilePtr file(VSIFOpenL(path.c_str(), "r+b"));
    if (!file || VSIFSeekL(file.get(), size, SEEK_SET) != 0 ||
        VSIFWriteL(block.data(), 1, block.size(), file.get()) != block.size() ||
        VSIFFlushL(file.get()) != 0 || VSIFTruncateL(file.get(), size) != 0)
      throw Failure(code::cannot_write, "cannot write {output}: {cause}", name, VSIStrerror(errno));
  }
}

}  // namespace overlace::driver
