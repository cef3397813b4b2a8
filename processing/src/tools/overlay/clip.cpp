#include "overlaying/selection_tools.hpp"

namespace overlace::processing {

const Registration clip_tool({
    .name = "clip",
    .summary = "The first layer inside the second",
    .help = "Keeps what the mask covers of the first layer, with one row per feature and the first layer's "
            "fields. Borders within the mask do not cut. Of a large indexed layer, only the part near the "
            "mask is read.",
    .example = "buildings.gpkg city.shp city_buildings.gpkg",
    .inputs = {{.name = "INPUT", .help = "Input layer", .only_near_others = true, .may_be_cut = Kinds::any},
               {.name = "OVERLAY",
                .help = "Mask",
                .uses_fields = false,
                .only_near_others = true,
                .may_be_cut = Kinds::any}},
    .options = mask_options(),
    .run = run_operation<Operation::clip>,
});

}  // namespace overlace::processing
