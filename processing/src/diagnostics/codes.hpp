// The codes of errors, warnings and notes. Programs rely on them, so a released code keeps its meaning.
#pragma once
#include <string_view>

namespace overlace::processing {

struct Code {
  std::string_view name;
  friend bool operator==(const Code&, const Code&) = default;
};

namespace code {

// The request.
inline constexpr Code unknown_tool{"unknown_tool"};
inline constexpr Code unknown_option{"unknown_option"};
inline constexpr Code missing_option{"missing_option"};
inline constexpr Code bad_option_value{"bad_option_value"};
inline constexpr Code conflicting_options{"conflicting_options"};
inline constexpr Code idle_option{"idle_option"};
inline constexpr Code not_allowed{"not_allowed"};
inline constexpr Code wrong_input_count{"wrong_input_count"};
inline constexpr Code bad_call{"bad_call"};

// The inputs.
inline constexpr Code cannot_open{"cannot_open"};
inline constexpr Code cannot_read{"cannot_read"};
inline constexpr Code unknown_layer{"unknown_layer"};
inline constexpr Code unknown_field{"unknown_field"};
inline constexpr Code wrong_field_type{"wrong_field_type"};
inline constexpr Code bad_filter{"bad_filter"};
inline constexpr Code bad_feature{"bad_feature"};
inline constexpr Code bad_value{"bad_value"};
inline constexpr Code bad_encoding{"bad_encoding"};
inline constexpr Code ambiguous_input{"ambiguous_input"};
inline constexpr Code wrong_geometry_kind{"wrong_geometry_kind"};
inline constexpr Code unused_geometry{"unused_geometry"};
inline constexpr Code arcs_made_linear{"arcs_made_linear"};
inline constexpr Code missing_heights{"missing_heights"};
inline constexpr Code too_few_points{"too_few_points"};

// Coordinate systems and units.
inline constexpr Code bad_crs{"bad_crs"};
inline constexpr Code missing_crs{"missing_crs"};
inline constexpr Code doubtful_coordinates{"doubtful_coordinates"};
inline constexpr Code layers_apart{"layers_apart"};
inline constexpr Code cannot_reproject{"cannot_reproject"};
inline constexpr Code inexact_datum_shift{"inexact_datum_shift"};
inline constexpr Code densified{"densified"};
inline constexpr Code in_degrees{"in_degrees"};
inline constexpr Code distorted_sizes{"distorted_sizes"};

// The work.
inline constexpr Code past_limit{"past_limit"};
inline constexpr Code out_of_memory{"out_of_memory"};
inline constexpr Code cannot_partition{"cannot_partition"};
inline constexpr Code temporary_files{"temporary_files"};
inline constexpr Code features_lost{"features_lost"};
inline constexpr Code verification{"verification"};
inline constexpr Code faults_found{"faults_found"};
inline constexpr Code interrupted{"interrupted"};
inline constexpr Code internal_error{"internal_error"};

// The output.
inline constexpr Code output_exists{"output_exists"};
inline constexpr Code unknown_format{"unknown_format"};
inline constexpr Code cannot_write{"cannot_write"};
inline constexpr Code format_limit{"format_limit"};
inline constexpr Code append_mismatch{"append_mismatch"};

// A line of the summary.
inline constexpr Code summary{"summary"};
// A warning or an error of GDAL's own, passed on.
inline constexpr Code from_gdal{"from_gdal"};

}  // namespace code
}  // namespace overlace::processing
