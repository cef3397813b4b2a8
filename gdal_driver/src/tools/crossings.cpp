#include <algorithm>

#include "overlays/attributes.hpp"
#include "overlays/options.hpp"
#include "overlays/overlay_run.hpp"

namespace overlace::driver {
namespace {

struct CrossingPair {
  std::size_t point;
  std::array<FeatureIndex, 2> features;
};

// In one layer each pair comes once, the lower id first, and a feature alone at a point crosses itself.
std::vector<CrossingPair> pairs_at(const Rows& points, std::span<const Source> sources) {
  std::vector<CrossingPair> pairs;
  const std::vector<GIntBig>& ids = sources[0].ids;
  for (std::size_t point = 0; point < points.size(); ++point) {
    const std::span<const FeatureIndex> others = points.features(point, sources.size() - 1);
    for (const FeatureIndex one : points.features(point, 0)) {
      for (const FeatureIndex other : others) {
        if (sources.size() == 2 || others.size() == 1 ||
            std::pair(ids[one], one) < std::pair(ids[other], other)) {
          pairs.push_back({point, {one, other}});
        }
      }
    }
  }
  return pairs;
}

void run_crossings(Job& job) {
  const std::size_t layers = job.sources.size();
  const bool flat =
      job.arguments.has("--overlaps") ? job.arguments.text("--overlaps") == "flat" : layers == 1;
  std::vector<const Source*> sides = {&job.sources.front(), &job.sources.back()};
  if (flat) sides.resize(layers);
  const Attributes attributes(job, sides, flat);

  OverlayRun run(job, layers, {Claim::Subject::crossings});
  run.for_each_lot([&](const Rows& points) {
    const std::vector<CrossingPair> pairs =
        flat ? std::vector<CrossingPair>{} : pairs_at(points, job.sources);
    const auto fill = [&](std::size_t begin, std::size_t end, Batch& batch) {
      std::vector<std::span<const FeatureIndex>> cover(sides.size());
      for (std::size_t row = begin; row < end; ++row) {
        points.trace(flat ? row : pairs[row].point, batch.shapes);
        for (std::size_t side = 0; side < cover.size(); ++side) {
          cover[side] = flat ? points.features(row, side) : std::span(&pairs[row].features[side], 1);
        }
        attributes.add(cover, batch);
      }
    };
    job.write({attributes.fields(), run.with_ordinates(wkbPoint), job.sources[0].crs},
              {flat ? points.size() : pairs.size(), fill});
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
