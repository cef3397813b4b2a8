#include "overlays/selection.hpp"

namespace overlace::driver {

const Registration union_tool({
    .name = "union",
    .summary = "What any layer covers",
    .help = "Cuts all layers by each other and keeps every piece, with the fields of the features that cover "
            "it and NULL for the other layers. A single layer is cut where it overlaps itself.",
    .example = "counties.shp states.gpkg pieces.gpkg",
    .inputs = {{.name = "INPUT", .help = "Input layer"},
               {.name = "OVERLAY", .help = "Overlay layer", .count = Count::any_number}},
    .options = overlay_options_except(),
    .run = run_operation<Operation::union_>,
});

}  // namespace overlace::driver
