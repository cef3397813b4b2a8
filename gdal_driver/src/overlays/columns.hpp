// Which fields of the inputs a result has, and under what names.
#pragma once
#include "job/job.hpp"

namespace overlace::driver {

struct Column {
  struct Origin {
    std::size_t layer, field;
  };
  Field field;
  // Several only where fields were merged.
  std::vector<Origin> origins;
  bool apportioned = false;
};

// The names are not yet unique.
std::vector<Column> plan_columns(const Job& job, std::span<const Source* const> layers);

// A cell of an origin's field as one of the column's, whose type may be wider.
OGRField widen_cell(const Field& from, const OGRField& cell, const Field& to, Values& owner);

}  // namespace overlace::driver
