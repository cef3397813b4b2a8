#include "overlaying/selection_tools.hpp"

namespace overlace::processing {

const Registration update_tool({
    .name = "update",
    .summary = "The second layer, and the first outside it",
    .help = "Lays the second layer over the first: its features stay whole, and those of the first lose what "
            "it covers. With --merge-fields, fields of the same name become one.",
    .example = "zoning.gpkg amendments.gpkg new_zoning.gpkg --merge-fields",
    .inputs = {{.name = "INPUT", .help = "Input layer"}, {.name = "OVERLAY", .help = "Layer to lay on top"}},
    .options = selection_options(),
    .run = run_operation<Operation::update>,
});

}  // namespace overlace::processing
