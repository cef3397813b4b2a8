#include <algorithm>
#include <numeric>

#include "batches/batch.hpp"
#include "overlace/internal/bands.hpp"
#include "table/groups.hpp"
#include "tools/buffer/buffer_rule.hpp"
#include "tools/buffer/dissolved_buffers.hpp"

namespace overlace::processing {
namespace {

// The positions of BatchFindings::ids.
enum BufferFinding { vanished_ids, repaired_ids, empty_ids };

struct BufferJob {
  BufferRule rule;
  bool dissolves;
  // Those that the rows have: all, or those of --by.
  std::vector<std::size_t> fields;
};

// A dissolving job gets the partial rows that dissolved_buffers() takes.
BatchRows buffer_batch(const BufferJob& job, const SharedTable& table, const Control& control) {
  const Groups groups = job.dissolves ? group_by(*table, job.fields) : Groups();
  const bool has_bands = job.rule.has_bands(), cuts_bands = has_bands && !job.dissolves;
  const double share = cuts_bands ? 0.6 : 1;
  const auto made = std::make_shared<NestedBuffers>(
      job.rule.buffers(*table, groups.of_feature, share_of(control, 0, share)));
  if (cuts_bands) detail::cut_each_into_bands(made->shapes, share_of(control, share, 1));

  struct Row {
    FeatureIndex feature, source;
    std::uint32_t band;
  };
  std::vector<Row> rows;
  for (FeatureIndex source = 0; source < made->shapes.size(); ++source) {
    for (std::uint32_t band = 0; band < made->shapes[source].size(); ++band) {
      if (made->shapes[source][band].empty() && (has_bands || job.dissolves)) continue;
      rows.push_back({job.dissolves ? groups.examples[source] : source, source, band});
    }
  }
  if (job.dissolves) std::ranges::stable_sort(rows, {}, &Row::feature);

  BatchRows result{{rows.size()}, {}, {.ids = {made->vanished, made->repaired, made->empty}}};
  for (const Row& row : rows) result.features.push_back(row.feature);
  result.rows.fill = [job, table, made, rows = std::move(rows)](std::size_t begin, std::size_t end,
                                                                RowBuffer& out) {
    for (const auto& [feature, source, band] : std::span(rows).subspan(begin, end - begin)) {
      out.shapes.add_feature(made->shapes[source][band]);
      out.ids.push_back(table->ids[feature]);
      for (const std::size_t field : job.fields) out.next().append(table->columns[field], feature);
      if (job.rule.has_bands()) out.next().append_real(job.rule.distances()[band]);
    }
  };
  return result;
}

Account account_of_buffers(const BatchFindings& findings, const std::string& name, Notes& notes) {
  Account account;
  InputAccount& input = account.input(0);
  input.collapsed = findings.ids[vanished_ids];
  input.repaired = findings.ids[repaired_ids];
  input.empty = findings.ids[empty_ids];
  if (!input.collapsed.empty()) {
    notes.warn(code::features_lost, "{input}: nothing is left of {features} at this distance: id {ids}", name,
               counted(input.collapsed.size(), "feature"), list_ids(input.collapsed));
  }
  return account;
}

BatchPlan plan_buffer(const Inputs& inputs, const Arguments& arguments, const Context& context) {
  const Table& input = inputs.tables[0];
  arguments.refuse_both(option::preserve_fid, option::dissolve_buffers);
  arguments.refuse_both(option::preserve_fid, option::buffers_by);
  BufferJob job{BufferRule(inputs, arguments, context.notes),
                arguments[option::dissolve_buffers] || arguments.has(option::buffers_by),
                inputs.fields(option::buffers_by, arguments)};
  if (job.rule.has_bands() && arguments[option::preserve_fid]) {
    throw UsageError(code::conflicting_options,
                     "{option} needs a single {other}, as bands give a feature several rows",
                     option::preserve_fid, option::buffer_distances);
  }
  if (!job.dissolves) {
    job.fields.resize(input.fields.size());
    std::iota(job.fields.begin(), job.fields.end(), 0);
  }
  BatchPlan plan{{{}, GeometryType{WkbType::multi_polygon}, input.crs, arguments[option::preserve_fid]}};
  for (const std::size_t field : job.fields) plan.schema.fields.push_back(input.fields[field]);
  if (job.rule.has_bands()) {
    plan.schema.theme.field = plan.schema.fields.size();
    plan.schema.fields.push_back({"distance", FieldType::real});
  }
  plan.compute = [job](const Batch& batch, const Control& control) {
    return buffer_batch(job, batch.own().table, control);
  };
  plan.conclude = [name = input.name](const BatchFindings& findings, Notes& notes) {
    return account_of_buffers(findings, name, notes);
  };
  if (job.dissolves) {
    plan.combine = [distances = job.rule.distances(), budget = inputs.limit.budget.value_or(SIZE_MAX)](
                       Result partial, const Context& later) {
      return dissolved_buffers(std::move(partial), distances, budget, later);
    };
  }
  return plan;
}

const Registration buffer_tool({
    .name = "buffer",
    .group = Group::proximity,
    .summary = "The area within a distance of each feature",
    .help =
        "Grows points, lines and polygons by a distance, or shrinks polygons. Each feature gives a row with "
        "its fields, unless the buffers are dissolved. The result is always valid, and bands fit each other "
        "without overlap. On a layer in degrees, a distance with a unit such as 500m is taken on the "
        "ellipsoid.",
    .example = "--distance 500m,1km --dissolve stations.shp walking_zones.gpkg",
    .inputs = {{.name = "INPUT", .help = "Input layer"}},
    .options = {option::buffer_distances, option::distance_field, option::field_unit,
                option::dissolve_buffers, option::buffers_by, option::cap, option::join_style,
                option::mitre_limit, option::side, option::segments, option::max_error,
                option::geodesic.described_as("Take distances on the ellipsoid, whatever the CRS"),
                option::preserve_fid},
    .output = Output::polygons,
    .plan_batches = plan_buffer,
});

}  // namespace
}  // namespace overlace::processing
