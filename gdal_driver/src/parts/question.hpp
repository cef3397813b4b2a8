// What a tool asks of an overlay, and who may help to answer.
#pragma once
#include <string>

#include "overlace/overlay.hpp"
#include "verify/verify.hpp"

namespace overlace::driver {

struct Question {
  Claim::Subject subject = Claim::Subject::selection;
  Selection selection = {};
  // Also the pieces into which the features are cut, from which their whole sizes follow.
  bool with_pieces = false;

  Selection pieces() const {
    Selection all = selection;
    all.operation = Operation::union_;
    all.overlaps = Overlaps::flat;
    all.keep_lower_dimensions = false;
    all.min_area = all.min_width = 0;
    return all;
  }
};

// Has the partitions of a job computed elsewhere.
struct Cluster {
  std::size_t least_parts = 1;
  // Returns once compute_partition() has succeeded for each partition, or throws.
  std::function<void(const std::string& folder, std::size_t partitions, const Control& control)> compute;
};

}  // namespace overlace::driver
