#include <fmt/core.h>

#include <atomic>

#include "overlays/attributes.hpp"
#include "overlays/options.hpp"
#include "preview/palette.hpp"
#include "queries/matches.hpp"

namespace overlace::driver {
namespace {

std::function<Colour(std::size_t)> colours_by_count(const Field& field, std::span<const OGRField> counts) {
  const auto size = [=](std::size_t row) {
    const double count = cell_number(field, counts[row]).value_or(0);
    return std::isfinite(count) && count > 0 ? std::sqrt(count) : 0;
  };
  double largest = 0;
  for (std::size_t row = 0; row < counts.size(); ++row) largest = std::max(largest, size(row));
  return [=](std::size_t row) { return ramp_colour(largest > 0 ? size(row) / largest : 0); };
}

void run_count(Job& job) {
  const Source &polygons = job.sources[0], &source = job.sources[1];
  const std::optional<std::size_t> weight = job.field("--weight");
  const Field total{"count", weight && source.fields[*weight].type == OFTReal ? OFTReal : OFTInteger64};
  const LoosePoints points(source.shapes);

  std::vector<OGRField> counts(polygons.shapes.size(),
                               total.type == OFTReal ? real_cell(0) : integer64_cell(0));
  std::vector<std::atomic<bool>> counted(points.places.size());
  const auto add_up = [&](FeatureIndex polygon, std::span<const std::uint32_t> inside) {
    std::vector<FeatureIndex> weighed;
    for (const std::uint32_t point : inside) {
      counted[point].store(true, std::memory_order_relaxed);
      if (weight) weighed.push_back(points.features[point]);
    }
    const OGRField sum = weight ? sum_of_field(source, *weight, weighed) : integer64_cell(std::ssize(inside));
    if (!is_null(sum)) counts[polygon] = sum;
  };
  match_points(polygons.shapes, points.places, boundary_option(job), add_up, job.control());
  job.report.facts.push_back(
      fmt::format("points in a polygon: {}", std::count(counted.begin(), counted.end(), true)));

  const auto fill = [&](std::size_t begin, std::size_t end, Batch& batch) {
    for (auto polygon = static_cast<FeatureIndex>(begin); polygon < end; ++polygon) {
      batch.shapes.add_feature(polygons.shapes, polygon);
      add_values(polygons, polygon, batch);
      batch.values.cells.push_back(counts[polygon]);
    }
  };
  Schema schema{polygons.fields, unchanged_type(polygons), polygons.crs};
  schema.fields.push_back(total);
  job.colour = colours_by_count(total, counts);
  job.write(schema, {counts.size(), fill});
  job.colour = nullptr;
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
    .options = overlay_options({{.name = "--weight",
                                 .type = OptionType::field,
                                 .help = "Add up this field of the points instead; NULL adds nothing",
                                 .input = 1,
                                 .numeric = true}},
                               {"--boundary"}),
    .output = Output::polygons,
    .run = run_count,
});

}  // namespace
}  // namespace overlace::driver
