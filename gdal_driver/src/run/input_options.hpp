// What a request's options say about reading its layers.
#pragma once
#include "layers/reader.hpp"
#include "request/request.hpp"

namespace overlace::driver {

// Whether -a_srs asks for an output without a CRS.
bool drops_crs(const Arguments& arguments);
// Whether an option was given with which features matter wherever they lie.
bool looks_afar(const Request& request);
// The distance option that says how far, or null.
const Option* search_radius(const Request& request);

std::vector<const Option*> given_layer_options(const Request& request);
// The tool's options that name fields of the input at this position.
std::vector<const Option*> field_options(const Tool& tool, std::size_t position);

// The inputs (`open_layers`, if there are any), and then the layer options that were given.
std::vector<Input> describe_inputs(const Request& request, std::span<const Input> open_layers, Notes& notes);
ReadOptions describe_reading(const Arguments& arguments);
// How much of an input with these fields the tool needs.
Need need_of(const Arguments& arguments, const ToolInput& input, const Table& header);

}  // namespace overlace::driver
