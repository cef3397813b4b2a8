#include "overlaying/selection_tools.hpp"

namespace overlace::processing {

const Registration union_tool({
    .name = "union",
    .summary = "What any layer covers",
    .help = "Cuts all layers by each other and keeps every piece, with the fields of the features that cover "
            "it and NULL for the other layers. A single layer is cut where it overlaps itself.",
    .example = "counties.shp states.gpkg pieces.gpkg",
    .inputs = {{.name = "INPUT", .help = "Input layer"},
               {.name = "OVERLAY", .help = "Overlay layer", .count = Count::any_number}},
    .options = selection_options(),
    .run = run_operation<Operation::union_>,
});

}  // namespace overlace::processing
