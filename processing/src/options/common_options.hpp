// The options that every tool has, and those that many share.
#pragma once
#include <span>

#include "options/option.hpp"

namespace overlace::processing {

enum class Edges { straight, geodesic };

namespace option {

// Reading.
inline constexpr TextOption input_layer(
    {.name = "-input_lyr",
     .help = "Layer of the first input; FILE|layername=NAME does the same",
     .value_name = "NAME"});
inline constexpr FieldsOption input_fields({.name = "-input_fields",
                                            .help = "Fields to keep of the first input, or NONE"});
inline constexpr TextOption input_where({.name = "-input_where",
                                         .help = "Attribute filter on the first input",
                                         .value_name = "SQL"});
inline constexpr CrsOption input_crs({.name = "-input_srs",
                                      .help = "CRS of the first input, in place of what it declares"});
inline constexpr TextOption method_layer(
    {.name = "-method_lyr", .help = "Layer of the further inputs", .value_name = "NAME", .input = 1});
inline constexpr FieldsOption method_fields({.name = "-method_fields",
                                             .help = "Fields to keep of the further inputs, or NONE",
                                             .input = 1});
inline constexpr TextOption method_where({.name = "-method_where",
                                          .help = "Attribute filter on the further inputs",
                                          .value_name = "SQL",
                                          .input = 1});
inline constexpr TextsOption method_crs(
    {.name = "-method_srs",
     .help = "CRS of the further inputs, in place of what they declare; give one for all, or one for each",
     .value_name = "CRS",
     .input = 1});
inline constexpr ExtentOption spat(
    {.name = "-spat", .help = "Read only the features that meet this box, in the first input's CRS"});
inline constexpr CrsOption assigned_crs({.name = "-a_srs",
                                         .help = "Assign this CRS without moving any coordinate"});
inline constexpr CrsOption target_crs({.name = "-t_srs",
                                       .help = "Reproject the inputs to this CRS before the work"});
inline constexpr TextOption densify(
    {.name = "--densify",
     .help = "Add vertices so that a reprojected edge stays within this distance of its course (default: 1m)",
     .value_name = "D|none"});
inline constexpr ChoiceOption<Edges> edges(
    {.name = "--edges",
     .help = "How an edge in degrees runs: as drawn, or the shortest way on the ellipsoid",
     .choices = "straight|geodesic",
     .default_value = "straight"});
// Some drivers run the statements in an open option.
inline constexpr TextsOption open_options(
    {.name = "-oo", .help = "Open option for the inputs", .value_name = "NAME=VALUE", .has_effects = true});
inline constexpr FlagOption skip_failures({.name = "-skipfailures",
                                           .help = "Skip and list unreadable features instead of failing"});
inline constexpr TextOption encoding({.name = "--encoding",
                                      .help = "Character encoding of Shapefiles and text files",
                                      .value_name = "NAME"});
inline constexpr TextOption csv_geometry({.name = "--csv-geometry",
                                          .help = "Columns that hold the geometry of a CSV file",
                                          .value_name = "WKT|X,Y[,Z]"});
enum class DecimalMark { point, comma };
inline constexpr ChoiceOption<DecimalMark> csv_decimal({.name = "--csv-decimal",
                                                        .help = "Decimal mark in CSV files",
                                                        .choices = "point|comma"});
inline constexpr DistanceOption curve_tolerance(
    {.name = "--curve-tolerance", .help = "How far a chord may lie from the arc that it replaces"});
inline constexpr FlagOption keep_wild({.name = "--keep-wild-coordinates",
                                       .help = "Accept coordinates that lie absurdly far from all others"});

// Writing.
inline constexpr TextOption format({.name = "-f",
                                    .help = "Output format, where the extension does not tell",
                                    .value_name = "FORMAT",
                                    .has_effects = true});
inline constexpr TextOption layer_name({.name = "-nln",
                                        .help = "Name of the output layer",
                                        .value_name = "NAME"});
inline constexpr TextOption geometry_type({.name = "-nlt",
                                           .help = "Geometry type of the output layer",
                                           .value_name = "TYPE"});
inline constexpr TextsOption dataset_options(
    {.name = "-dsco", .help = "Dataset creation option", .value_name = "NAME=VALUE", .has_effects = true});
inline constexpr TextsOption layer_options(
    {.name = "-lco", .help = "Layer creation option", .value_name = "NAME=VALUE", .has_effects = true});
inline constexpr FlagOption explode({.name = "-explodecollections", .help = "Write a row for each part"});
inline constexpr FlagOption overwrite({.name = "-overwrite",
                                       .help = "Replace the output layer, and only that layer",
                                       .has_effects = true});
inline constexpr FlagOption append({.name = "-append",
                                    .help = "Add the rows to the output layer if it exists",
                                    .has_effects = true});
inline constexpr FileOption report({.name = "--report",
                                    .help = "Write counts, balances and timings as JSON",
                                    .value_name = "FILE.json",
                                    .has_effects = true});
inline constexpr FileOption preview(
    {.name = "--preview", .help = "Draw the result", .value_name = "FILE.png", .has_effects = true});
inline constexpr TextOption preview_field({.name = "--preview-field",
                                           .help = "Colour the preview by this field of the result",
                                           .value_name = "FIELD"});
inline constexpr IntegerOption preview_size({.name = "--preview-size",
                                             .help = "Pixels along the preview's longer side",
                                             .default_value = "1600"});

// Running.
inline constexpr IntegerOption threads({.name = "--threads",
                                        .help = "Use at most this many threads (default: all cores)"});
inline constexpr SettingsOption config({.name = "--config",
                                        .help = "Set a GDAL configuration option",
                                        .has_effects = true});
inline constexpr FlagOption progress(
    {.name = "-progress", .help = "Print progress as GDAL does, 0...10...20, for another program to read"});
inline constexpr FlagOption json_messages(
    {.name = "--json-messages",
     .help = "Print each error, warning and line of the summary as JSON, for another program to read"});
inline constexpr FlagOption quiet({.name = "-q", .help = "Print only warnings and errors"});

// Only the tools that list these have them.
inline constexpr SizeOption memory(
    {.name = "--memory",
     .help = "Work in parts to stay under this much memory, as 500MB or 4GB (default: three quarters of what "
             "is available)",
     .advanced = true});
inline constexpr TextOption temp_dir(
    {.name = "--temp-dir",
     .help = "Folder for the data of a job that works in parts (default: the system's temporary folder)",
     .value_name = "FOLDER",
     .advanced = true,
     .has_effects = true});
inline constexpr FlagOption geodesic({.name = "--geodesic",
                                      .help = "Measure in metres on the ellipsoid, whatever the CRS",
                                      .advanced = true});
inline constexpr FlagOption keep_arcs({.name = "--keep-arcs",
                                       .help = "Write circular arcs as arcs, and measure them as arcs",
                                       .advanced = true});
inline constexpr FlagOption preserve_fid({.name = "-preserve_fid",
                                          .help = "Give each row the id of the feature that it comes from",
                                          .advanced = true});

}  // namespace option

// The options of every tool. All are advanced ones.
const std::vector<Option>& common_options();

}  // namespace overlace::processing
