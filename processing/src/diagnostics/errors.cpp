#include "diagnostics/errors.hpp"

#include "overlace/control.hpp"

namespace overlace::processing {

Diagnostic diagnostic_of(const std::exception& error) {
  if (const auto* own = dynamic_cast<const Error*>(&error)) return own->diagnostic();
  if (dynamic_cast<const std::bad_alloc*>(&error))
    return {code::out_of_memory, "out of memory; nothing was written"};
  const Code kind = dynamic_cast<const Cancelled*>(&error)           ? code::interrupted
                    : dynamic_cast<const std::length_error*>(&error) ? code::past_limit
                                                                     : code::internal_error;
  return {kind, "{cause}", error.what()};
}

}  // namespace overlace::processing
