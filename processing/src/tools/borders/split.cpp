#include <algorithm>

#include "options/overlay_options.hpp"
#include "overlace/borders.hpp"
#include "overlaying/attributes.hpp"
#include "overlaying/feature_sizes.hpp"
#include "overlaying/overlay_settings.hpp"
#include "tools/borders/surroundings.hpp"

namespace overlace::processing {
namespace {

struct SplitJob {
  Attributes attributes;
  OverlayOptions rounding;
  Ruler ruler;
  bool uses_ruler;
  std::vector<int> dimensions;  // of the input's polygons and lines, descending
  bool measures;
};

// The pieces of a batch's own features.
struct SplitPieces {
  SharedTable table;
  Rows found;
  std::vector<std::size_t> rows = {};
  std::vector<OwnSizes> sizes = {};     // by row of `found`
  std::vector<Sizes> whole_sizes = {};  // by feature, as the sums of their pieces
};

void add_split_rows(const SplitJob& job, const SplitPieces& pieces, std::span<const std::size_t> rows,
                    RowBuffer& out) {
  Shares shares{.whole = [&](std::size_t, FeatureIndex feature) { return pieces.whole_sizes[feature]; }};
  for (const std::size_t row : rows) {
    pieces.found.trace(row, out.shapes);
    shares.row = pieces.sizes[row];
    const Covering source{pieces.table.get(), pieces.found.features(row, 0)};
    job.attributes.add({&source, 1}, out, shares);
    if (job.measures)
      for (const int dimension : job.dimensions) out.next().append_real(shares.row.drawn()[dimension]);
  }
}

// The sums of the findings are the sizes that were read, and then those of the pieces.
BatchRows split_batch(const Batch& batch, const std::shared_ptr<const SplitJob>& job,
                      const Control& control) {
  // Neighbours are cut too, since they put vertices on the borders that they share.
  const std::vector<Box> windows = snapping_windows(batch, job->rounding.magnitude, job->rounding.snap);
  const Surroundings around(batch, windows);
  const SharedTable blades = batch.nearby(1, windows).table;
  OverlayOptions options = job->rounding;
  options.control = share_of(control, 0, 0.7);
  const Overlay overlay(std::array{around.shapes(), blades->shapes}, options);
  const auto pieces = std::make_shared<SplitPieces>(
      SplitPieces{around.excerpt().table, split(overlay, share_of(control, 0.7, 0.9))});
  const std::vector<OwnSizes> planar =
      measure_rows(pieces->found, job->ruler.planar(), share_of(control, 0.9, 1));
  const bool on_ground = job->uses_ruler && job->ruler.is_on_ground();
  pieces->sizes = on_ground ? measure_rows(pieces->found, job->ruler, share_of(control, 1, 1)) : planar;
  pieces->whole_sizes.resize(around.shapes().size());

  BatchRows result{.findings = around.findings_of(overlay.remarks(), blades.get())};
  Sizes read{}, in_pieces{};
  for (std::size_t row = 0; row < pieces->found.size(); ++row) {
    const FeatureIndex feature = pieces->found.features(row, 0)[0];
    const std::optional<FeatureIndex> own = around.own(feature);
    if (!own) continue;
    pieces->rows.push_back(row);
    result.features.push_back(*own);
    add_sizes(pieces->whole_sizes[feature], pieces->sizes[row].of(0, 0));
    add_sizes(in_pieces, planar[row].of(0, 0));
  }
  const Layer& given = batch.own().table->shapes;
  for (FeatureIndex feature = 0; feature < given.size(); ++feature)
    add_sizes(read, planar_sizes(given, feature));
  result.findings.sums = {read[0], read[1], read[2], in_pieces[0], in_pieces[1], in_pieces[2]};
  result.rows = {pieces->rows.size(), [job, pieces](std::size_t begin, std::size_t end, RowBuffer& out) {
                   add_split_rows(*job, *pieces, std::span(pieces->rows).subspan(begin, end - begin), out);
                 }};
  return result;
}

BatchPlan plan_split(const Inputs& inputs, const Arguments& arguments, const Context& context) {
  const Table& input = inputs.tables[0];
  const Survey survey = inputs.survey(0);
  const Kinds kinds = survey.kinds & (Kinds::lines | Kinds::polygons);
  if (kinds == Kinds::polygons && inputs.kinds(1) == Kinds::points) {
    throw UsageError(code::wrong_geometry_kind,
                     "{blades} has points, which cannot split the polygons of {input}", inputs.tables[1].name,
                     input.name);
  }
  Box extent = survey.extent;
  extent.add(inputs.survey(1).extent);
  SplitJob made{Attributes({&input}, {}, arguments, context),
                rounding_for(arguments, input.crs, extent),
                {},
                arguments[option::measure] || arguments.has(option::apportion),
                {},
                arguments[option::measure]};
  if (made.uses_ruler) made.ruler = Ruler(input.crs, survey.extent, arguments, context.notes);
  made.ruler = made.ruler.with_arcs(context.arcs);
  Schema schema{made.attributes.fields(), GeometryType{multi_type(kinds), survey.has_z, survey.has_m},
                input.crs};
  for (const int dimension : {2, 1}) {
    if (!includes(kinds, kind_of_dimension(dimension))) continue;
    made.dimensions.push_back(dimension);
    if (made.measures) schema.fields.push_back({measure_name(dimension), FieldType::real});
  }
  if (made.measures && !made.dimensions.empty())
    made.ruler.warn_of_distortion(survey.extent, made.dimensions[0], context.notes);
  const auto job = std::make_shared<const SplitJob>(std::move(made));
  return {schema,
          [job](const Batch& batch, const Control& control) { return split_batch(batch, job, control); },
          [job](const BatchFindings& findings, Notes&) {
            Account account = account_of_remarks(findings);
            for (const int dimension : job->dimensions)
              account.input(0).balances.push_back(
                  {dimension, findings.sums[dimension], findings.sums[3 + dimension]});
            return account;
          }};
}

const Registration split_tool({
    .name = "split",
    .group = Group::coverages,
    .summary = "Cut polygons or lines with the lines of another layer",
    .help =
        "Gives a row for each piece into which the lines and borders of BLADES cut a feature of INPUT, with "
        "that feature's fields. Lines are also cut by points. A blade that ends inside a polygon does not "
        "cut it, and the features of INPUT do not cut each other.",
    .example = "--apportion population counties.shp rivers.gpkg banks.gpkg",
    .inputs = {{.name = "INPUT", .help = "Features to cut", .kinds = Kinds::lines | Kinds::polygons},
               {.name = "BLADES",
                .help = "Lines, polygons or points to cut with",
                .uses_fields = false,

                .only_near_others = true,
                .may_be_cut = Kinds::any}},
    .options = {option::apportion, option::measure, option::geodesic, option::source_ids, option::snap,
                option::keep_arcs},
    .plan_batches = plan_split,
});

}  // namespace
}  // namespace overlace::processing
