#include "layers/writer.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <utility>

#include "layers/output/destination.hpp"
#include "layers/output/layer_sink.hpp"
#include "layers/parse/json_numbers.hpp"
#include "layers/staging.hpp"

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
    throw Failure(fmt::format("cannot write {}: {}", name, VSIStrerror(errno)));
}

// GDAL does not look at whether closing a file wrote its last bytes. If it did not, the file cannot grow.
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
      throw Failure(fmt::format("cannot write {}: {}", name, VSIStrerror(errno)));
  }
}

class FileSink : public Sink {
 public:
  FileSink(const std::string& path, const WriteOptions& options, Notes& notes)
      : to_(path, options), notes_(notes) {
    if (to_.choose_way() != Way::transaction) {
      const Staging trial(to_.path);
    }
  }

  ~FileSink() override {
    const GdalErrors errors;
    close();
  }

  void begin(const Schema& schema) override {
    way_ = to_.choose_way();  // the work since the first look may have taken hours
    const DefaultConfig all_digits("OGR_WKT_PRECISION", "17"), unrounded("OGR_WKT_ROUND", "NO");
    const DefaultConfig wound_already("SHAPE_REWIND_ON_WRITE", "NO");
    GdalErrors errors(&notes_, to_.name);
    if (way_ != Way::transaction) staging_.emplace(to_.path);
    if (way_ == Way::copy) copy_earlier(errors);
    if (way_ == Way::create || way_ == Way::replace)
      create();
    else
      dataset_ = to_.open(staging_ ? staging_->path() : to_.path, true);
    errors.check(dataset_ != nullptr, "cannot write " + to_.name);
    if (way_ == Way::transaction && !is_connection_string(to_.path, to_.format.driver)) log_ahead();
    // GDAL reads its WKT settings once, on first use, which must not be on another thread.
    const GeometryPtr point(OGR_G_CreateGeometry(wkbPoint));
    char* wkt = nullptr;
    if (!to_.format.has_transactions) OGR_G_ExportToWkt(point.get(), &wkt);
    CPLFree(wkt);

    layer_.emplace(dataset_.get(), true, to_.name, to_.format, to_.options, notes_);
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
    if (!to_.format.has_transactions) check_room(CPLGetPath(staging_->path().c_str()), to_.name);
    if (to_.format.is("FlatGeobuf")) check_last_feature(errors);
    if (to_.format.is_json()) shorten_json_numbers(staging_->path(), to_.name);
    if (way_ == Way::create && path_exists(to_.path))
      throw Failure(to_.name + " was made by another program meanwhile, and is left as it is");
    staging_->commit(to_.companions());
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

  // SQLite's usual journal would leave the file unreadable after kill -9, until someone opened it for
  // writing. A write-ahead log leaves the file itself alone until the commit.
  void log_ahead() {
    const GdalErrors errors;
    if (to_.path.starts_with("/vsi") || same_name(run_sql(dataset_.get(), "PRAGMA journal_mode"), "wal"))
      return;
    logs_ahead_ = same_name(run_sql(dataset_.get(), "PRAGMA journal_mode = WAL"), "wal");
    run_sql(dataset_.get(), "PRAGMA secure_delete = OFF");
  }

  void close() {
    layer_.reset();
    dataset_.reset();
    if (!std::exchange(logs_ahead_, false)) return;
    if (const DatasetPtr again = to_.open(to_.path, true))
      run_sql(again.get(), "PRAGMA journal_mode = DELETE");
  }

  Destination to_;
  Notes& notes_;
  Way way_ = Way::create;
  bool logs_ahead_ = false;
  std::optional<Staging> staging_;
  DatasetPtr dataset_;
  std::optional<LayerSink> layer_;
};

}  // namespace

std::unique_ptr<Sink> open_output(const std::string& path, const WriteOptions& options, Notes& notes) {
  return std::make_unique<FileSink>(path, options, notes);
}

std::unique_ptr<Sink> open_output(GDALDataset& dataset, const WriteOptions& given, Notes& notes) {
  WriteOptions options = given;
  if (options.layer_name.empty()) options.layer_name = "result";
  output_type(wkbUnknown, options);
  const std::string description = GDALGetDescription(&dataset);
  const std::string name = description.empty() ? "the dataset" : redact(description);
  Format format = describe_format(GDALGetDatasetDriver(&dataset), options);
  check_layer_is_free(&dataset, name, format, options);
  return std::make_unique<LayerSink>(&dataset, false, name, std::move(format), std::move(options), notes);
}

std::optional<std::vector<Field>> existing_fields(const std::string& path, const WriteOptions& options) {
  const Destination destination(path, options);
  const GdalErrors errors;
  const DatasetPtr dataset =
      can_be_staged(destination.path) ? destination.open(destination.path, false) : nullptr;
  OGRLayerH layer =
      dataset ? existing_layer(dataset.get(), destination.options.layer_name, destination.format) : nullptr;
  return layer ? std::optional(fields_of(layer)) : std::nullopt;
}

}  // namespace overlace::driver
