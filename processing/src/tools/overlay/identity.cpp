#include "overlaying/selection_tools.hpp"

namespace overlace::processing {

const Registration identity_tool({
    .name = "identity",
    .summary = "The first layer, cut and labelled by the others",
    .help = "Keeps all of the first layer and nothing else, cut where the other layers cross it. Pieces that "
            "they cover get their fields too.",
    .example = "roads.gpkg districts.shp roads_by_district.gpkg --measure",
    .inputs =
        {{.name = "INPUT", .help = "Input layer"},
         {.name = "OVERLAY", .help = "Overlay layer", .count = Count::one_or_more, .may_be_cut = Kinds::any}},
    .options = selection_options(),
    .run = run_operation<Operation::identity>,
});

}  // namespace overlace::processing
