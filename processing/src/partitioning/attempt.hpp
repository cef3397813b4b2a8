// Building an overlay that may turn out too large.
#pragma once
#include <optional>
#include <stdexcept>

#include "diagnostics/errors.hpp"

namespace overlace::processing {

template <class Map>
struct Attempt {
  std::optional<Map> made;
  // Otherwise, the limit that it passed.
  std::string limit = {};
};

// How often the inputs cross shows only during the sweep, whose threads the engine then stops by throwing.
// Here that becomes a value, which callers weigh beside their other estimates. Throws UsageError for unusable
// options.
template <class Make, class Map = std::invoke_result_t<Make>>
Attempt<Map> attempt(const Make& make) {
  try {
    return {make()};
  } catch (const std::invalid_argument& refusal) {
    throw UsageError(code::bad_option_value, "{cause}", refusal.what());
  } catch (const std::length_error& limit) {
    return {std::nullopt, limit.what()};
  }
}

}  // namespace overlace::processing
