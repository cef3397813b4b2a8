#include "search/checks.hpp"
#include "search/interval_nodes.hpp"

namespace overlace {

struct IntervalTree::Data {
  // High ends are negated, so that both kinds ascend from the outermost.
  struct Ends {
    std::vector<std::uint32_t> intervals;
    std::vector<double> values;
  };

  template <class End>
  Ends sorted_ends(std::span<const Interval> intervals, const End& end) const {
    Ends ends{nodes.order(intervals, end), std::vector<double>(intervals.size())};
    std::transform(ends.intervals.begin(), ends.intervals.end(), ends.values.begin(), end);
    return ends;
  }

  detail::IntervalNodes nodes;
  Ends lows, highs;
};

IntervalTree::IntervalTree(std::span<const Interval> intervals) {
  detail::check_items(intervals);
  std::vector<Interval> forwards(intervals.begin(), intervals.end());
  for (Interval& interval : forwards)
    if (interval.high < interval.low) std::swap(interval.low, interval.high);
  Data data{detail::IntervalNodes(forwards)};
  data.lows = data.sorted_ends(forwards, [&](std::uint32_t i) { return forwards[i].low; });
  data.highs = data.sorted_ends(forwards, [&](std::uint32_t i) { return -forwards[i].high; });
  data_ = std::make_shared<Data>(std::move(data));
}

void IntervalTree::stab(double value, std::vector<std::uint32_t>& found) const {
  detail::check_query({{value, 0}, {value, 0}});
  data_->nodes.walk(value, [&](detail::Stretch members, bool below) {
    const Data::Ends& ends = below ? data_->lows : data_->highs;
    const double bound = below ? value : -value;
    for (std::uint32_t i = members.begin; i < members.end && ends.values[i] <= bound; ++i)
      found.push_back(ends.intervals[i]);
  });
}

}  // namespace overlace
