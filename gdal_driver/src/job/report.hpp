// What a job did: the source of the summary and of --report.
#pragma once
#include <optional>

#include "layers/notes.hpp"

namespace overlace::driver {

// Where one input's area, length or points went. Each feature counts in full, also where it overlaps another.
struct Balance {
  int dimension = 2;
  double read = 0;       // in the features, as they were given
  double in_result = 0;  // in the rows that carry one of them
};

struct InputReport {
  std::string name;
  // Only the features near the other layers were read.
  bool partial = false;
  std::size_t features = 0, vertices = 0;
  // Feature ids.
  std::vector<std::int64_t> repaired, collapsed, empty, lost_parts, merged_away;
  std::vector<Balance> balances;
};

// One finding of --verify.
struct Difference {
  std::string features;  // as "roads.shp feature 12 with zones.gpkg feature 3"
  std::string what;
};

struct Verification {
  std::size_t rows_checked = 0;
  std::vector<Difference> differences;
  // What GEOS itself could not compute.
  std::vector<Difference> undecided;
};

struct StageTime {
  std::string name;
  double seconds;
};

struct Report {
  std::string tool, output;
  std::vector<InputReport> inputs;
  std::size_t rows = 0;
  // Into which the job was divided; 0 if it was done whole.
  std::size_t parts = 0;
  // The step to which crowded points were rounded; 0 if the tool does not round.
  double grid = 0;
  std::size_t merged_pieces = 0;
  double merged_area = 0;
  // A tool's own lines for the summary.
  std::vector<std::string> facts;
  std::vector<std::string> warnings;
  std::vector<SkippedFeature> skipped;
  std::vector<RenamedField> renamed;
  std::optional<Verification> verification;
  std::vector<StageTime> stages;
};

// "count", "length" or "area".
const char* measure_name(int dimension);
// "1 row", "2 rows"
std::string counted(std::size_t count, std::string_view noun);
// "3, 7, 12". Of a long list the start, "and more" and the hint.
std::string id_list(const std::vector<std::int64_t>& ids, std::string_view hint);

// What the user must hear even when quiet: warnings, skipped features and differences.
std::vector<std::string> warning_lines(const Report& report);
std::vector<std::string> summary_lines(const Report& report);
std::string report_json(const Report& report);

}  // namespace overlace::driver
