#include <algorithm>

#include "overlays/options.hpp"
#include "overlays/row_writer.hpp"

namespace overlace::driver {
namespace {

void run_dissolve(Job& job) {
  const Source& source = job.sources[0];
  const std::vector<std::size_t> by = job.fields("--by"), summed = job.fields("--sum");
  // The fields that are copied from a group's first feature. Those of --by lead, unless --first places them.
  std::vector<std::size_t> copied = by;
  for (const std::size_t field : job.fields("--first")) {
    std::erase(copied, field);
    copied.push_back(field);
  }
  const bool with_ids = job.arguments.has("--source-ids");
  const Groups groups = group_by(source, by);
  std::vector<std::vector<FeatureIndex>> members(groups.examples.size());
  for (FeatureIndex feature = 0; feature < groups.of_feature.size(); ++feature) {
    members[groups.of_feature[feature]].push_back(feature);
  }

  RowValues values;
  for (const std::size_t field : copied) values.fields.push_back(source.fields[field]);
  for (const std::size_t field : summed) {
    values.fields.push_back(
        computed_field(source.fields[field], source.fields[field].type == OFTReal ? OFTReal : OFTInteger64));
  }
  if (with_ids) values.fields.push_back({"ids", OFTString});
  values.add = [&, count = values.fields.size()](Cover cover, const OwnSizes&, Batch& batch) {
    if (cover[0].empty()) return add_nulls(count, batch);
    const std::vector<FeatureIndex>& features = members[cover[0][0]];
    std::vector<OGRField>& cells = batch.values.cells;
    const FeatureIndex first =
        std::ranges::min(features, {}, [&](FeatureIndex it) { return source.ids[it]; });
    for (const std::size_t field : copied) cells.push_back(source.value(first, field));
    for (const std::size_t field : summed) cells.push_back(sum_of_field(source, field, features));
    if (with_ids) cells.push_back(id_list_cell(source, features, batch.values));
  };

  Selection selection = selection_for(job, Operation::union_);
  selection.overlaps = Overlaps::pairs;
  OverlayRun run(job, 1, {.selection = selection}, {groups.of_feature});
  write_rows(job, run, values);
}

const Registration dissolve_tool({
    .name = "dissolve",
    .summary = "One row per group of features",
    .help = "Unites the features that have the same values in the chosen fields, or all of them. NULL is a "
            "value like any other. The result has the chosen fields and the sums.",
    .example = "--by state --sum population counties.shp states.gpkg",
    .inputs = {{.name = "INPUT", .help = "Input layer", .uses_fields = false}},
    .options =
        overlay_options({{.name = "--by", .type = OptionType::fields, .help = "Fields that make a group"},
                         {.name = "--sum",
                          .type = OptionType::fields,
                          .help = "Fields to add up in each group",
                          .numeric = true},
                         {.name = "--first",
                          .type = OptionType::fields,
                          .help = "Fields to copy from the feature with the lowest id in each group"}},
                        {"--gaps", "--measure", "--source-ids", "--tolerance", "--min-area", "--min-width",
                         "--grid", "--verify"}),
    .run = run_dissolve,
});

}  // namespace
}  // namespace overlace::driver
