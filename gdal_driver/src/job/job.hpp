// What a tool's run function works with: layers in memory and options in, a schema and rows out.
#pragma once
#include "job/report.hpp"
#include "job/request.hpp"
#include "layers/fields.hpp"
#include "layers/table.hpp"
#include "overlace/internal/sizes.hpp"

namespace overlace {
struct Remark;
}

namespace overlace::driver {

struct Cluster;
struct Spill;

class Job {
 public:
  Job(const Request& asked, Notes& job_notes, Report& job_report)
      : request(asked), arguments(asked.arguments), notes(job_notes), report(job_report) {}
  virtual ~Job() = default;

  const Request& request;
  const Arguments& arguments;
  Notes& notes;
  Report& report;
  // The inputs, in one CRS. The tool may change them or move from them.
  std::vector<Source> sources;
  // Those of the layer options that were given.
  std::map<std::string, Source, std::less<>> option_layers;
  // Set if the output has one of the tool's file_formats: it must then call write_file().
  std::string file_format;
  // With ogr_layer_algebra's words: the fields of an output layer that the rows will be added to.
  std::vector<Field> existing_fields;
  // The tool may choose each row's colour in the preview, as 0xRRGGBB.
  std::function<std::uint32_t(std::size_t row)> colour;

  // For the overlay tools: the memory that the map may take, if there is a limit, and who computes its parts.
  std::optional<std::size_t> budget;
  const Cluster* cluster = nullptr;
  // Set if the inputs are on disk instead; SpilledLayer says what the sources then hold.
  std::shared_ptr<Spill> spill;
  // A result that comes in lots is written in several calls. The tool then sets the share of the result that
  // the next one covers and, for the preview, how to go through all the shapes.
  std::pair<double, double> lot_share{0, 1};
  std::function<void(const std::function<void(const RowSource&)>&)> all_lots;

  // Null if the option was not given.
  const Source* layer(std::string_view option) const;
  // The positions that a field or fields option names among its input's fields.
  std::vector<std::size_t> fields(std::string_view option) const;
  std::optional<std::size_t> field(std::string_view option) const;
  // Names an overlay's repaired, collapsed and empty features in the summary. Layer i is sources[i].
  void record(std::span<const Remark> remarks);
  void record(const Remark& remark, GIntBig id);

  // Threads, progress and cancelling for this share of the tool's computing.
  virtual Control control(double from = 0, double to = 1) = 0;
  // Field names that clash are made unique here.
  virtual void write(const Schema& schema, const RowSource& rows) = 0;
  // Calls `make` with a path to write to, and moves the file into place if it returns. The preview
  // shows `shapes`, if given.
  virtual void write_file(std::size_t rows, const std::function<void(const std::string& path)>& make,
                          const RowSource* shapes = nullptr) = 0;
};

// Throws UsageError, with the choices, unless the field at this position holds numbers.
void require_numeric(std::span<const Field> fields, std::size_t position, std::string_view option);

bool writes_shapefile(const Job& job);
bool is_in_degrees(const Crs& crs);

Kinds kinds_in(const Layer& layer);
// Those that the layer has or, if it has no shapes, declares.
Kinds kinds_in(const Source& source);
// The multi type for one kind, and otherwise the generic one.
OGRwkbGeometryType layer_type(Kinds kinds, bool has_z = false, bool has_m = false);

// Appends a feature's values to a batch.
inline void add_values(const Source& source, std::size_t feature, Batch& batch) {
  const OGRField* first = source.values.cells.data() + feature * source.fields.size();
  batch.values.cells.insert(batch.values.cells.end(), first, first + source.fields.size());
}
inline void add_nulls(std::size_t count, Batch& batch) {
  batch.values.cells.insert(batch.values.cells.end(), count, null_cell());
}

// Features with equal values in some fields. NULL is a value.
struct Groups {
  // Groups are numbered in the order of their values, so not by the order of features.
  std::vector<FeatureIndex> of_feature;
  // A feature from each group.
  std::vector<FeatureIndex> examples;
};
// Without fields, all features are one group.
Groups group_by(const Source& source, std::span<const std::size_t> fields);

}  // namespace overlace::driver
