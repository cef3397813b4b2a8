#include <algorithm>

#include "matching/connected_groups.hpp"
#include "overlace/internal/overlay_facts.hpp"
#include "overlaying/overlay_settings.hpp"
#include "overlaying/row_result.hpp"
#include "request/tool.hpp"
#include "table/aggregates.hpp"
#include "table/statistics.hpp"

namespace overlace::processing {
namespace {

constexpr FieldsOption dissolve_by({.name = "--by", .help = "Fields that make a group"});
constexpr FieldsOption summed_fields({.name = "--sum",
                                      .help = "Fields to add up in each group",
                                      .numeric = true});
constexpr FieldsOption first_fields(
    {.name = "--first", .help = "Fields to copy from the feature with the lowest id in each group"});

constexpr TaggedFieldsOption group_statistics = option::statistics(0);

// The fields that are copied from a group's first feature. Those of --by lead, unless --first places them.
std::vector<std::size_t> copied_fields(const Inputs& inputs, const Arguments& arguments) {
  std::vector<std::size_t> copied = inputs.fields(dissolve_by, arguments);
  for (const std::size_t field : inputs.fields(first_fields, arguments)) {
    std::erase(copied, field);
    copied.push_back(field);
  }
  return copied;
}

// A row of values for each group. They are made once, as each part of a row may ask for them.
Table group_table(const Inputs& inputs, const Groups& groups, std::span<const StatisticField> statistics,
                  const Arguments& arguments) {
  const Table& table = inputs.tables[0];
  const std::vector<std::size_t> copied = copied_fields(inputs, arguments),
                                 summed = inputs.fields(summed_fields, arguments);
  Table values;
  for (const std::size_t field : copied) values.fields.push_back(table.fields[field]);
  for (const std::size_t field : summed)
    values.fields.push_back(sum_field(table.fields[field], table.fields[field].name));
  for (const StatisticField& statistic : statistics) values.fields.push_back(statistic.field);
  if (arguments[option::source_ids]) values.fields.push_back({"ids", FieldType::text});
  values.columns = columns_for(values.fields);
  for (const std::vector<FeatureIndex>& features : groups.members()) {
    auto out = values.columns.begin();
    const FeatureIndex first = std::ranges::min(features, {}, [&](FeatureIndex it) { return table.ids[it]; });
    for (const std::size_t field : copied) out++->append(table.columns[field], first);
    for (const std::size_t field : summed) {
      const Sum sum = sum_of(table, field, features);
      sum.has_terms ? sum.append_to(*out++) : out++->append_null();
    }
    for (const StatisticField& statistic : statistics) {
      Tally tally(statistic, 1);
      for (const FeatureIndex feature : features) tally.add(0, table, feature);
      tally.append_to(*out++, 0);
    }
    if (out != values.columns.end()) append_id_list(table, features, *out);
  }
  return values;
}

RowValues group_values(const SharedTable& groups) {
  return {groups->fields, [groups](Cover cover, const Shares&, RowBuffer& out) {
            if (cover[0].features.empty()) return out.add_nulls(groups->fields.size());
            out.add_values(*groups, cover[0].features[0]);
          }};
}

// Features that the overlay's rounding or snapping could make touch count as meeting, as does a line that was
// meant to end on another.
double meeting_distance(const Inputs& inputs, const Arguments& arguments) {
  const OverlayOptions rounding = rounding_for(arguments, inputs.tables[0].crs, inputs.survey(0).extent);
  return 4 * detail::resolution_for(rounding.magnitude) + rounding.snap;
}

Result run_dissolve(Inputs inputs, const Arguments& arguments, const Context& whole_job) {
  const std::vector<StatisticField> statistics =
      choose_statistics(group_statistics, arguments[group_statistics], inputs.tables[0], true);
  Groups groups = group_by(inputs.tables[0], inputs.fields(dissolve_by, arguments));
  Context context = whole_job;
  if (arguments[option::connected]) {
    groups = connected_groups(inputs, groups, meeting_distance(inputs, arguments), whole_job.share(0, 0.3));
    context.control = whole_job.share(0.3, 1);
  }
  RowValues values = group_values(share(group_table(inputs, groups, statistics, arguments)));
  OverlayTask task{1, {.selection = selection_for(Operation::union_, 1, arguments)}};
  task.query.selection.overlaps = Overlaps::pairs;
  task.groups.push_back(std::move(groups.of_feature));
  return row_result(
      std::make_shared<const OverlayRun>(std::move(inputs), std::move(task), arguments, context),
      std::move(values), arguments, context);
}

const Registration dissolve_tool({
    .name = "dissolve",
    .summary = "One row per group of features",
    .help = "Unites the features that have the same values in the chosen fields, or all of them. NULL is a "
            "value like any other. The result has the chosen fields, the sums and the statistics.",
    .example = "--by state --sum population counties.shp states.gpkg",
    .inputs = {{.name = "INPUT", .help = "Input layer", .uses_fields = false}},
    .options = {dissolve_by, option::connected, summed_fields, group_statistics, first_fields, option::gaps,
                option::measure, option::geodesic, option::source_ids, option::tolerance, option::snap,
                option::min_area, option::min_width, option::drop_area, option::drop_width, option::grid,
                option::undirected, option::verify, option::keep_arcs},
    .run = run_dissolve,
});

}  // namespace
}  // namespace overlace::processing
