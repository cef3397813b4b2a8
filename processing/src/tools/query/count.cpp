#include <atomic>

#include "table/aggregates.hpp"
#include "tools/query/matches.hpp"

namespace overlace::processing {
namespace {

constexpr FieldOption count_weight({.name = "--weight",
                                    .help = "Add up this field of the points instead; NULL adds nothing",
                                    .input = 1,
                                    .numeric = true});

std::vector<Sum> count_points(const Layer& polygons, const Table& source, std::optional<std::size_t> weight,
                              Boundary boundary, const Context& context) {
  const LoosePoints points(source.shapes);
  std::vector<Sum> counts(polygons.size());
  std::vector<std::atomic<bool>> counted(points.places.size());
  const auto add_up = [&](FeatureIndex polygon, std::span<const std::uint32_t> inside) {
    std::vector<FeatureIndex> weighed;
    for (const std::uint32_t point : inside) {
      counted[point].store(true, std::memory_order_relaxed);
      if (weight) weighed.push_back(points.features[point]);
    }
    counts[polygon] = weight ? sum_of(source, *weight, weighed) : Sum{.whole = std::ssize(inside)};
  };
  match_points(polygons, points.places, boundary, add_up, context.control);
  context.notes.tell(code::summary, "points in a polygon: {count}",
                     std::count(counted.begin(), counted.end(), true));
  return counts;
}

Result run_count(Inputs inputs, const Arguments& arguments, const Context& context) {
  Table& polygons = inputs.tables[0];
  const Table& points = inputs.tables[1];
  const std::optional<std::size_t> weight = inputs.field(count_weight, arguments);
  polygons.fields.push_back(weight ? sum_field(points.fields[*weight], "count")
                                   : Field{"count", FieldType::int64});
  Column& counts = polygons.columns.emplace_back(polygons.fields.back().type);
  for (const Sum& count : count_points(polygons.shapes, points, weight, arguments[option::boundary], context))
    count.append_to(counts);

  const SharedTable counted = share(std::move(polygons));
  const auto fill = [counted](std::size_t begin, std::size_t end, RowBuffer& out) {
    for (std::size_t row = begin; row < end; ++row) out.add_row(*counted, row);
  };
  return single_batch({counted->fields,
                       unchanged_type(*counted),
                       counted->crs,
                       arguments[option::preserve_fid],
                       {counted->fields.size() - 1}},
                      {counted->size(), fill});
}

const Registration count_tool({
    .name = "count",
    .group = Group::queries,
    .summary = "The number of points in each polygon",
    .help = "Copies each polygon and adds the field count: the number of points in it, or the sum of their "
            "weights. A point counts in every polygon that covers it, and each point of a multipoint counts.",
    .example = "--weight population districts.gpkg addresses.shp residents.gpkg",
    .inputs = {{.name = "POLYGONS", .help = "Polygons", .kinds = Kinds::polygons},
               {.name = "POINTS",
                .help = "Points",
                .kinds = Kinds::points,
                .uses_fields = false,
                .only_near_others = true,
                .may_be_cut = Kinds::any}},
    .options = {count_weight, option::boundary, option::preserve_fid, option::keep_arcs},
    .output = Output::polygons,
    .run = run_count,
});

}  // namespace
}  // namespace overlace::processing
