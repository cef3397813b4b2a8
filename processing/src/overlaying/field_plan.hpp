// Which fields of the inputs a result has, and under what names.
#pragma once
#include "options/arguments.hpp"
#include "request/context.hpp"
#include "table/table.hpp"

namespace overlace::processing {

struct PlannedField {
  struct Origin {
    std::size_t layer, field;
  };
  Field field;
  // Several only where fields were merged.
  std::vector<Origin> origins;
  bool apportioned = false;
};

// The names are not yet unique. `is_update` matters only to the naming of ogr_layer_algebra.
std::vector<PlannedField> plan_fields(std::span<const Table* const> layers, bool is_update,
                                      const Arguments& arguments, const Destination& destination);

}  // namespace overlace::processing
