#include <algorithm>

#include "overlays/attributes.hpp"
#include "overlays/options.hpp"
#include "overlays/overlay_run.hpp"

namespace overlace::driver {
namespace {

// The two features of a row of pairs. Within one layer the lower id comes first, and a feature that is alone
// crosses itself.
std::array<FeatureIndex, 2> pair_at(const Rows& points, std::size_t row, std::span<const Source> sources) {
  std::array pair{points.features(row, 0).front(), points.features(row, sources.size() - 1).back()};
  const std::vector<GIntBig>& ids = sources[0].ids;
  if (sources.size() == 1 && ids[pair[1]] < ids[pair[0]]) std::swap(pair[0], pair[1]);
  return pair;
}

void run_crossings(Job& job) {
  const std::size_t layers = job.sources.size();
  const bool flat =
      job.arguments.has("--overlaps") ? job.arguments.text("--overlaps") == "flat" : layers == 1;
  std::vector<const Source*> sides = {&job.sources.front(), &job.sources.back()};
  if (flat) sides.resize(layers);
  const Attributes attributes(job, sides, flat);

  OverlayRun run(job, layers,
                 {Claim::Subject::crossings, {.overlaps = flat ? Overlaps::flat : Overlaps::pairs}});
  run.for_each_lot([&](const Rows& points) {
    const auto fill = [&](std::size_t begin, std::size_t end, Batch& batch) {
      std::vector<std::span<const FeatureIndex>> cover(sides.size());
      for (std::size_t row = begin; row < end; ++row) {
        points.trace(row, batch.shapes);
        const auto pair = flat ? std::array<FeatureIndex, 2>{} : pair_at(points, row, job.sources);
        for (std::size_t side = 0; side < cover.size(); ++side) {
          cover[side] = flat ? points.features(row, side) : std::span(&pair[side], 1);
        }
        attributes.add(cover, batch);
      }
    };
    job.write({attributes.fields(), run.with_ordinates(wkbPoint), job.sources[0].crs}, {points.size(), fill});
  });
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
    .options = overlay_options(
        {{.name = "--overlaps",
          .type = OptionType::choice,
          .help = "A row for each pair of features at a point, with their fields (pairs, the default for two "
                  "inputs); or each point once, with the count and ids of its features (flat, the default "
                  "for one)",
          .choices = {"pairs", "flat"}}},
        {"--source-ids", "--tolerance", "--grid", "--input-prefix", "--method-prefix", "--verify"}),
    .output = Output::points,
    .run = run_crossings,
});

}  // namespace
}  // namespace overlace::driver
