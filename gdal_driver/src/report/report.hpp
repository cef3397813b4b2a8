// What a job did: the source of the summary and of --report.
#pragma once
#include "layers/types.hpp"

namespace overlace::driver {

struct StageTime {
  std::string name;
  double seconds;
};

struct Report {
  std::string tool, output;
  Account account;
  std::size_t rows = 0;
  // Of the map's coordinates, and so of the account's sizes. Empty if it is not known.
  std::string_view unit;
  // Further lines for the summary.
  std::vector<Diagnostic> facts;
  std::vector<Diagnostic> warnings;
  std::vector<SkippedFeature> skipped;
  std::vector<RenamedField> renamed;
  std::vector<StageTime> stages;
};

// What the user must hear beside the warnings, even when quiet: skipped features and differences.
std::vector<Diagnostic> closing_warnings(const Report& report);

std::string report_json(const Report& report);

// On one line. The level is "error", "warning" or "note"; docs/command_line.md describes the keys.
std::string diagnostic_json(const Diagnostic& diagnostic, std::string_view level);

}  // namespace overlace::driver
