// Windows of any shape, as match_windows() in search.hpp is for boxes.
#pragma once
#include "overlace/search.hpp"

namespace overlace {

// The windows that each feature meets, decided exactly on the coordinates as given. Touching counts.
void match_shapes(const Layer& layer, const Layer& windows, const MatchReceiver& receive,
                  const Control& control = {});

}  // namespace overlace
