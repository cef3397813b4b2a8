// The sweep of Shamos and Hoey (1976): the leftmost crossing is between neighbours on the sweep line.
// Linking each new segment in just after its lower neighbour keeps one list in step with that line.
#include "search/stacking_order.hpp"

#include <set>
#include <stdexcept>
#include <string>
#include <utility>

#include "search/segment_relations.hpp"
#include "search/stretch.hpp"

namespace overlace::detail {
namespace {

void refuse_crossing(std::span<const Segment> segments, std::uint32_t a, std::uint32_t b) {
  const auto separates = [](const Segment& s, const Segment& t) {
    return orient(s.from, s.to, t.from) * orient(s.from, s.to, t.to) < 0;
  };
  if (!separates(segments[a], segments[b]) || !separates(segments[b], segments[a])) return;
  throw std::invalid_argument("segments " + std::to_string(std::min(a, b)) + " and " +
                              std::to_string(std::max(a, b)) + " cross");
}

}  // namespace

std::vector<std::uint32_t> stacking_order(std::span<const Segment> segments) {
  const std::uint32_t head = whole(segments).end;
  const auto sorted_by = [&](Point Segment::*end) {
    auto order = sorted_positions(segments.size(), [&](std::uint32_t i) { return (segments[i].*end).x; });
    std::erase_if(order, [&](std::uint32_t i) { return segments[i].from.x == segments[i].to.x; });
    return order;
  };
  const std::vector<std::uint32_t> starts = sorted_by(&Segment::from), ends = sorted_by(&Segment::to);

  const auto lower = [&](std::uint32_t a, std::uint32_t b) {
    return lower_segment(segments[a], a, segments[b], b);
  };
  std::set<std::uint32_t, decltype(lower)> line(lower);
  using Place = decltype(line.begin());
  const auto check_below = [&](Place place) {
    if (place != line.begin() && place != line.end()) refuse_crossing(segments, *std::prev(place), *place);
  };
  std::vector<Place> places(segments.size());
  std::vector<std::uint32_t> next(segments.size() + 1, head);
  auto start = starts.begin();
  for (const std::uint32_t ending : ends) {
    for (; start != starts.end() && segments[*start].from.x < segments[ending].to.x; ++start) {
      const auto place = places[*start] = line.insert(*start).first;
      check_below(place);
      check_below(std::next(place));
      next[*start] = std::exchange(next[place == line.begin() ? head : *std::prev(place)], *start);
    }
    check_below(line.erase(places[ending]));
  }

  std::vector<std::uint32_t> order;
  for (std::uint32_t i = next[head]; i != head; i = next[i]) order.push_back(i);
  return order;
}

}  // namespace overlace::detail
