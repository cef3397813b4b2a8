// Features with equal values in some fields. NULL is a value.
#pragma once
#include "table/table.hpp"

namespace overlace::processing {

struct Groups {
  // Groups are numbered in the order of their values, so not by the order of features.
  std::vector<FeatureIndex> of_feature;
  // A feature from each group.
  std::vector<FeatureIndex> examples;

  // Each group's features, ascending.
  std::vector<std::vector<FeatureIndex>> members() const;
};

// Without fields, all features are one group.
Groups group_by(const Table& table, std::span<const std::size_t> fields);

}  // namespace overlace::processing
