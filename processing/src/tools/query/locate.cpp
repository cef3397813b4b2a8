#include "overlaying/attributes.hpp"
#include "tools/query/matches.hpp"

namespace overlace::processing {
namespace {

constexpr FlagOption inside_only({.name = "--inside-only",
                                  .help = "Leave out the points that no polygon covers"});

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

Result run_locate(Inputs inputs, const Arguments& arguments, const Context& context) {
  const SharedTable points = share(std::move(inputs.tables[0])),
                    polygons = share(std::move(inputs.tables[1]));
  const Attributes attributes({points.get(), polygons.get()}, {}, arguments, context);
  const auto match = [&](const MatchReceiver& receive) {
    match_points(polygons->shapes, LoosePoints(points->shapes).places, arguments[option::boundary], receive,
                 context.control);
  };
  const auto rows =
      std::make_shared<std::vector<LocatedPoint>>(located_points(points->shapes, gather_matches(match)));
  const auto outside = [](const LocatedPoint& row) { return !row.polygon; };
  context.notes.tell(code::summary, "points in no polygon: {count}", std::ranges::count_if(*rows, outside));
  if (arguments[inside_only]) std::erase_if(*rows, outside);

  const auto fill = [=](std::size_t begin, std::size_t end, RowBuffer& out) {
    for (const LocatedPoint& row : std::span(*rows).subspan(begin, end - begin)) {
      out.shapes.add_feature();
      if (row.path) out.shapes.add_path(points->shapes.path(row.feature, *row.path));
      const Covering cover[] = {
          {points.get(), {&row.feature, 1}},
          {polygons.get(), row.polygon ? std::span(&*row.polygon, 1) : std::span<const FeatureIndex>()}};
      attributes.add(cover, out);
    }
  };
  const auto colour = [rows](std::size_t row) {
    const std::optional<FeatureIndex> polygon = (*rows)[row].polygon;
    return polygon ? Swatch(category_colour(*polygon), "In a polygon") : Swatch(context_colour, "In none", 1);
  };
  const GeometryType type{WkbType::point, points->shapes.has_z(), points->shapes.has_m()};
  return single_batch({attributes.fields(), type, points->crs}, {rows->size(), fill, colour});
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
    .options = {inside_only, option::source_ids, option::boundary, option::input_prefix,
                option::method_prefix, option::keep_arcs},
    .output = Output::points,
    .run = run_locate,
});

}  // namespace
}  // namespace overlace::processing
