#include <algorithm>

#include "measuring/map_units.hpp"
#include "tools/coverage/coverage_job.hpp"

namespace overlace::processing {
namespace {

constexpr DistanceOption closing_width({.name = "--gap-width",
                                        .help = "Close the gaps, and divide the overlaps, into which no "
                                                "circle of this diameter fits",
                                        .needs_unit_in_degrees = true,
                                        .required = true});
constexpr ChoiceOption<OverlapRule> overlap_rule({.name = "--overlap-rule",
                                                  .help = "Which feature gets a wider overlap",
                                                  .choices = "longest-border|largest|smallest|first|last",
                                                  .default_value = "longest-border"});

// The positions of BatchFindings::sums. The last list of ids has the features that others cover.
enum CleaningSum { features_changed, area_gained, area_ceded, features_in_parts, cleaning_sums };

bool has_several_parts(const Layer& layer, FeatureIndex feature) {
  for (std::size_t i = 1; i < layer.path_count(feature); ++i)
    if (layer.path(feature, i).kind != PathKind::hole) return true;
  return false;
}

BatchFindings cleaning_findings(const Surroundings& around, const CleanedCoverage& cleaned) {
  std::vector<Remark> remarks;
  std::vector<double> sums(cleaning_sums);
  std::vector<std::int64_t> covered;
  for (const FeatureChange& change : cleaned.changes) {
    if (!around.own(change.feature)) continue;
    sums[features_changed] += 1;
    sums[area_gained] += change.gained;
    sums[area_ceded] += change.ceded;
    sums[features_in_parts] += has_several_parts(cleaned.layer, change.feature);
    if (change.repaired) remarks.push_back({Remark::Kind::repaired, 0, change.feature});
    if (change.collapsed) remarks.push_back({Remark::Kind::collapsed, 0, change.feature});
    if (change.covered) covered.push_back(around.excerpt().table->ids[change.feature]);
  }
  BatchFindings findings = around.findings_of(remarks);
  findings.sums = std::move(sums);
  findings.ids.push_back(std::move(covered));
  return findings;
}

BatchRows clean_batch(const Batch& batch, const CoverageJob& job, OverlapRule rule, const Control& control) {
  const Surroundings around = job.surroundings_of(batch);
  CleanedCoverage cleaned =
      clean_coverage(around.shapes(), {job.gap_width(), rule, job.ground_scale(), job.extent(), control});
  BatchFindings findings = cleaning_findings(around, cleaned);
  return around.rows_with(batch, std::move(cleaned.layer), std::move(findings));
}

Account conclude_cleaning(BatchFindings findings, const Message& unit, Notes& notes) {
  const std::vector<std::int64_t> covered = std::move(findings.ids.back());
  findings.ids.pop_back();
  Account account = account_of_remarks(findings);
  account.input(0).merged_away = covered;
  if (!covered.empty()) {
    notes.warn(code::features_lost,
               "others cover all of {features}, whose rows have no shape left: id {ids}; {option} says who "
               "gets an overlap",
               counted(covered.size(), "feature"), list_ids(covered), overlap_rule);
  }
  notes.tell(code::summary,
             "changed {features}: they gained an area of {gained:.9g}{unit} from gaps, and gave up "
             "{ceded:.9g}{unit} in overlaps",
             counted(static_cast<std::size_t>(findings.sums[features_changed]), "feature"),
             findings.sums[area_gained], unit, findings.sums[area_ceded], unit);
  return account;
}

BatchPlan plan_clean(const Inputs& inputs, const Arguments& arguments, const Context&) {
  const Table& input = inputs.tables[0];
  const CoverageJob job(inputs, closing_width, arguments);
  const std::string_view length = job.ground_scale() ? "m" : input.crs ? unit_name(*input.crs) : "";
  const Message unit = length.empty() ? Message() : Message(" {unit}2", length);
  // A layer of single polygons stays one, unless cleaning parts some polygon.
  const auto is_parted = std::make_shared<bool>(false);
  return {{input.fields, unchanged_type(input, inputs.survey(0)), input.crs, arguments[option::preserve_fid]},
          [job, rule = arguments[overlap_rule]](const Batch& batch, const Control& control) {
            return clean_batch(batch, job, rule, control);
          },
          [unit, is_parted](const BatchFindings& findings, Notes& notes) {
            *is_parted = findings.sums[features_in_parts] > 0;
            return conclude_cleaning(findings, unit, notes);
          },
          [is_parted](Result result, const Context&) {
            std::optional<GeometryType>& type = result.schema.type;
            if (*is_parted && type && type->flat == WkbType::polygon) type->flat = WkbType::multi_polygon;
            return result;
          }};
}

const Registration clean_tool({
    .name = "clean",
    .group = Group::coverages,
    .summary = "Polygons that fit together, without overlaps or narrow gaps",
    .help = "Repairs invalid polygons, removes all overlaps and closes the gaps that are narrower than the "
            "gap width. A narrow gap or overlap is divided among the features around it by nearness, so none "
            "gains ground further than that width from where it was. Wider voids stay, and borders that "
            "already fit do not move. Each feature keeps its row and its fields.",
    .example = "--gap-width 50cm parcels.shp parcels_clean.gpkg",
    .inputs = {{.name = "INPUT", .help = "Input layer", .kinds = Kinds::polygons, .order_matters = true}},
    .options = {closing_width, overlap_rule,
                option::geodesic.described_as("Take the gap width on the ellipsoid, whatever the CRS"),
                option::preserve_fid},
    .output = Output::polygons,
    .plan_batches = plan_clean,
});

}  // namespace
}  // namespace overlace::processing
