// Each border is first cut into spans as if it were alone: by Douglas and Peucker's method, and then by
// joining neighbouring spans wherever the distance allows. Each span is to become one segment.
//
// The spans then go in rounds. In a round, all of them test their shortcuts against the map as it was before
// (see obstacles.hpp). One that is blocked takes what shorter shortcuts it can, and tries again when it
// or one of its obstacles has changed. Nested bends thus straighten from the inside out. A round that removes
// no vertex is the last.
//
// Close parallel lines that swing to both sides of their chords would block each other for good. So in a
// first series of rounds a blocked span keeps a vertex wherever it crosses its chord, and flattens the lobes
// between them one by one. Each of those is a simple bend. A second series then removes whatever it can.
//
// What a span does in a round depends only on itself and on the spans that ever had a vertex in one of its
// loops. So the result is free of any order, and it is the same in a larger layer unless such dependences
// lead to a border that the larger layer could change.
#include "borders/thinning.hpp"

#include "borders/obstacles.hpp"

namespace overlace::detail {
namespace {

struct BorderSpan {
  PointRange range;
  u32 border;
};

// The vertices of a border that stay whatever the distance, in order.
void find_fixed_vertices(const BorderMap& map, const Border& border, Array<u32>& fixed) {
  const auto [first, last] = border.range;
  fixed.clear();
  for (const u32 i : {first, first + border.pinned_first, last - border.pinned_last, last})
    fixed.push_back(i);
  sort_unique(fixed);
  while (first < last && fixed.size() < 2U + border.least_inner) {
    Farthest best;
    for (std::size_t i = 1; i < fixed.size(); ++i)
      if (const Farthest next = farthest_from_chord(map.points, {fixed[i - 1], fixed[i]});
          next.squared_distance > best.squared_distance)
        best = next;
    fixed.push_back(best.index);
    sort_unique(fixed);
  }
}

bool is_near_chord(const BorderMap& map, PointRange range) {
  const Chord chord(map.points[range.first], map.points[range.last]);
  const double limit = map.distance * map.distance;
  return std::all_of(&map.points[range.first], &map.points[range.last],
                     [&](Point p) { return chord.squared_distance(p) <= limit; });
}

// Makes one of the last two spans, or two of the last three, if the distance allows. The last is then spare.
bool join_last_spans(const BorderMap& map, Array<BorderSpan>& spans, std::size_t count) {
  PointRange &last = spans.back().range, &before = spans.end()[-2].range;
  if (is_near_chord(map, {before.first, last.last})) {
    before.last = last.last;
    return true;
  }
  if (count < 3) return false;
  PointRange& first = spans.end()[-3].range;
  const u32 corner = farthest_from_chord(map.points, {first.first, last.last}).index;
  for (const u32 cut : {corner, before.first + (before.last - before.first) / 2}) {
    if (!is_near_chord(map, {first.first, cut}) || !is_near_chord(map, {cut, last.last})) continue;
    first.last = cut;
    before = {cut, last.last};
    return true;
  }
  return false;
}

void add_spans(const BorderMap& map, PointRange whole, u32 border, Array<BorderSpan>& spans) {
  const std::size_t earlier = spans.size();
  douglas_peucker(map.points, whole, [&](PointRange range, double squared_distance) {
    if (squared_distance > map.distance * map.distance) return false;
    spans.push_back({range, border});
    while (spans.size() > earlier + 1 && join_last_spans(map, spans, spans.size() - earlier))
      spans.pop_back();
    return true;
  });
}

Array<BorderSpan> plan_spans(const BorderMap& map, Workers& workers) {
  const std::size_t grain = map.points.size() < 1 << 14 ? 1 << 14 : map.borders.size() / 256 + 1;
  std::vector<Array<BorderSpan>> blocks(block_count(map.borders.size(), grain));
  workers.for_blocks(map.borders.size(), grain, [&](std::size_t begin, std::size_t end) {
    Array<BorderSpan>& spans = blocks[begin / grain];
    Array<u32> fixed;
    for (auto border = static_cast<u32>(begin); border < end; ++border) {
      find_fixed_vertices(map, map.borders[border], fixed);
      if (fixed.size() == 1) spans.push_back({map.borders[border].range, border});
      for (std::size_t i = 1; i < fixed.size(); ++i) add_spans(map, {fixed[i - 1], fixed[i]}, border, spans);
    }
  });
  Array<BorderSpan> all;
  for (const Array<BorderSpan>& spans : blocks) all.append(spans);
  return all;
}

// Whether the chord would give area to a sliver beside most of the vertices that it passes.
bool feeds_sliver(const BorderMap& map, const Border& border, PointRange range) {
  if (border.faulty_side() == 0) return false;
  const auto beside = std::count(&map.beside_sliver[range.first + 1], &map.beside_sliver[range.last], 1);
  if (2 * beside < range.last - range.first - 1) return false;
  const Point origin = map.points[range.first];
  double to_the_right = 0;  // twice the area
  for (u32 i = range.first + 1; i < range.last; ++i)
    to_the_right += Chord(origin, map.points[i]).side(map.points[i + 1]);
  // Points that were put on a straight line miss it by up to a pixel.
  return -border.faulty_side() * to_the_right >
         2 * std::sqrt(Chord(origin, map.points[range.last]).squared_length());
}

struct Dependence {
  u32 span, on;
  friend auto operator<=>(const Dependence&, const Dependence&) = default;
};

// What all threads read in a round.
struct ThinningState {
  const BorderMap& map;
  bool tracks_certainty;
  Array<BorderSpan> spans;
  Array<u32> span_of = {};           // by point
  Array<std::uint8_t> present = {};  // by point
  bool by_lobes = true;
};

// One block of spans in one round.
class SpanThinner {
 public:
  explicit SpanThinner(const ThinningState& state) : state_(state), map_(state.map), finder_(state.map) {}

