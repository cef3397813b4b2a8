// What the command line says at the end of a job.
#pragma once
#include "report/report.hpp"

namespace overlace::cli {

std::vector<processing::Diagnostic> summary_of(const driver::Report& report);

}  // namespace overlace::cli
