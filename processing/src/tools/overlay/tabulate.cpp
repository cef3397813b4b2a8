#include <bit>

#include "overlaying/overlay_run.hpp"
#include "overlaying/overlay_settings.hpp"
#include "request/tool.hpp"
#include "table/groups.hpp"

namespace overlace::processing {
namespace {

constexpr FieldsOption zone_fields({.name = "--zone", .help = "Fields that make a zone", .required = true});
constexpr FieldsOption class_fields({.name = "--class",
                                     .help = "Fields that make a class; without any, all features are one",
                                     .input = 1});

struct TableCell {
  FeatureIndex zone, category;
  double size, percent;
};

// The highest among the classes.
int tabulated_dimension(const Inputs& inputs, Notes& notes) {
  const auto kinds = static_cast<unsigned>(inputs.kinds(1));
  const int dimension = kinds == 0 ? 2 : static_cast<int>(std::bit_width(kinds)) - 1;
  if (std::popcount(kinds) > 1) {
    notes.warn(code::unused_geometry, "{input} has several kinds of geometry; only its {kinds} are tabulated",
               inputs.tables[1].name, list_kinds(kind_of_dimension(dimension)));
  }
  return dimension;
}

// Points are not grouped in the overlay, so that two at one place count as two.
bool groups_classes(int dimension) { return dimension > 0; }

std::vector<TableCell> cross_tabulate(const OverlayRun& run, const Groups& classes, int dimension,
                                      const Control& control) {
  const bool grouped = groups_classes(dimension);
  const auto class_of = [&](FeatureIndex label) { return grouped ? label : classes.of_feature[label]; };
  const FeatureSizes& whole = run.whole_sizes();
  std::vector<double> class_sizes(classes.examples.size());
  const std::size_t labels = grouped ? classes.examples.size() : classes.of_feature.size();
  for (FeatureIndex label = 0; label < labels; ++label)
    class_sizes[class_of(label)] += whole(1, label)[dimension];

  std::map<std::pair<FeatureIndex, FeatureIndex>, double> sums;
  run.for_each_batch([&](const RowBatch& batch) {
    const Rows& rows = batch.rows;
    const std::vector<OwnSizes> sizes = measure_rows(rows, run.ruler(), control);
    for (std::size_t row = 0; row < rows.size(); ++row) {
      const double size = sizes[row].drawn()[dimension];
      if (size > 0) sums[{rows.features(row, 0)[0], class_of(rows.features(row, 1)[0])}] += size;
    }
  });
  std::vector<TableCell> cells;
  for (const auto& [key, size] : sums) {
    const double total = dimension == 2 ? whole(0, key.first)[2] : class_sizes[key.second];
    cells.push_back({key.first, key.second, size, 100 * size / total});
  }
  return cells;
}

Result run_tabulate(Inputs inputs, const Arguments& arguments, const Context& context) {
  const std::vector<std::size_t> of_zone = inputs.fields(zone_fields, arguments),
                                 of_class = inputs.fields(class_fields, arguments);
  const Groups zones = group_by(inputs.tables[0], of_zone), classes = group_by(inputs.tables[1], of_class);
  const int dimension = tabulated_dimension(inputs, context.notes);
  OverlayTask task{2,
                   {.selection = selection_for(Operation::intersection, 2, arguments), .with_pieces = true},
                   {zones.of_feature}};
  if (groups_classes(dimension)) task.groups.push_back(classes.of_feature);
  const OverlayRun run(std::move(inputs), std::move(task), arguments, context);

  Schema schema{.type = std::nullopt};
  for (const std::size_t field : of_zone) schema.fields.push_back(run.table(0).fields[field]);
  for (const std::size_t field : of_class) schema.fields.push_back(run.table(1).fields[field]);
  schema.fields.push_back({measure_name(dimension), dimension == 0 ? FieldType::int64 : FieldType::real});
  schema.fields.push_back({"percent", FieldType::real});
  RowBuffer rows(schema.fields);
  for (const TableCell& cell : cross_tabulate(run, classes, dimension, context.share(0.9, 1))) {
    rows.shapes.add_feature();
    for (const std::size_t field : of_zone)
      rows.next().append(run.table(0).columns[field], zones.examples[cell.zone]);
    for (const std::size_t field : of_class)
      rows.next().append(run.table(1).columns[field], classes.examples[cell.category]);
    dimension == 0 ? rows.next().append_integer(static_cast<std::int64_t>(cell.size))
                   : rows.next().append_real(cell.size);
    rows.next().append_real(cell.percent);
  }
  return single_batch(std::move(schema), stored_rows(std::move(rows)), run.outcome().account);
}

const Registration tabulate_tool({
    .name = "tabulate",
    .summary = "How much of each class lies in each zone",
    .help =
        "Makes a table with a row for each zone and class that meet: the area, length or count of the "
        "class in the zone, and its percent. For polygons that is of the zone, and for lines and points of "
        "the class. Where features of a zone or class overlap, their area or length counts once. Sizes are "
        "in metres on the ellipsoid if the CRS is geographic.",
    .example = "--zone name --class cover districts.shp land_cover.gpkg shares.csv",
    .inputs = {{.name = "INPUT", .help = "Zones", .kinds = Kinds::polygons, .uses_fields = false},
               {.name = "OVERLAY", .help = "Classes", .uses_fields = false, .may_be_cut = Kinds::polygons}},
    .options = {zone_fields, class_fields, option::geodesic, option::tolerance, option::grid,
                option::boundary, option::verify},
    .output = Output::table,
    .run = run_tabulate,
});

}  // namespace
}  // namespace overlace::processing
