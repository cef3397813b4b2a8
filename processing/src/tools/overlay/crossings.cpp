#include <algorithm>

#include "options/overlay_options.hpp"
#include "overlaying/attributes.hpp"
#include "overlaying/overlay_run.hpp"
#include "request/tool.hpp"

namespace overlace::processing {
namespace {

enum class CrossingRows { pairs, flat };
constexpr ChoiceOption<CrossingRows> crossing_rows(
    {.name = option::overlaps.name,
     .help =
         "A row for each pair of features at a point, with their fields (pairs, the default for two "
         "inputs); or each point once, with the count and ids of its features (flat, the default for one)",
     .choices = "pairs|flat"});

// The two features of a row of pairs. Within one layer the lower id comes first, and a feature that is alone
// crosses itself.
std::array<FeatureIndex, 2> pair_at(const RowBatch& batch, std::size_t row) {
  const std::size_t last = batch.tables.size() - 1;
  std::array pair{batch.rows.features(row, 0).front(), batch.rows.features(row, last).back()};
  const std::vector<std::int64_t>& ids = batch.tables[0]->ids;
  if (last == 0 && ids[pair[1]] < ids[pair[0]]) std::swap(pair[0], pair[1]);
  return pair;
}

void add_crossing(const RowBatch& batch, std::size_t row, bool is_flat, const Attributes& attributes,
                  RowBuffer& out) {
  batch.rows.trace(row, out.shapes);
  const std::size_t last = batch.tables.size() - 1;
  const auto pair = is_flat ? std::array<FeatureIndex, 2>{} : pair_at(batch, row);
  const Covering cover[] = {
      {batch.tables[0], is_flat ? batch.rows.features(row, 0) : std::span(pair).first(1)},
      {batch.tables[last], is_flat ? batch.rows.features(row, last) : std::span(pair).last(1)}};
  attributes.add(cover, out);
}

Result run_crossings(Inputs inputs, const Arguments& arguments, const Context& context) {
  const std::size_t layers = inputs.tables.size();
  const bool is_flat =
      arguments.has(crossing_rows) ? arguments[crossing_rows] == CrossingRows::flat : layers == 1;
  std::vector<const Table*> sides = {&inputs.tables.front(), &inputs.tables.back()};
  if (is_flat) sides.resize(layers);
  const Attributes attributes(sides, {.is_flat = is_flat}, arguments, context);

  const OverlayTask task{layers,
                         {ResultKind::crossings, {.overlaps = is_flat ? Overlaps::flat : Overlaps::pairs}}};
  const auto run = std::make_shared<const OverlayRun>(std::move(inputs), task, arguments, context);
  const auto for_each_batch = [=](const BatchVisitor& visit) {
    run->for_each_batch([&](const RowBatch& batch) {
      const auto fill = [&](std::size_t begin, std::size_t end, RowBuffer& out) {
        for (std::size_t row = begin; row < end; ++row) add_crossing(batch, row, is_flat, attributes, out);
      };
      visit({.size = batch.rows.size(), .fill = fill, .from = batch.from, .to = batch.to});
    });
  };
  return {{attributes.fields(), run->with_ordinates(WkbType::point), run->table(0).crs},
          for_each_batch,
          [run] { return run->outcome().account; }};
}

const Registration crossings_tool({
    .name = "crossings",
    .summary = "The points where lines or borders meet",
    .help =
        "Finds the points where the lines or borders of one layer cross or touch those of another, or start "
        "or stop running along them. With one input, the points where it meets itself.",
    .example = "roads.shp rivers.shp bridges.gpkg",
    .inputs = {{.name = "INPUT",
                .help = "Input layer",
                .kinds = Kinds::lines | Kinds::polygons,
                .only_near_others = true,
                .may_be_cut = Kinds::any},
               {.name = "OVERLAY",
                .help = "Crossing layer",
                .kinds = Kinds::lines | Kinds::polygons,
                .count = Count::optional,
                .only_near_others = true,
                .may_be_cut = Kinds::any}},
    .options = {crossing_rows, option::source_ids, option::tolerance, option::snap, option::grid,
                option::input_prefix, option::method_prefix, option::verify, option::keep_arcs},
    .output = Output::points,
    .run = run_crossings,
});

}  // namespace
}  // namespace overlace::processing
