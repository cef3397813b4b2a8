#include "overlaying/selection_tools.hpp"

namespace overlace::processing {

const Registration intersection_tool({
    .name = "intersection",
    .aliases = {"intersect"},
    .summary = "What all layers cover",
    .help = "Keeps the places that every layer covers, with a row for each combination of features and the "
            "fields of them all. Lines or points against polygons give the lines or points inside.",
    .example = "parcels.gpkg flood_zones.shp at_risk.gpkg --apportion value",
    .inputs = {{.name = "INPUT", .help = "Input layer", .only_near_others = true, .may_be_cut = Kinds::any},
               {.name = "OVERLAY",
                .help = "Overlay layer",
                .count = Count::one_or_more,
                .only_near_others = true,
                .may_be_cut = Kinds::any}},
    .options = selection_options(),
    .run = run_operation<Operation::intersection>,
});

}  // namespace overlace::processing
