#include "verify/origins.hpp"

#include <algorithm>

namespace overlace::driver {

Origins origins_of(const Request& request, std::span<const InputAccount> read, const Notes& notes) {
  const Arguments& arguments = request.arguments;
  Origins origins{.open_options = arguments[option::open_options],
                  .spat = arguments[option::spat],
                  .assigned_crs = arguments[option::assigned_crs],
                  .encoding = arguments[option::encoding],
                  .csv_geometry = arguments[option::csv_geometry],
                  .curve_tolerance = arguments[option::curve_tolerance],
                  .geodesic_edges = arguments[option::edges] == Edges::geodesic,
                  .confined = request.confined,
                  .skipped = notes.skipped()};
  if (arguments.has(option::densify)) origins.densify = arguments[option::densify];
  const std::vector<std::string> further_crs = arguments[option::method_crs];
  for (std::size_t i = 0; i < request.inputs.size(); ++i) {
    Origin& input = origins.inputs.emplace_back();
    input.name = request.inputs[i];
    input.layer_name = arguments.word(i == 0 ? option::input_layer : option::method_layer);
    input.where = arguments.word(i == 0 ? option::input_where : option::method_where);
    input.partial = read[i].partial;
    if (i == 0) input.crs = arguments[option::input_crs];
    if (i > 0 && !further_crs.empty()) input.crs = further_crs[std::min(i, further_crs.size()) - 1];
  }
  return origins;
}

WrittenLayer written_layer_of(const Request& request) {
  const Arguments& arguments = request.arguments;
  return {.name = request.output,
          .layer_name = arguments[option::layer_name],
          .layer_options = arguments[option::layer_options],
          .appends = arguments.has(option::append) && !arguments.has(option::overwrite),
          .explodes_collections = arguments.has(option::explode)};
}

}  // namespace overlace::driver
