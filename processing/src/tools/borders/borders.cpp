#include "overlace/borders.hpp"

#include <algorithm>

#include "measuring/ruler.hpp"
#include "options/overlay_options.hpp"
#include "overlaying/attributes.hpp"
#include "tools/borders/surroundings.hpp"

namespace overlace::processing {
namespace {

constexpr FlagOption inner_only({.name = "--inner-only",
                                 .help = "Leave out the borders that no neighbour shares"});
constexpr FlagOption corners({.name = "--corners", .help = "Add the pairs that meet only in points"});

struct BordersJob {
  Attributes attributes;
  BorderOptions options;
  double magnitude;
  std::optional<Ruler> ruler;  // for --measure
  bool explodes;
};

struct BorderRow {
  FeatureIndex feature, neighbour;
  std::size_t found;     // the engine's row
  std::size_t part = 0;  // if the job explodes
};
// An outer border has this for a neighbour, and so comes last among its feature's rows.
constexpr FeatureIndex no_neighbour = -1;

std::vector<BorderRow> own_border_rows(const Rows& found, const Surroundings& around, bool explodes) {
  std::vector<BorderRow> rows;
  Layer shape;
  for (std::size_t row = 0; row < found.size(); ++row) {
    const FeatureIndex feature = found.features(row, 0)[0];
    if (!around.own(feature)) continue;
    const std::span<const FeatureIndex> neighbour = found.features(row, 1);
    shape.clear();
    if (explodes) found.trace(row, shape);
    for (std::size_t part = 0; part < (explodes ? shape.path_count(0) : 1); ++part)
      rows.push_back({feature, neighbour.empty() ? no_neighbour : neighbour[0], row, part});
  }
  std::ranges::sort(rows, {},
                    [](const BorderRow& it) { return std::tuple(it.feature, it.neighbour, it.part); });
  return rows;
}

void add_border_rows(const BordersJob& job, const Table& table, const Rows& found,
                     std::span<const BorderRow> rows, RowBuffer& out) {
  Layer whole;
  for (const BorderRow& row : rows) {
    if (job.explodes) {
      if (row.part == 0 || whole.size() == 0) {
        whole.clear();
        found.trace(row.found, whole);
      }
      out.shapes.add_feature();
      out.shapes.add_path(whole.path(0, row.part));
    } else {
      found.trace(row.found, out.shapes);
    }
    const Covering sides[] = {{&table, found.features(row.found, 0)}, {&table, found.features(row.found, 1)}};
    job.attributes.add(sides, out);
    if (job.ruler)
      out.next().append_real((*job.ruler)(out.shapes, static_cast<FeatureIndex>(out.shapes.size() - 1))[1]);
  }
}

BatchRows borders_batch(const Batch& batch, const std::shared_ptr<const BordersJob>& job,
                        const Control& control) {
  const Surroundings around(batch, touching_windows(batch, job->magnitude));
  const Overlay overlay({&around.shapes(), 1},
                        {.magnitude = job->magnitude, .control = share_of(control, 0, 0.8)});
  BorderOptions options = job->options;
  options.control = share_of(control, 0.8, 1);
  const Rows found = borders(overlay, options);
  std::vector<BorderRow> rows = own_border_rows(found, around, job->explodes);
  BatchRows result{{rows.size()}, {}, around.findings_of(overlay.remarks())};
  for (const BorderRow& row : rows) result.features.push_back(around.own(row.feature).value_or(0));
  result.rows.fill = [job, found, table = around.excerpt().table, rows = std::move(rows)](
                         std::size_t begin, std::size_t end, RowBuffer& out) {
    add_border_rows(*job, *table, found, std::span(rows).subspan(begin, end - begin), out);
  };
  return result;
}

BatchPlan plan_borders(const Inputs& inputs, const Arguments& arguments, const Context& context) {
  const Table& input = inputs.tables[0];
  const Survey survey = inputs.survey(0);
  std::optional<Ruler> ruler;
  if (arguments[option::measure]) {
    ruler = Ruler(input.crs, survey.extent, arguments, context.notes).with_arcs(context.arcs);
    ruler->warn_of_distortion(survey.extent, 1, context.notes);
  }
  // The writer would give each part the length of its whole row.
  const auto job =
      std::make_shared<const BordersJob>(BordersJob{Attributes({&input, &input}, {}, arguments, context),
                                                    {arguments[inner_only], arguments[corners]},
                                                    magnitude_of_inputs(inputs),
                                                    ruler,
                                                    ruler && arguments[option::explode]});
  const WkbType type = arguments[corners] ? WkbType::any : WkbType::multi_line;
  Schema schema{job->attributes.fields(), GeometryType{type, survey.has_z, survey.has_m}, input.crs};
  if (ruler) schema.fields.push_back({measure_name(1), FieldType::real});
  return {schema,
          [job](const Batch& batch, const Control& control) { return borders_batch(batch, job, control); },
          [](const BatchFindings& findings, Notes&) { return account_of_remarks(findings); }};
}

const Registration borders_tool({
    .name = "borders",
    .group = Group::coverages,
    .summary = "The lines between neighbouring polygons",
    .help =
        "Gives a line for each pair of neighbours, with the fields of both, and one for the rest of each "
        "feature's border. The first feature of a row lies on the left of its line. With lengths and without "
        "shapes, this is the neighbour table.",
    .example = "--inner-only --measure counties.shp county_borders.gpkg",
    .inputs = {{.name = "INPUT", .help = "Polygon layer", .kinds = Kinds::polygons}},
    .options = {inner_only, corners,
                option::measure.described_as(
                    "Add the length, in metres on the ellipsoid if the CRS is geographic"),
                option::geodesic, option::source_ids, option::explode,
                option::input_prefix.described_as("Prefix for the fields of the feature on the left"),
                option::method_prefix.described_as("Prefix for the fields of the feature on the right"),
                option::keep_arcs},
    .output = Output::lines,
    .plan_batches = plan_borders,
});

}  // namespace
}  // namespace overlace::processing
