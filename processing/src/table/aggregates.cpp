#include "table/aggregates.hpp"

#include <algorithm>
#include <limits>

namespace overlace::processing {

void append_id_list(const Table& table, std::span<const FeatureIndex> features, Column& out) {
  if (features.empty()) return out.append_null();
  thread_local std::vector<std::int64_t> ids;
  ids.clear();
  for (const FeatureIndex feature : features) ids.push_back(table.ids[feature]);
  std::ranges::sort(ids);
  std::string text;
  for (const std::int64_t id : ids) (text += std::to_string(id)) += ',';
  text.pop_back();
  out.append_text(text);
}

Field sum_field(const Field& summed, std::string name) {
  Field field = computed_field(summed, summed.type == FieldType::real ? FieldType::real : FieldType::int64);
  if (name != summed.name) field = {std::move(name), field.type};
  return field;
}

void add_integer(const Table& table, std::size_t field, std::size_t feature, std::int64_t& sum) {
  using Limits = std::numeric_limits<std::int64_t>;
  const std::int64_t term = table.columns[field].integer(feature);
  if (term > 0 ? sum > Limits::max() - term : sum < Limits::min() - term) {
    throw Failure(code::past_limit, "{input}: at feature {feature} the sum of '{field}' outgrows 64 bits",
                  table.name, table.ids[feature], table.fields[field].name);
  }
  sum += term;
}

Sum sum_of(const Table& table, std::size_t field, std::span<const FeatureIndex> features) {
  const Column& column = table.columns[field];
  Sum sum;
  RepeatableSum reals;
  for (const FeatureIndex feature : features) {
    if (column.is_null(feature)) continue;
    sum.has_terms = true;
    column.type() == FieldType::real ? reals.add(column.real(feature))
                                     : add_integer(table, field, feature, sum.whole);
  }
  if (reals.has_terms()) sum.real = reals.value();
  return sum;
}

}  // namespace overlace::processing
