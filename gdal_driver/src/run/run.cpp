#include "run/run.hpp"

#include <cpl_conv.h>
#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <system_error>

#include "layers/crs.hpp"
#include "layers/handles.hpp"
#include "layers/staging.hpp"
#include "preview/preview.hpp"
#include "run/inputs.hpp"
#include "run/progress.hpp"
#include "run/side_files.hpp"
#include "verify/read_back.hpp"

namespace overlace::driver {
namespace {

// Sets GDAL's configuration options while it lives.
class ScopedSettings {
 public:
  explicit ScopedSettings(const std::vector<std::string>& keys_and_values) {
    for (std::size_t i = 0; i + 1 < keys_and_values.size(); i += 2) {
      const char* key = keys_and_values[i].c_str();
      const char* before = CPLGetConfigOption(key, nullptr);
      earlier_.try_emplace(key, before ? std::optional<std::string>(before) : std::nullopt);
      CPLSetConfigOption(key, keys_and_values[i + 1].c_str());
    }
  }
  ~ScopedSettings() {
    for (const auto& [key, value] : earlier_)
      CPLSetConfigOption(key.c_str(), value ? value->c_str() : nullptr);
  }
  ScopedSettings(const ScopedSettings&) = delete;
  ScopedSettings& operator=(const ScopedSettings&) = delete;

 private:
  std::map<std::string, std::optional<std::string>> earlier_;
};

// How many rows -explodecollections adds for the features from `first` on.
std::size_t parts_beyond_one(const Layer& shapes, FeatureIndex first) {
  std::size_t count = 0;
  for (FeatureIndex feature = first; feature < shapes.size(); ++feature) {
    for (std::size_t i = 1; i < shapes.path_count(feature); ++i)
      count += shapes.path(feature, i).kind != PathKind::hole;
  }
  return count;
}

// No file changes until all of them have been made.
class HostedJob final : public Job {
 public:
  HostedJob(const Request& asked, const Host& host, Notes& job_notes, Report& job_report)
      : Job(asked, job_notes, job_report),
        host_(host),
        stages_(host.progress, static_cast<unsigned>(arguments.number("--threads"))) {
    cluster = host.cluster;
  }

  void run() {
    const Control reading = stages_.begin("reading", 0, 0.2);
    std::vector<Reader> readers = open_layers_of(*this, host_.layers);
    open_outputs();
    read_layers_of(*this, std::move(readers), reading);
    computing_ = stages_.begin("computing", 0.2, 0.6);
    request.tool->run(*this);
    spill.reset();
    finish();
  }

  Control control(double from, double to) override { return share_of(computing_, from, to); }

  void write(const Schema& schema, const RowSource& rows) override {
    if (!sink_)
      throw UsageError(fmt::format("with these options, {} cannot write .{}", report.tool, file_format));
    if (!writing_) {
      draw(rows, schema.type != wkbNone);
      writing_ = stages_.begin("writing", 0.6, 0.99);
      Schema written = schema;
      make_names_unique(written.fields, notes);
      if (drops_crs(arguments)) written.crs = nullptr;
      sink_->begin(written);
    }
    std::atomic<std::size_t> further_parts = 0;
    const auto fill_and_count = [&](std::size_t begin, std::size_t end, Batch& batch) {
      const FeatureIndex first = batch.shapes.size();
      rows.fill(begin, end, batch);
      further_parts += parts_beyond_one(batch.shapes, first);
    };
    sink_->write(arguments.has("-explodecollections") ? RowSource{rows.size, fill_and_count} : rows,
                 share_of(*writing_, lot_share.first, lot_share.second));
    report.rows += rows.size + further_parts;
  }

  void write_file(std::size_t rows, const std::function<void(const std::string&)>& make,
                  const RowSource* shapes) override {
    draw(shapes ? *shapes : RowSource{}, shapes != nullptr);
    stages_.begin("writing", 0.6, 0.99);
    make(own_file_.value().path());
    report.rows = rows;
  }