  void visit(u32 span) {
    span_ = span;
    const auto [first, last] = state_.spans[span].range;
    left_.clear();
    points_.clear();
    for (u32 i = first; i <= last; ++i)
      if (state_.present[i]) left_.push_back(i), points_.push_back(map_.points[i]);
    const auto count = static_cast<u32>(left_.size());
    if (count < 3) return;
    const std::size_t earlier = removed.size();
    if (state_.by_lobes) {
      if (!try_shortcut({0, count - 1})) thin_lobes();
    } else {
      thin_within({0, count - 1});
      // The points at which that method cuts are not always those that the obstacles call for.
      if (removed.size() == earlier && count > 3)
        for (u32 i = 0; i + 2 < count; ++i) i += try_shortcut({i, i + 2});
    }
    if (const std::size_t gone = removed.size() - earlier; gone > 0) {
      changed.push_back(span);
      if (gone + 2 < count) unfinished.push_back(span);
    }
  }

  Array<u32> removed;              // points
  Array<u32> changed, unfinished;  // spans; the second are among the first
  Array<Dependence> dependences;

 private:
  // From here on, ranges count the points that are left.
  void thin_within(PointRange whole) {
    douglas_peucker(points_, whole, [&](PointRange range, double squared_distance) {
      return squared_distance >= 0 && squared_distance <= map_.distance * map_.distance &&
             try_shortcut(range);
    });
  }

  // Where the span crosses its chord, the nearer vertex ends a lobe.
  void thin_lobes() {
    const Chord chord(points_[0], points_.back());
    const auto last = static_cast<u32>(points_.size() - 1);
    u32 first = 0;
    for (u32 i = 1; i + 1 < last; ++i) {
      const double here = chord.side(points_[i]), next = chord.side(points_[i + 1]);
      if ((here > 0) == (next > 0)) continue;
      const u32 end = std::abs(here) <= std::abs(next) ? i : i + 1;
      thin_within({std::exchange(first, end), end});
    }
    thin_within({first, last});
  }

  bool try_shortcut(PointRange range) {
    const std::span<const u32> stretch(&left_[range.first], range.last - range.first + 1);
    const PointRange given{stretch.front(), stretch.back()};
    if (!is_near_chord(map_, given) || feeds_sliver(map_, map_.borders[state_.spans[span_].border], given))
      return false;
    // A vertex that is gone here might still be there in the larger layer.
    bool blocked = false;
    for (const u32 obstacle : finder_.obstacles(
             stretch, state_.tracks_certainty ? std::span<const std::uint8_t>() : state_.present)) {
      blocked |= state_.present[obstacle] != 0;
      const Dependence dependence{span_, state_.span_of[obstacle]};
      if (dependences.empty() || dependences.back() != dependence) dependences.push_back(dependence);
    }
    if (!blocked) removed.append(stretch.subspan(1, stretch.size() - 2));
    return !blocked;
  }

