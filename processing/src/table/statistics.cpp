#include "table/statistics.hpp"

#include <algorithm>
#include <array>
#include <compare>

#include "overlace/internal/shared_sizes.hpp"
#include "table/aggregates.hpp"
#include "text/names.hpp"

namespace overlace::processing {
namespace {

const std::vector<std::string> statistic_names{"sum",    "mean",     "min",      "max", "median",
                                               "stddev", "majority", "distinct", "list"};

bool is_arithmetic(Statistic statistic) {
  using enum Statistic;
  return statistic == sum || statistic == mean || statistic == median || statistic == stddev;
}

Field field_of_statistic(Statistic statistic, const Field& source, bool whole) {
  const std::string name = source.name + '_' + statistic_names[static_cast<std::size_t>(statistic)];
  if (statistic == Statistic::sum && whole) return sum_field(source, name);
  if (is_arithmetic(statistic)) return {name, FieldType::real};
  if (statistic == Statistic::distinct) return {name, FieldType::int64};
  if (statistic == Statistic::list) return {name, FieldType::text};
  Field copy = source;
  copy.name = name;
  return copy;
}

// Of two values of one type, neither NULL nor NaN.
std::partial_ordering compare_values(const Column& a, std::size_t i, const Column& b, std::size_t j) {
  if (a.type() <= FieldType::int64) return a.integer(i) <=> b.integer(j);
  if (a.type() == FieldType::real) return a.real(i) <=> b.real(j);
  if (a.type() == FieldType::text) return a.text(i) <=> b.text(j);
  if (a.type() == FieldType::date_time) {
    const auto order = to_utc_microseconds(a.date_time(i)) <=> to_utc_microseconds(b.date_time(j));
    if (std::is_neq(order)) return order;
  }
  return a.as_text(i) <=> b.as_text(j);
}

}  // namespace

std::vector<StatisticField> choose_statistics(OptionName option, std::span<const std::string> words,
                                              const Table& table, bool whole) {
  std::vector<StatisticField> chosen;
  for (const std::string& word : words) {
    const std::string name = word.substr(0, word.find(':')), field = word.substr(name.size() + 1);
    const std::optional<std::size_t> known = find_name(statistic_names, name);
    if (!known) {
      throw UsageError(code::bad_option_value, "{option} knows no statistic '{value}'; choose {choices}",
                       option, name, list_choices(statistic_names));
    }
    const auto statistic = static_cast<Statistic>(*known);
    const std::size_t source = find_field(table, field);
    if (is_arithmetic(statistic) && !is_numeric(table.fields[source])) {
      throw UsageError(code::wrong_field_type,
                       "{option} {statistic} needs numbers, but the field '{field}' of {input} has none; it "
                       "can have min, max, majority, distinct or list",
                       option, name, table.fields[source].name, table.name);
    }
    const std::shared_ptr<const FieldOrigin>& origin = table.fields[source].origin;
    if ((statistic == Statistic::min || statistic == Statistic::max) && origin && origin->has_own_order) {
      throw UsageError(code::wrong_field_type,
                       "{option} {statistic} would not follow the order of the categories in the field "
                       "'{field}' of {input}; give their codes as numbers",
                       option, name, table.fields[source].name, table.name);
    }
    const auto same = [&](const StatisticField& it) {
      return it.statistic == statistic && it.source == source;
    };
    if (std::ranges::none_of(chosen, same))
      chosen.push_back({statistic, source, field_of_statistic(statistic, table.fields[source], whole)});
  }
  return chosen;
}

void Tally::Group::add_weighted(double value, double its_weight) {
  total.add(value * its_weight);
  weight.add(its_weight);
  least = std::min(least, value);
  most = std::max(most, value);
}

// Rounding must not move the mean of equal values.
std::optional<double> Tally::Group::mean() const {
  if (!weight.has_terms()) return std::nullopt;
  return std::clamp(total.value() / weight.value(), least, most);
}

Tally::Tally(StatisticField statistic, std::size_t groups)
    : statistic_(std::move(statistic)), groups_(groups) {}

void Tally::add(std::size_t position, const Table& table, std::size_t feature, double share, double weight) {
  using enum Statistic;
  const Column& column = table.columns[statistic_.source];
  const double number = column.number(feature).value_or(0);
  Group& group = groups_[position];
  group.has_features = true;
  if (column.is_null(feature) || std::isnan(number)) return;
  group.has_values = true;
  const Statistic kind = statistic_.statistic;
  if (kind == sum) {
    if (statistic_.field.type == FieldType::real) return group.total.add(number * share);
    return add_integer(table, statistic_.source, feature, group.whole_total);
  }
  if (weight == 0 && (is_arithmetic(kind) || kind == majority)) return;
  if (kind == mean || kind == stddev) group.add_weighted(number, weight);
  if (kind == mean) return;

  if (!values_) values_.emplace(column.type());
  if ((kind == min || kind == max) && !group.terms.empty()) {
    const std::partial_ordering order = compare_values(column, feature, *values_, group.terms[0].row);
    if (!(kind == min ? std::is_lt(order) : std::is_gt(order))) return;
    group.terms.clear();
  }
  group.terms.push_back({values_->size(), weight});
  values_->append(column, feature);
}

std::vector<Tally::Term> Tally::distinct_terms(const Group& group) const {
  const auto less = [&](const Term& a, const Term& b) {
    return std::is_lt(compare_values(*values_, a.row, *values_, b.row));
  };
  std::vector<Term> sorted = group.terms, distinct;
  std::ranges::sort(sorted, less);
  for (auto term = sorted.begin(); term != sorted.end();) {
    const Term first = *term;
    RepeatableSum weight;
    for (; term != sorted.end() && !less(first, *term); ++term) weight.add(term->weight);
    distinct.push_back({first.row, weight.value()});
  }
  return distinct;
}

// The value at which half of the weight is passed, or the middle of two if that lies just between them.
double Tally::median_of(const Group& group) const {
  const std::vector<Term> terms = distinct_terms(group);
  double half = 0, passed = 0;
  for (const Term& term : terms) half += term.weight / 2;
  for (std::size_t i = 0; i + 1 < terms.size(); ++i) {
    passed += terms[i].weight;
    if (!detail::nearly_reaches(passed, half)) continue;
    const double value = *values_->number(terms[i].row);
    return detail::nearly_reaches(half, passed) ? value / 2 + *values_->number(terms[i + 1].row) / 2 : value;
  }
  return *values_->number(terms.back().row);
}

// Of the population, and not of a sample.
double Tally::deviation_of(const Group& group) const {
  const double mean = group.mean().value_or(0);
  RepeatableSum squares;
  for (const Term& term : group.terms) {
    const double offset = *values_->number(term.row) - mean;
    squares.add(term.weight * offset * offset);
  }
  return std::sqrt(squares.value() / group.weight.value());
}

// Of values that weigh the same, the smallest.
std::size_t Tally::majority_of(const Group& group) const {
  const std::vector<Term> terms = distinct_terms(group);
  const double most = std::ranges::max(terms, {}, &Term::weight).weight;
  return std::ranges::find_if(terms, [&](const Term& it) { return detail::nearly_reaches(it.weight, most); })
      ->row;
}

std::string Tally::list_of(const Group& group) const {
  std::string text;
  for (const Term& term : group.terms) (text += values_->as_text(term.row)) += ',';
  text.pop_back();
  return text;
}

void Tally::append_to(Column& out, std::size_t position) const {
  using enum Statistic;
  const Group& group = groups_[position];
  const Statistic kind = statistic_.statistic;
  if (kind == sum && group.has_features && !group.has_values) return out.append_null();
  if (kind == sum)
    return Sum{.whole = group.whole_total, .real = group.total.has_terms() ? group.total.value() : 0}
        .append_to(out);
  if (kind == mean) return out.append_real(group.mean());
  if (kind == distinct) return out.append_integer(std::ssize(distinct_terms(group)));
  if (group.terms.empty()) return out.append_null();
  if (kind == median) return out.append_real(median_of(group));
  if (kind == stddev) return out.append_real(deviation_of(group));
  if (kind == list) return out.append_text(list_of(group));
  out.append(*values_, kind == majority ? majority_of(group) : group.terms[0].row);
}

}  // namespace overlace::processing