 private:
  void open_outputs() {
    check_side_files(request);
    if (arguments.has("--report")) report_file_.emplace(arguments.text("--report"));
    if (arguments.has("--preview")) preview_file_.emplace(arguments.text("--preview"));
    if ((sink_ = host_.sink)) return;

    const WriteOptions options = write_options(request);
    const std::string format =
        options.format.empty() ? extension_of(request.output) : lower_case(options.format);
    if (std::ranges::count(request.tool->file_formats, format) > 0) {
      if (path_exists(request.output) && !options.overwrite) {
        throw Failure(request.output + " exists; give -overwrite to replace it");
      }
      file_format = format;
      own_file_.emplace(request.output);
      return;
    }
    own_sink_ = open_output(request.output, options, notes);
    if (arguments.has("--verify"))
      own_sink_ = read_back(std::move(own_sink_), written_layer_of(request), report.verification);
    sink_ = own_sink_.get();
    if (request.layer_algebra && options.append) {
      existing_fields = driver::existing_fields(request.output, options).value_or(std::vector<Field>{});
    }
  }

  void draw(const RowSource& rows, bool has_shapes) {
    if (!preview_file_) return;
    Scene scene{.rows = has_shapes ? rows : RowSource{}, .colour = colour, .crs = sources[0].crs};
    if (has_shapes) scene.lots = all_lots;
    for (const Source& source : sources)
      if (!spill) scene.context.push_back(&source.shapes);
    for (const auto& [name, source] : option_layers) scene.context.push_back(&source.shapes);
    write_preview(scene, static_cast<int>(arguments.number("--preview-size")), preview_file_->path(),
                  stages_.begin("drawing", 0.6, 0.65));
  }

  void finish() {
    const auto collect = [&] {
      report.warnings = notes.warnings();
      report.skipped = notes.skipped();
      report.renamed = notes.renamed();
      report.stages = stages_.end();
    };
    // Written twice: a full disk must show while the output can still be withheld.
    const auto write_report = [&] {
      collect();
      if (report_file_) write_text_file(report_file_->path(), report_json(report));
    };
    write_report();
    if (host_.progress && !host_.progress("writing", 0.99)) throw Cancelled();
    if (sink_) sink_->finish();
    write_report();
    for (std::optional<Staging>* file : {&own_file_, &preview_file_, &report_file_}) {
      if (*file) (*file)->commit();
    }
    if (host_.progress) host_.progress("writing", 1);
  }

  const Host& host_;
  Stages stages_;
  Control computing_;
  std::optional<Control> writing_;
  std::optional<Staging> own_file_, preview_file_, report_file_;
  std::unique_ptr<Sink> own_sink_;
  Sink* sink_ = nullptr;
};

}  // namespace

WriteOptions write_options(const Request& request) {
  const Arguments& arguments = request.arguments;
  WriteOptions options;
  options.format = arguments.text("-f");
  options.layer_name = arguments.text("-nln");
  options.geometry_type = arguments.text("-nlt");
  options.dataset_options = arguments.texts("-dsco");
  options.layer_options = arguments.texts("-lco");
  options.overwrite = arguments.has("-overwrite");
  options.append = arguments.has("-append");
  options.explode_collections = arguments.has("-explodecollections");
  options.admits_multi = request.layer_algebra;
  return options;
}

Report run_request(const Request& request, const Host& host) {
  Notes own_notes;
  Notes& notes = host.notes ? *host.notes : own_notes;
  Report report{.tool = request.tool->name, .output = redact(request.output)};
  try {
    const ScopedSettings settings(request.arguments.texts("--config"));
    const GdalErrors held;
    register_gdal();
    HostedJob(request, host, notes, report).run();
  } catch (const std::bad_alloc&) {
    throw Failure("out of memory; nothing was written");
  } catch (const std::logic_error& refusal) {
    throw Failure(refusal.what());
  } catch (const std::system_error& error) {
    throw Failure(error.what());
  }
  return report;
}

}  // namespace overlace::driver
