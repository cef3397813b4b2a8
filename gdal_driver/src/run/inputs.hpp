// Opening and reading the layers that a request names.
#pragma once
#include "run/kept_arcs.hpp"
#include "run/run.hpp"

namespace overlace::driver {

struct OpenInputs {
  // The inputs and then the layer options that were given, in one CRS.
  std::vector<Reader> readers;
  MemoryLimit limit;
  std::shared_ptr<ArcBook> arc_book;
};

// Says and refuses all that it can before any feature is read.
OpenInputs open_job_inputs(const Request& request, const Host& host, Notes& notes);

struct ReadInputs {
  Inputs inputs;
  // The name and size of each layer, in the order of the readers.
  std::vector<InputAccount> accounts;
  KeptArcs arcs;
};

// Into memory if they fit in the limit, and otherwise into a spill. Checks their kinds of geometry.
ReadInputs read_job_inputs(OpenInputs opened, const Request& request, const Host& host, Notes& notes,
                           const Control& control);

}  // namespace overlace::driver
