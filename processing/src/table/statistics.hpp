// The statistics of --stats: one value from those of a group of features.
#pragma once
#include <cmath>

#include "overlace/internal/sizes.hpp"
#include "table/table.hpp"

namespace overlace::processing {

enum class Statistic { sum, mean, min, max, median, stddev, majority, distinct, list };

// One statistic of one field.
struct StatisticField {
  Statistic statistic;
  std::size_t source;  // the field's position in its table
  Field field;         // of the result
};

// Those that the option's words, each as S:F, name among the table's fields. Sums of integers stay integers
// if all features will be taken `whole`. Throws UsageError for an unknown statistic or field, and for
// arithmetic on text.
std::vector<StatisticField> choose_statistics(OptionName option, std::span<const std::string> words,
                                              const Table& table, bool whole);

// Gathers one statistic for each of several groups. NULL and NaN are no values. Only a list depends on the
// order in which the features come.
class Tally {
 public:
  Tally(StatisticField statistic, std::size_t groups);

  // A sum takes `share` of the value. A mean, median, deviation or majority gives it this `weight`.
  // Throws Failure if a sum of integers outgrows 64 bits.
  void add(std::size_t group, const Table& table, std::size_t feature, double share = 1, double weight = 1);
  // Without values it is NULL. Only the number of distinct values is then 0, as is the sum over no features.
  void append_to(Column& out, std::size_t group) const;

 private:
  struct Term {
    std::size_t row;  // of values_
    double weight;
  };
  struct Group {
    RepeatableSum total, weight;
    std::int64_t whole_total = 0;
    bool has_features = false, has_values = false;
    double least = HUGE_VAL, most = -HUGE_VAL;
    std::vector<Term> terms;

    void add_weighted(double value, double its_weight);
    std::optional<double> mean() const;
  };

  // A term for each different value, ascending, with the weight of all that have it.
  std::vector<Term> distinct_terms(const Group& group) const;
  double median_of(const Group& group) const;
  double deviation_of(const Group& group) const;
  std::size_t majority_of(const Group& group) const;
  std::string list_of(const Group& group) const;

  StatisticField statistic_;
  std::vector<Group> groups_;
  // The values that cannot be folded into a sum.
  std::optional<Column> values_;
};

}  // namespace overlace::processing
