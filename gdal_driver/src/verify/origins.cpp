#include "verify/origins.hpp"

#include <algorithm>

namespace overlace::driver {

Origins origins_of(const Request& request, const Report& report, const Notes& notes) {
  const Arguments& arguments = request.arguments;
  Origins origins{.open_options = arguments.texts("-oo"),
                  .spat = arguments.extent("-spat"),
                  .assigned_crs = arguments.text("-a_srs"),
                  .encoding = arguments.text("--encoding"),
                  .csv_geometry = arguments.text("--csv-geometry"),
                  .curve_tolerance = arguments.number("--curve-tolerance"),
                  .geodesic_edges = arguments.text("--edges") == "geodesic",
                  .confined = request.confined,
                  .skipped = notes.skipped()};
  if (arguments.has("--densify")) origins.densify = arguments.text("--densify");
  const std::vector<std::string> further_crs = arguments.texts("-method_srs");
  for (std::size_t i = 0; i < request.inputs.size(); ++i) {
    Origin& input = origins.inputs.emplace_back();
    input.name = request.inputs[i];
    input.layer_name = arguments.text(i == 0 ? "-input_lyr" : "-method_lyr");
    input.where = arguments.text(i == 0 ? "-input_where" : "-method_where");
    input.partial = report.inputs[i].partial;
    if (i == 0) input.crs = arguments.text("-input_srs");
    if (i > 0 && !further_crs.empty()) input.crs = further_crs[std::min(i, further_crs.size()) - 1];
  }
  return origins;
}

WrittenLayer written_layer_of(const Request& request) {
  const Arguments& arguments = request.arguments;
  return {.name = request.output,
          .layer_name = arguments.text("-nln"),
          .layer_options = arguments.texts("-lco"),
          .appends = arguments.has("-append") && !arguments.has("-overwrite"),
          .explodes_collections = arguments.has("-explodecollections")};
}

}  // namespace overlace::driver
