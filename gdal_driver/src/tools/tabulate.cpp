#include <fmt/core.h>

#include <bit>

#include "overlays/options.hpp"
#include "overlays/overlay_run.hpp"

namespace overlace::driver {
namespace {

struct TableCell {
  FeatureIndex zone, category;
  double size, percent;
};

std::vector<TableCell> cross_tabulate(Job& job, const Groups& zones, const Groups& classes, int dimension) {
  // Points are not grouped, so that two at one place count as two.
  const bool grouped = dimension > 0;
  std::vector<std::vector<FeatureIndex>> groups = {zones.of_feature};
  if (grouped) groups.push_back(classes.of_feature);
  const auto class_of = [&](FeatureIndex label) { return grouped ? label : classes.of_feature[label]; };

  OverlayRun run(job, 2, {.selection = selection_for(job, Operation::intersection), .with_pieces = true},
                 std::move(groups));
  const FeatureSizes& whole = run.whole_sizes();

  std::vector<double> class_sizes(classes.examples.size());
  const std::size_t labels = grouped ? classes.examples.size() : classes.of_feature.size();
  for (FeatureIndex label = 0; label < labels; ++label)
    class_sizes[class_of(label)] += whole(1, label)[dimension];
  std::map<std::pair<FeatureIndex, FeatureIndex>, double> sums;
  run.for_each_lot([&, ruler = run.ruler()](const Rows& rows) {
    const std::vector<OwnSizes> sizes = measure_rows(rows, ruler, run.measuring());
    for (std::size_t row = 0; row < rows.size(); ++row) {
      const double size = sizes[row].drawn()[dimension];
      if (size > 0) sums[{rows.features(row, 0)[0], class_of(rows.features(row, 1)[0])}] += size;
    }
  });
  job.lot_share = {0, 1};
  std::vector<TableCell> cells;
  for (const auto& [key, size] : sums) {
    const double total = dimension == 2 ? whole(0, key.first)[2] : class_sizes[key.second];
    cells.push_back({key.first, key.second, size, 100 * size / total});
  }
  return cells;
}

void run_tabulate(Job& job) {
  const Source &zone_source = job.sources[0], &class_source = job.sources[1];
  const std::vector<std::size_t> zone_fields = job.fields("--zone"), class_fields = job.fields("--class");
  const Groups zones = group_by(zone_source, zone_fields), classes = group_by(class_source, class_fields);
  const auto kinds = static_cast<unsigned>(kinds_in(class_source));
  const int dimension = kinds == 0 ? 2 : static_cast<int>(std::bit_width(kinds)) - 1;
  if (std::popcount(kinds) > 1) {
    job.notes.warn(fmt::format("{} has several kinds of geometry; only its {} are tabulated",
                               class_source.name, kind_names(kind_of_dimension(dimension))[0]));
  }
  const std::vector<TableCell> table = cross_tabulate(job, zones, classes, dimension);

  Schema schema{.type = wkbNone};
  for (const std::size_t field : zone_fields) schema.fields.push_back(zone_source.fields[field]);
  for (const std::size_t field : class_fields) schema.fields.push_back(class_source.fields[field]);
  schema.fields.push_back({measure_name(dimension), dimension == 0 ? OFTInteger64 : OFTReal});
  schema.fields.push_back({"percent", OFTReal});
  const auto fill = [&](std::size_t begin, std::size_t end, Batch& batch) {
    std::vector<OGRField>& cells = batch.values.cells;
    for (const TableCell& row : std::span(table).subspan(begin, end - begin)) {
      batch.shapes.add_feature();
      for (const std::size_t field : zone_fields)
        cells.push_back(zone_source.value(zones.examples[row.zone], field));
      for (const std::size_t field : class_fields)
        cells.push_back(class_source.value(classes.examples[row.category], field));
      cells.push_back(dimension == 0 ? integer64_cell(static_cast<GIntBig>(row.size)) : real_cell(row.size));
      cells.push_back(real_cell(row.percent));
    }
  };
  job.write(schema, {table.size(), fill});
}

const Registration tabulate_tool({
    .name = "tabulate",
    .summary = "How much of each class lies in each zone",
    .help =
        "Makes a table with a row for each zone and class that meet: the area, length or count of the class "
        "in "
        "the zone, and its percent. For polygons that is of the zone, and for lines and points of the class. "
        "Where features of a zone or class overlap, their area or length counts once. Sizes are in metres on "
        "the ellipsoid if the CRS is geographic.",
    .example = "--zone name --class cover districts.shp land_cover.gpkg shares.csv",
    .inputs = {{.name = "INPUT", .help = "Zones", .kinds = Kinds::polygons, .uses_fields = false},
               {.name = "OVERLAY", .help = "Classes", .uses_fields = false, .may_be_cut = Kinds::polygons}},
    .options = overlay_options(
        {{.name = "--zone", .type = OptionType::fields, .help = "Fields that make a zone", .required = true},
         {.name = "--class",
          .type = OptionType::fields,
          .help = "Fields that make a class; without any, all features are one",
          .input = 1}},
        {"--tolerance", "--grid", "--boundary", "--verify"}),
    .output = Output::table,
    .run = run_tabulate,
});

}  // namespace
}  // namespace overlace::driver
