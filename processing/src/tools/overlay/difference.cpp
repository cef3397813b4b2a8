#include "overlaying/selection_tools.hpp"

namespace overlace::processing {

const Registration difference_tool({
    .name = "difference",
    .aliases = {"erase"},
    .summary = "The first layer outside the others",
    .help = "Removes from the first layer whatever one of the others covers. Only the first layer's fields "
            "are kept.",
    .example = "land.gpkg lakes.shp rivers.shp dry_land.gpkg",
    .inputs = {{.name = "INPUT", .help = "Input layer"},
               {.name = "OVERLAY",
                .help = "Layer to remove",
                .count = Count::one_or_more,
                .uses_fields = false,
                .may_be_cut = Kinds::any}},
    .options = mask_options(),
    .run = run_operation<Operation::difference>,
});

}  // namespace overlace::processing
