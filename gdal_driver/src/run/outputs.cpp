#include "run/outputs.hpp"

#include <algorithm>
#include <atomic>

#include "layers/handles.hpp"
#include "mesh_files/mesh_files.hpp"
#include "options/overlay_options.hpp"
#include "preview/preview.hpp"
#include "run/input_options.hpp"
#include "run/side_files.hpp"
#include "verify/read_back.hpp"

namespace overlace::driver {
namespace {

// How many rows -explodecollections adds for the features from `first` on.
std::size_t parts_beyond_one(const Layer& shapes, FeatureIndex first) {
  std::size_t count = 0;
  for (FeatureIndex feature = first; feature < shapes.size(); ++feature) {
    for (std::size_t i = 1; i < shapes.path_count(feature); ++i)
      count += shapes.path(feature, i).kind != PathKind::hole;
  }
  return count;
}

Destination destination_of(const Request& request) {
  const Arguments& arguments = request.arguments;
  return {.is_shapefile = arguments.has(option::format)
                              ? same_name(arguments[option::format], "ESRI Shapefile")
                              : extension_of(request.output) == "shp",
          .is_drawn = arguments.has(option::preview),
          .wants_balance = !arguments[option::quiet] || arguments.has(option::report),
          .layer_algebra = request.layer_algebra};
}

}  // namespace

WriteOptions write_options(const Request& request) {
  const Arguments& arguments = request.arguments;
  return {.format = arguments[option::format],
          .layer_name = arguments[option::layer_name],
          .geometry_type = arguments[option::geometry_type],
          .dataset_options = arguments[option::dataset_options],
          .layer_options = arguments[option::layer_options],
          .overwrite = arguments[option::overwrite],
          .explode_collections = arguments[option::explode],
          .append = arguments[option::append],
          .admits_multi = request.layer_algebra};
}

Outputs::Outputs(const Request& request, Sink* sink, std::optional<Verification>& findings, Notes& notes)
    : request_(request), notes_(notes), destination_(destination_of(request)), sink_(sink) {
  const Arguments& arguments = request.arguments;
  check_side_files(request);
  if (arguments.has(option::report)) report_file_.emplace(arguments[option::report]);
  if (arguments.has(option::preview)) preview_file_.emplace(arguments[option::preview]);
  if (!sink_) open_rows(findings);
}

void Outputs::open_rows(std::optional<Verification>& findings) {
  const std::string& path = request_.output;
  const WriteOptions options = write_options(request_);
  const std::string format = options.format.empty() ? extension_of(path) : lower_case(options.format);
  if (std::ranges::count(request_.tool->file_formats, format) > 0) {
    if (path_exists(path) && !options.overwrite)
      throw Failure(code::output_exists, "{output} exists; give {option} to replace it", path,
                    option::overwrite);
    mesh_format_ = format;
    mesh_file_.emplace(path);
    destination_.takes_mesh = true;
    return;
  }
  own_sink_ = open_output(path, options, notes_);
  if (request_.arguments[option::verify])
    own_sink_ = read_back(std::move(own_sink_), written_layer_of(request_), findings);
  sink_ = own_sink_.get();
  if (request_.layer_algebra && options.append)
    destination_.existing_fields = existing_fields(path, options).value_or(std::vector<Field>{});
}

std::vector<Layer> Outputs::backdrop_of(const Inputs& inputs) const {
  std::vector<Layer> layers;
  if (!preview_file_) return layers;
  for (const Table& table : inputs.tables) layers.push_back(table.shapes);
  for (const auto& [option, table] : inputs.option_tables) layers.push_back(table.shapes);
  return layers;
}

void Outputs::draw(const Result& result, std::vector<Layer> backdrop, Stages& stages) {
  if (!preview_file_) return;
  // Otherwise the picture would depend on how early the job turned out too large.
  if (result.account().partitions > 0) backdrop.clear();
  write_preview({result, backdrop, request_.arguments[option::preview_field]},
                static_cast<int>(request_.arguments[option::preview_size]), preview_file_->path(),
                stages.begin("drawing", 0.6, 0.65));
}

std::size_t Outputs::write(const Result& result, const Control& control) {
  if (!mesh_file_) return write_rows(result, control);
  if (!result.mesh)
    throw UsageError(code::unknown_format, "with these options, {tool} cannot write .{format}",
                     request_.tool->name, mesh_format_);
  return write_mesh_file(result, mesh_format_, mesh_file_->path(), notes_);
}

std::size_t Outputs::write_rows(const Result& result, const Control& control) {
  Schema schema = result.schema;
  make_names_unique(schema.fields, notes_);
  if (drops_crs(request_.arguments)) schema.crs = nullptr;
  bool loses_arcs = static_cast<bool>(schema.restore_arcs);
  if (loses_arcs) schema.restore_arcs = [&] { return loses_arcs = false, result.schema.restore_arcs(); };
  sink_->begin(schema);
  if (loses_arcs) {
    notes_.warn(code::arcs_made_linear,
                "the output's format or geometry type has no curves, so arcs are written as chords in spite "
                "of {option}; a new GeoPackage layer holds them",
                option::keep_arcs);
  }
  std::atomic<std::size_t> count = 0;
  result.for_each_batch([&](const RowSource& rows) {
    count += rows.size;
    const auto fill_and_count = [&](std::size_t begin, std::size_t end, RowBuffer& out) {
      const auto first = static_cast<FeatureIndex>(out.shapes.size());
      rows.fill(begin, end, out);
      count += parts_beyond_one(out.shapes, first);
    };
    sink_->write(request_.arguments[option::explode] ? RowSource{rows.size, fill_and_count} : rows,
                 share_of(control, rows.from, rows.to));
  });
  return count;
}

void Outputs::write_report(const Report& report) {
  if (report_file_) write_text_file(report_file_->path(), report_json(report));
}

void Outputs::finish_rows() {
  // Once the rows are in place, a failure could no longer leave all as it was.
  for (const std::optional<Staging>* file : {&mesh_file_, &preview_file_, &report_file_})
    if (*file) (*file)->check_not_held();
  if (sink_) sink_->finish();
}

void Outputs::commit_files() {
  for (std::optional<Staging>* file : {&mesh_file_, &preview_file_, &report_file_})
    if (*file) (*file)->commit();
}

}  // namespace overlace::driver
