#include "table/groups.hpp"

#include <cmath>
#include <map>

namespace overlace::processing {
namespace {

// Orders the values of one field, NULL last: integers by `whole`, reals by `real`, the rest by `text`.
struct GroupKey {
  bool null;
  std::int64_t whole;
  double real;
  std::string text;
  friend auto operator<=>(const GroupKey&, const GroupKey&) = default;
};

GroupKey group_key(const Column& column, std::size_t row) {
  if (column.is_null(row)) return {true, 0, 0, {}};
  if (column.type() <= FieldType::int64) return {false, column.integer(row), 0, {}};
  if (column.type() == FieldType::real && !std::isnan(column.real(row)))
    return {false, 0, column.real(row), {}};
  return {false, 0, 0, column.as_text(row)};
}

}  // namespace

std::vector<std::vector<FeatureIndex>> Groups::members() const {
  std::vector<std::vector<FeatureIndex>> all(examples.size());
  for (FeatureIndex feature = 0; feature < of_feature.size(); ++feature)
    all[of_feature[feature]].push_back(feature);
  return all;
}

Groups group_by(const Table& table, std::span<const std::size_t> fields) {
  std::map<std::vector<GroupKey>, FeatureIndex> examples;
  Groups groups;
  std::vector<GroupKey> key;
  for (FeatureIndex feature = 0; feature < table.size(); ++feature) {
    key.clear();
    for (const std::size_t field : fields) key.push_back(group_key(table.columns[field], feature));
    groups.of_feature.push_back(examples.try_emplace(key, feature).first->second);
  }
  std::vector<FeatureIndex> number_of_example(table.size());
  for (const auto& [values, example] : examples) {
    number_of_example[example] = groups.examples.size();
    groups.examples.push_back(example);
  }
  for (FeatureIndex& group : groups.of_feature) group = number_of_example[group];
  return groups;
}

}  // namespace overlace::processing
