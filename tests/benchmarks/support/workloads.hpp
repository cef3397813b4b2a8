// The maps that benchmarks run on.
#pragma once
#include <string>

#include "overlace/geometry.hpp"

namespace overlace::test {

// The shapes in $OVERLACE_WORKLOADS/<name>/<layer>.gpkg. If there is no such file, says so on standard
// error and returns a layer without features, so that the caller can go on to its generated inputs.
Layer load_workload(const std::string& name, const std::string& layer = "a");

}  // namespace overlace::test
