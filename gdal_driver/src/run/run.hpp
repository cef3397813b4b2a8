// Running a request. Safe from several threads; nothing here prints or exits.
#pragma once
#include "layers/writer.hpp"
#include "report/report.hpp"
#include "request/request.hpp"

namespace overlace::driver {

// What the caller brings beside the request.
struct Host {
  // Told the stage and the share of the whole job that is done, by one thread at a time. Returning
  // false ends the job with Cancelled.
  std::function<bool(std::string_view stage, double share)> progress = {};
  // If given, these are the inputs: each a name with an open layer or a table.
  std::vector<Input> layers = {};
  // If given, this takes the result instead of the request's output.
  Sink* sink = nullptr;
  // If given, the job's notes go here, so that the sink can share them and they outlast a failure.
  Notes* notes = nullptr;
  // If given, the job is divided, and this has its parts computed.
  const Cluster* cluster = nullptr;
};

// Reads, computes and writes. Throws UsageError, Failure or Cancelled, and then has changed no file.
// Differences found by --verify are in the report, and the output is written all the same.
// --config holds for the whole process until the job ends.
Report run_request(const Request& request, const Host& host = {});

}  // namespace overlace::driver
