#include "job/tool.hpp"

namespace overlace::driver {

const std::vector<Option>& common_options() {
  using enum OptionType;
  const auto valued = [](const char* name, OptionType type, const char* value_name, const char* help) {
    return Option{.name = name, .type = type, .help = help, .value_name = value_name, .advanced = true};
  };
  const auto plain = [&](const char* name, const char* help) { return valued(name, flag, "", help); };
  const auto with_effects = [](Option option) {
    option.has_effects = true;
    return option;
  };
  const auto of_second_input = [](Option option) {
    option.input = 1;
    return option;
  };
  static const std::vector<Option> options = {
      valued("-input_lyr", text, "NAME", "Layer of the first input; FILE|layername=NAME does the same"),
      valued("-input_fields", fields, "", "Fields to keep of the first input, or NONE"),
      valued("-input_where", text, "SQL", "Attribute filter on the first input"),
      valued("-input_srs", crs, "", "CRS of the first input, in place of what it declares"),
      of_second_input(valued("-method_lyr", text, "NAME", "Layer of the further inputs")),
      of_second_input(valued("-method_fields", fields, "", "Fields to keep of the further inputs, or NONE")),
      of_second_input(valued("-method_where", text, "SQL", "Attribute filter on the further inputs")),
      of_second_input(valued("-method_srs", texts, "CRS",
                             "CRS of the further inputs, in place of what they declare; give one for all, "
                             "or one for each")),
      valued("-spat", extent, "", "Read only the features that meet this box, in the first input's CRS"),
      valued("-a_srs", crs, "", "Assign this CRS without moving any coordinate"),
      valued("-t_srs", crs, "", "Reproject the inputs to this CRS before the work"),
      valued(
          "--densify", text, "D|none",
          "Add vertices so that a reprojected edge stays within this distance of its course (default: 1m)"),
      {.name = "--edges",
       .type = choice,
       .help = "How an edge in degrees runs: as drawn, or the shortest way on the ellipsoid",
       .choices = {"straight", "geodesic"},
       .default_value = "straight",
       .advanced = true},
      // Some drivers run the statements in an open option.
      with_effects(valued("-oo", texts, "NAME=VALUE", "Open option for the inputs")),
      plain("-skipfailures", "Skip and list unreadable features instead of failing"),
      valued("--encoding", text, "NAME", "Character encoding of Shapefiles and text files"),
      valued("--csv-geometry", text, "WKT|X,Y[,Z]", "Columns that hold the geometry of a CSV file"),
      {.name = "--csv-decimal",
       .type = choice,
       .help = "Decimal mark in CSV files",
       .choices = {"point", "comma"},
       .advanced = true},
      valued("--curve-tolerance", distance, "", "How far a chord may lie from the arc that it replaces"),
      plain("--keep-wild-coordinates", "Accept coordinates that lie absurdly far from all others"),

      with_effects(valued("-f", text, "FORMAT", "Output format, where the extension does not tell")),
      valued("-nln", text, "NAME", "Name of the output layer"),
      valued("-nlt", text, "TYPE", "Geometry type of the output layer"),
      with_effects(valued("-dsco", texts, "NAME=VALUE", "Dataset creation option")),
      with_effects(valued("-lco", texts, "NAME=VALUE", "Layer creation option")),
      plain("-explodecollections", "Write a row for each part"),
      with_effects(plain("-overwrite", "Replace the output layer, and only that layer")),
      with_effects(plain("-append", "Add the rows to the output layer if it exists")),
      with_effects(valued("--report", file, "FILE.json", "Write counts, balances and timings as JSON")),
      with_effects(valued("--preview", file, "FILE.png", "Draw the result")),
      {.name = "--preview-size",
       .type = integer,
       .help = "Pixels along the preview's longer side",
       .default_value = "1600",
       .advanced = true},

      valued("--threads", integer, "", "Use at most this many threads (default: all cores)"),
      with_effects(valued("--config", settings, "", "Set a GDAL configuration option")),
      plain("-progress", "Print progress as GDAL does, 0...10...20, for another program to read"),
      plain("-q", "Print only warnings and errors"),
  };
  return options;
}

}  // namespace overlace::driver
