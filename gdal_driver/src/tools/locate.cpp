#include <fmt/core.h>

#include "overlays/attributes.hpp"
#include "overlays/options.hpp"
#include "preview/palette.hpp"
#include "queries/matches.hpp"

namespace overlace::driver {
namespace {

struct LocatedPoint {
  FeatureIndex feature;
  std::optional<std::uint32_t> path;  // none for a feature without a point
  std::optional<FeatureIndex> polygon;
};

// In the order of the points, whose numbers in the matches are those of LoosePoints.
std::vector<LocatedPoint> located_points(const Layer& layer, std::span<const Match> matches) {
  std::vector<LocatedPoint> rows;
  auto match = matches.begin();
  std::uint32_t point = 0;
  for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
    if (layer.path_count(feature) == 0) rows.push_back({feature});
    for (std::uint32_t path = 0; path < layer.path_count(feature); ++path) {
      if (layer.path(feature, path).kind != PathKind::point) continue;
      if (match == matches.end() || match->query != point) rows.push_back({feature, path});
      for (; match != matches.end() && match->query == point; ++match)
        rows.push_back({feature, path, match->feature});
      ++point;
    }
  }
  return rows;
}

void run_locate(Job& job) {
  const Source &source = job.sources[0], &polygons = job.sources[1];
  const Attributes attributes(job, {&source, &polygons}, false);
  const auto match = [&](const MatchReceiver& receive) {
    match_points(polygons.shapes, LoosePoints(source.shapes).places, boundary_option(job), receive,
                 job.control());
  };
  std::vector<LocatedPoint> rows = located_points(source.shapes, gather_matches(match));
  const auto outside = [](const LocatedPoint& row) { return !row.polygon; };
  job.report.facts.push_back(fmt::format("points in no polygon: {}", std::ranges::count_if(rows, outside)));
  if (job.arguments.has("--inside-only")) std::erase_if(rows, outside);

  const auto fill = [&](std::size_t begin, std::size_t end, Batch& batch) {
    for (const LocatedPoint& row : std::span(rows).subspan(begin, end - begin)) {
      batch.shapes.add_feature();
      if (row.path) batch.shapes.add_path(source.shapes.path(row.feature, *row.path));
      std::array<std::span<const FeatureIndex>, 2> cover{{{&row.feature, 1}}};
      if (row.polygon) cover[1] = {&*row.polygon, 1};
      attributes.add(cover, batch);
    }
  };
  job.colour = [&](std::size_t row) {
    return rows[row].polygon ? category_colour(*rows[row].polygon) : context_colour;
  };
  const OGRwkbGeometryType type = OGR_GT_SetModifier(wkbPoint, source.shapes.has_z(), source.shapes.has_m());
  job.write({attributes.fields(), type, source.crs}, {rows.size(), fill});
  job.colour = nullptr;
}

const Registration locate_tool({
    .name = "locate",
    .group = Group::queries,
    .summary = "Each point with the fields of its polygon",
    .help =
        "Gives each point a row for every polygon that covers it, with the fields of both, or one row "
        "with the polygons' fields NULL if none does. Points keep their order and coordinates; multipoints "
        "are taken apart.",
    .example = "wells.shp counties.gpkg wells_by_county.gpkg",
    .inputs = {{.name = "POINTS", .help = "Points", .kinds = Kinds::points},
               {.name = "POLYGONS",
                .help = "Polygons",
                .kinds = Kinds::polygons,
                .only_near_others = true,
                .may_be_cut = Kinds::any}},
    .options = overlay_options({{.name = "--inside-only",
                                 .help = "Leave out the points that no polygon covers"}},
                               {"--boundary", "--source-ids", "--input-prefix", "--method-prefix"}),
    .output = Output::points,
    .run = run_locate,
});

}  // namespace
}  // namespace overlace::driver
