#pragma once
#include <cpl_json.h>

#include <functional>

namespace overlace::driver {

template <class Items, class Convert = std::identity>
CPLJSONArray json_array(const Items& items, const Convert& convert = {}) {
  CPLJSONArray array;
  for (const auto& item : items) array.Add(convert(item));
  return array;
}

}  // namespace overlace::driver
