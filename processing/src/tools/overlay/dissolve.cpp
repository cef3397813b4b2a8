#include <algorithm>

#include "overlaying/overlay_settings.hpp"
#include "overlaying/row_result.hpp"
#include "request/tool.hpp"
#include "table/aggregates.hpp"
#include "table/groups.hpp"

namespace overlace::processing {
namespace {

constexpr FieldsOption dissolve_by({.name = "--by", .help = "Fields that make a group"});
constexpr FieldsOption summed_fields({.name = "--sum",
                                      .help = "Fields to add up in each group",
                                      .numeric = true});
constexpr FieldsOption first_fields(
    {.name = "--first", .help = "Fields to copy from the feature with the lowest id in each group"});

// The fields that are copied from a group's first feature. Those of --by lead, unless --first places them.
std::vector<std::size_t> copied_fields(const Inputs& inputs, const Arguments& arguments) {
  std::vector<std::size_t> copied = inputs.fields(dissolve_by, arguments);
  for (const std::size_t field : inputs.fields(first_fields, arguments)) {
    std::erase(copied, field);
    copied.push_back(field);
  }
  return copied;
}

RowValues group_values(const Inputs& inputs, const Groups& groups, const Arguments& arguments) {
  const std::vector<Field>& fields = inputs.tables[0].fields;
  const std::vector<std::size_t> copied = copied_fields(inputs, arguments),
                                 summed = inputs.fields(summed_fields, arguments);
  const bool with_ids = arguments[option::source_ids];
  RowValues values;
  for (const std::size_t field : copied) values.fields.push_back(fields[field]);
  for (const std::size_t field : summed)
    values.fields.push_back(sum_field(fields[field], fields[field].name));
  if (with_ids) values.fields.push_back({"ids", FieldType::text});
  values.add = [=, members = groups.members(), count = values.fields.size()](Cover cover, const Shares&,
                                                                             RowBuffer& out) {
    if (cover[0].features.empty()) return out.add_nulls(count);
    const Table& table = *cover[0].table;
    const std::vector<FeatureIndex>& features = members[cover[0].features[0]];
    const FeatureIndex first = std::ranges::min(features, {}, [&](FeatureIndex it) { return table.ids[it]; });
    for (const std::size_t field : copied) out.next().append(table.columns[field], first);
    for (const std::size_t field : summed) {
      const Sum sum = sum_of(table, field, features);
      sum.has_terms ? sum.append_to(out.next()) : out.next().append_null();
    }
    if (with_ids) append_id_list(table, features, out.next());
  };
  return values;
}

Result run_dissolve(Inputs inputs, const Arguments& arguments, const Context& context) {
  Groups groups = group_by(inputs.tables[0], inputs.fields(dissolve_by, arguments));
  RowValues values = group_values(inputs, groups, arguments);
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
            "value like any other. The result has the chosen fields and the sums.",
    .example = "--by state --sum population counties.shp states.gpkg",
    .inputs = {{.name = "INPUT", .help = "Input layer", .uses_fields = false}},
    .options = {dissolve_by, summed_fields, first_fields, option::gaps, option::measure, option::geodesic,
                option::source_ids, option::tolerance, option::min_area, option::min_width, option::grid,
                option::undirected, option::verify},
    .run = run_dissolve,
});

}  // namespace
}  // namespace overlace::processing
