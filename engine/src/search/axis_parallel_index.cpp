// A horizontal segment meets a window if its left end lies in it, which a range tree finds, or if it
// comes in through the left side, which an interval tree with priority search trees for lists finds.
#include "search/checks.hpp"
#include "search/interval_nodes.hpp"
#include "search/priority_search.hpp"
#include "search/segment_relations.hpp"

namespace overlace {
namespace detail {

// Rightward horizontal segments, and their positions in the input.
struct NumberedHorizontals {
  std::vector<Interval> spans;
  std::vector<double> heights;
  std::vector<std::uint32_t> numbers;
};

class HorizontalSearch {
 public:
  explicit HorizontalSearch(const NumberedHorizontals& segments) : nodes_(segments.spans) {
    std::vector<double> negated_highs;
    for (const auto i : nodes_.order(segments.spans, [&](std::uint32_t i) { return segments.heights[i]; })) {
      numbers_.push_back(segments.numbers[i]);
      heights_.push_back(segments.heights[i]);
      lows_.push_back(segments.spans[i].low);
      negated_highs.push_back(-segments.spans[i].high);
    }
    by_low_ = PrioritySearch(lows_);
    by_high_ = PrioritySearch(negated_highs);
  }

  // Those that start left of x and reach it.
  void entering(double x, Interval y, std::vector<std::uint32_t>& found) const {
    nodes_.walk(x, [&](Stretch members, bool below) {
      const Stretch level = stretch_between(heights_, members, y.low, y.high);
      (below ? by_low_ : by_high_).at_most(below ? x : -x, level, [&](std::uint32_t position) {
        if (lows_[position] < x) found.push_back(numbers_[position]);
      });
    });
  }

 private:
  IntervalNodes nodes_;
  std::vector<std::uint32_t> numbers_;
  std::vector<double> heights_, lows_;
  PrioritySearch by_low_, by_high_;
};

}  // namespace detail

struct AxisParallelIndex::Data {
  RangeTree starts;
  detail::HorizontalSearch horizontals, transposed_verticals;
};

AxisParallelIndex::AxisParallelIndex(std::span<const Segment> segments) {
  detail::check_items(segments);
  std::vector<Point> starts;
  detail::NumberedHorizontals horizontals, verticals;
  for (std::uint32_t i = 0; i < segments.size(); ++i) {
    const auto [from, to] = detail::rightward(segments[i]);
    const bool horizontal = from.y == to.y;
    if (!horizontal && from.x != to.x)
      throw std::invalid_argument("segment " + std::to_string(i) + " is neither horizontal nor vertical");
    starts.push_back(from);
    detail::NumberedHorizontals& kind = horizontal ? horizontals : verticals;
    kind.spans.push_back(horizontal ? Interval{from.x, to.x} : Interval{from.y, to.y});
    kind.heights.push_back(horizontal ? from.y : from.x);
    kind.numbers.push_back(i);
  }
  data_ = std::make_shared<Data>(
      Data{RangeTree(starts), detail::HorizontalSearch(horizontals), detail::HorizontalSearch(verticals)});
}

void AxisParallelIndex::window(const Box& box, std::vector<std::uint32_t>& found) const {
  if (!detail::check_query(box)) return;
  data_->starts.window(box, found);
  data_->horizontals.entering(box.min.x, {box.min.y, box.max.y}, found);
  data_->transposed_verticals.entering(box.min.y, {box.min.x, box.max.x}, found);
}

}  // namespace overlace
