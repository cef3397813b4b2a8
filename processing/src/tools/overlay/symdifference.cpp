#include "overlaying/selection_tools.hpp"

namespace overlace::processing {

const Registration symdifference_tool({
    .name = "symdifference",
    .aliases = {"symmetric_difference"},
    .summary = "What exactly one layer covers",
    .help = "Keeps the places that one layer covers and the other does not, with the fields of both: NULL "
            "for the layer that is absent.",
    .example = "forest_2010.shp forest_2020.shp change.gpkg",
    .inputs = {{.name = "INPUT", .help = "Input layer"}, {.name = "OVERLAY", .help = "Overlay layer"}},
    .options = selection_options(),
    .run = run_operation<Operation::symmetric_difference>,
});

}  // namespace overlace::processing
