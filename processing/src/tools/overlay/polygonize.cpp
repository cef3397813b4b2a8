#include "options/overlay_options.hpp"
#include "overlaying/row_result.hpp"
#include "request/tool.hpp"

namespace overlace::processing {
namespace {

Result run_polygonize(Inputs inputs, const Arguments& arguments, const Context& context) {
  const OverlayTask faces{0, {ResultKind::faces}};
  return row_result(std::make_shared<const OverlayRun>(std::move(inputs), faces, arguments, context), {},
                    arguments, context, WkbType::polygon);
}

const Registration polygonize_tool({
    .name = "polygonize",
    .summary = "The faces that lines enclose",
    .help =
        "Makes a polygon of each area that the lines and borders of all inputs enclose. Lines need not be "
        "split where they cross, and loose ends are ignored. Lines that just fail to meet need --snap.",
    .example = "streets.shp rivers.shp blocks.gpkg --measure",
    .inputs = {{.name = "INPUT",
                .help = "Input layer",
                .kinds = Kinds::lines | Kinds::polygons,
                .count = Count::one_or_more,
                .uses_fields = false}},
    .options = {option::measure, option::geodesic, option::tolerance, option::snap, option::drop_area,
                option::drop_width, option::grid, option::verify, option::keep_arcs},
    .output = Output::polygons,
    .run = run_polygonize,
});

}  // namespace
}  // namespace overlace::processing
