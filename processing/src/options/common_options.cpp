#include "options/common_options.hpp"

namespace overlace::processing {

const std::vector<Option>& common_options() {
  static const std::vector<Option> all = [] {
    using namespace option;
    std::vector<Option> options = {input_layer,   input_fields,  input_where,     input_crs,
                                   method_layer,  method_fields, method_where,    method_crs,
                                   spat,          assigned_crs,  target_crs,      densify,
                                   edges,         open_options,  skip_failures,   encoding,
                                   csv_geometry,  csv_decimal,   curve_tolerance, keep_wild,
                                   format,        layer_name,    geometry_type,   dataset_options,
                                   layer_options, explode,       overwrite,       append,
                                   report,        preview,       preview_field,   preview_size,
                                   threads,       config,        progress,        json_messages,
                                   quiet};
    for (Option& each : options) each.advanced = true;
    return options;
  }();
  return all;
}

}  // namespace overlace::processing
