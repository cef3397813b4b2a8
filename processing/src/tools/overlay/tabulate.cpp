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

constexpr FlagOption all_zones({.name = "--all-zones",
                                .help = "Give a row to each zone that meets no class too"});
constexpr FlagOption wide_table({.name = "--wide",
                                 .help = "One row for each zone, with a column for each class"});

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

// The fields that make an input's groups, and the values that each group has in them.
class GroupLabels {
 public:
  GroupLabels(const Table& table, std::span<const std::size_t> chosen, const Groups& groups) {
    for (const std::size_t field : chosen) {
      values_.fields.push_back(table.fields[field]);
      Column& column = values_.columns.emplace_back(table.fields[field].type);
      for (const FeatureIndex example : groups.examples) column.append(table.columns[field], example);
    }
    values_.ids.resize(groups.examples.size());
  }

  std::size_t size() const { return values_.size(); }
  const std::vector<Field>& fields() const { return values_.fields; }
  void add_values(FeatureIndex group, RowBuffer& out) const { out.add_values(values_, group); }

  // Empty if there are no fields.
  std::string name(FeatureIndex group) const {
    std::string text;
    for (const Column& column : values_.columns) {
      const std::string value = column.is_null(group) ? "NULL" : column.as_text(group);
      text += (text.empty() ? "" : "_") + (value.empty() ? "empty" : value);
    }
    return text;
  }

 private:
  Table values_;
};

// The table's fields, and the rows that it has for a zone.
struct TableLayout {
  GroupLabels zones, classes;
  int dimension;
  bool is_wide, has_all_zones;

  std::vector<Field> fields() const {
    std::vector<Field> all = zones.fields();
    const Field size{measure_name(dimension), dimension == 0 ? FieldType::int64 : FieldType::real};
    if (is_wide) {
      for (FeatureIndex category = 0; category < classes.size(); ++category)
        all.push_back({classes.fields().empty() ? size.name : classes.name(category), size.type});
      return all;
    }
    all.insert(all.end(), classes.fields().begin(), classes.fields().end());
    all.insert(all.end(), {size, {"percent", FieldType::real}});
    return all;
  }

  // The cells are all of one zone: for a wide table, all that it has, and otherwise at most one.
  void add_row(FeatureIndex zone, std::span<const TableCell> cells, RowBuffer& out) const {
    const auto add_size = [&](double size) {
      dimension == 0 ? out.next().append_integer(static_cast<std::int64_t>(size))
                     : out.next().append_real(size);
    };
    out.shapes.add_feature();
    zones.add_values(zone, out);
    if (is_wide) {
      auto cell = cells.begin();
      for (FeatureIndex category = 0; category < classes.size(); ++category)
        add_size(cell != cells.end() && cell->category == category ? cell++->size : 0);
      return;
    }
    cells.empty() ? out.add_nulls(classes.fields().size()) : classes.add_values(cells[0].category, out);
    add_size(cells.empty() ? 0 : cells[0].size);
    out.next().append_real(cells.empty() ? 0 : cells[0].percent);
  }
};

// The cells are by zone, and then by class. A wide table may be mostly zeros, so rows are made on demand.
RowSource table_rows(TableLayout layout, std::vector<TableCell> cells) {
  struct Row {
    FeatureIndex zone;
    std::size_t first, count;
  };
  std::vector<Row> rows;
  std::size_t end = 0;
  for (FeatureIndex zone = 0; zone < layout.zones.size(); ++zone) {
    const std::size_t first = end;
    for (; end < cells.size() && cells[end].zone == zone; ++end)
      if (!layout.is_wide) rows.push_back({zone, end, 1});
    if (end == first ? layout.has_all_zones : layout.is_wide) rows.push_back({zone, first, end - first});
  }
  const std::size_t count = rows.size();
  return {count, [layout = std::move(layout), cells = std::move(cells), rows = std::move(rows)](
                     std::size_t begin, std::size_t stop, RowBuffer& out) {
            for (const Row& row : std::span(rows).subspan(begin, stop - begin))
              layout.add_row(row.zone, std::span(cells).subspan(row.first, row.count), out);
          }};
}

// More than any database or spreadsheet holds.
void check_width(const TableLayout& layout, const Table& classes) {
  constexpr std::size_t most_columns = 1 << 14;
  if (!layout.is_wide || layout.classes.size() <= most_columns) return;
  throw UsageError(code::past_limit,
                   "{input} has {count} classes, but {option} makes at most {limit} columns", classes.name,
                   layout.classes.size(), wide_table, most_columns);
}

Result run_tabulate(Inputs inputs, const Arguments& arguments, const Context& context) {
  const std::vector<std::size_t> of_zone = inputs.fields(zone_fields, arguments),
                                 of_class = inputs.fields(class_fields, arguments);
  const Groups zones = group_by(inputs.tables[0], of_zone), classes = group_by(inputs.tables[1], of_class);
  const int dimension = tabulated_dimension(inputs, context.notes);
  TableLayout layout{{inputs.tables[0], of_zone, zones},
                     {inputs.tables[1], of_class, classes},
                     dimension,
                     arguments[wide_table],
                     arguments[all_zones]};
  check_width(layout, inputs.tables[1]);
  OverlayTask task{2,
                   {.selection = selection_for(Operation::intersection, 2, arguments), .with_pieces = true},
                   {zones.of_feature}};
  if (groups_classes(dimension)) task.groups.push_back(classes.of_feature);
  const OverlayRun run(std::move(inputs), std::move(task), arguments, context);

  Schema schema{layout.fields(), std::nullopt};
  std::vector<TableCell> cells = cross_tabulate(run, classes, dimension, context.share(0.9, 1));
  return single_batch(std::move(schema), table_rows(std::move(layout), std::move(cells)),
                      run.outcome().account);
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
    .options = {zone_fields, class_fields, all_zones, wide_table, option::geodesic, option::tolerance,
                option::snap, option::grid, option::boundary, option::verify, option::keep_arcs},
    .output = Output::table,
    .run = run_tabulate,
});

}  // namespace
}  // namespace overlace::processing
