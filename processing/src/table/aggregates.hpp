// One value from those of several features.
#pragma once
#include "table/table.hpp"

namespace overlace::processing {

// Appends "3,7,12": the features' ids, ascending. NULL if there are none.
void append_id_list(const Table& table, std::span<const FeatureIndex> features, Column& out);

// The field that holds sums of a numeric one: a real for a real field, and otherwise a 64-bit integer.
Field sum_field(const Field& summed, std::string name);

struct Sum {
  bool has_terms = false;
  std::int64_t whole = 0;  // of an integer field
  double real = 0;         // of a real one

  // To a column of the sum_field(). Without terms, that is 0.
  void append_to(Column& out) const {
    out.type() == FieldType::real ? out.append_real(real) : out.append_integer(whole);
  }
};

// Adds the feature's value, which is not NULL. Throws Failure if 64 bits do not hold the sum.
void add_integer(const Table& table, std::size_t field, std::size_t feature, std::int64_t& sum);

// NULL adds nothing. The order of the features makes no difference. Throws Failure if 64 bits do not hold it.
Sum sum_of(const Table& table, std::size_t field, std::span<const FeatureIndex> features);

}  // namespace overlace::processing
