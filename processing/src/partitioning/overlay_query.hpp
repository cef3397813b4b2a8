// What a tool asks of an overlay. It is plain data, so that each partition can be asked the same.
#pragma once
#include "overlace/overlay.hpp"

namespace overlace::processing {

enum class ResultKind { selection, crossings, faces };

struct OverlayQuery {
  ResultKind kind = ResultKind::selection;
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

}  // namespace overlace::processing
