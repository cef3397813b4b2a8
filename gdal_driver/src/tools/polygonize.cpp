#include "overlays/options.hpp"
#include "overlays/row_writer.hpp"

namespace overlace::driver {
namespace {

void run_polygonize(Job& job) {
  OverlayRun run(job, 0, {Claim::Subject::faces});
  write_rows(job, run, {}, wkbPolygon);
}

const Registration polygonize_tool({
    .name = "polygonize",
    .summary = "The faces that lines enclose",
    .help =
        "Makes a polygon of each area that the lines and borders of all inputs enclose. Lines need not be "
        "split where they cross, and loose ends are ignored. Lines that just fail to meet those of an "
        "earlier input need --tolerance.",
    .example = "streets.shp rivers.shp blocks.gpkg --measure",
    .inputs = {{.name = "INPUT",
                .help = "Input layer",
                .kinds = Kinds::lines | Kinds::polygons,
                .count = Count::one_or_more,
                .uses_fields = false}},
    .options = overlay_options({}, {"--measure", "--tolerance", "--grid", "--verify"}),
    .output = Output::polygons,
    .run = run_polygonize,
});

}  // namespace
}  // namespace overlace::driver