  const ThinningState& state_;
  const BorderMap& map_;
  ObstacleFinder finder_;
  u32 span_ = 0;
  Array<u32> left_;
  Array<Point> points_;
};

class Thinning {
 public:
  Thinning(const BorderMap& map, const SimplifyOptions& options, Workers& workers)
      : state_{map, options.complete_within.has_value(), plan_spans(map, workers)},
        workers_(workers),
        dependents_(state_.spans.size()) {
    state_.present.assign(map.points.size(), 1);
    state_.span_of.resize(map.points.size());
    for (u32 span = 0; span < state_.spans.size(); ++span) {
      const auto [range, border] = state_.spans[span];
      std::fill_n(&state_.span_of[range.first], range.last - range.first + 1, span);
      if (range.last - range.first > 1 && !(options.keep_outline && map.borders[border].is_outline()))
        awake_.push_back(span);
    }
  }

  Thinned run() {
    Array<u32> movable;
    movable.append(awake_);
    run_rounds();
    state_.by_lobes = false;
    awake_ = std::move(movable);
    run_rounds();
    const BorderMap& map = state_.map;
    Thinned result{{map.is_crossing.size(), 0}, {map.is_crossing.size(), 0}};
    for (u32 i = 0; i < map.points.size(); ++i) result.removed[map.vertices[i]] = !state_.present[i];
    if (state_.tracks_certainty) mark_uncertain(result.uncertain);
    return result;
  }

 private:
  void run_rounds() {
    while (!awake_.empty()) {
      workers_.report_progress(1 - (work_left_ *= 0.7));
      run_round();
    }
  }

  void run_round() {
    constexpr std::size_t grain = 512;
    std::vector<std::optional<SpanThinner>> blocks(block_count(awake_.size(), grain));
    workers_.for_blocks(awake_.size(), grain, [&](std::size_t begin, std::size_t end) {
      SpanThinner& thinner = blocks[begin / grain].emplace(state_);
      for (std::size_t i = begin; i < end; ++i) thinner.visit(awake_[i]);
      sort_unique(thinner.dependences);
    });
    awake_.clear();
    for (const std::optional<SpanThinner>& block : blocks) {
      for (const u32 point : block->removed) state_.present[point] = 0;
      for (const auto [span, on] : block->dependences)
        if (std::vector<u32>& spans = dependents_[on]; spans.empty() || spans.back() != span)
          spans.push_back(span);
      awake_.append(block->unfinished);
    }
    for (const std::optional<SpanThinner>& block : blocks)
      for (const u32 span : block->changed) awake_.append(dependents_[span]);
    sort_unique(awake_);
  }

  void mark_uncertain(Array<std::uint8_t>& by_vertex) const {
    const BorderMap& map = state_.map;
    Array<std::uint8_t> marked(state_.spans.size(), 0);
    Array<u32> pending;
    const auto mark = [&](u32 span) {
      if (!std::exchange(marked[span], 1)) pending.push_back(span);
    };
    for (u32 span = 0; span < state_.spans.size(); ++span)
      if (!map.borders[state_.spans[span].border].certain) mark(span);
    while (!pending.empty()) {
      const u32 span = pending.back();
      pending.pop_back();
      // An inner vertex if there is one, since a junction is in other features too.
      const PointRange range = map.borders[state_.spans[span].border].range;
      by_vertex[map.vertices[std::min(range.first + 1, range.last)]] = 1;
      for (const u32 dependent : dependents_[span]) mark(dependent);
    }
  }

  ThinningState state_;
  Workers& workers_;
  Array<u32> awake_;
  double work_left_ = 0.7;
  std::vector<std::vector<u32>> dependents_;  // by span
};

}  // namespace

Thinned thin(const BorderMap& map, const SimplifyOptions& options, Workers& workers) {
  return Thinning(map, options, workers).run();
}

}  // namespace overlace::detail
