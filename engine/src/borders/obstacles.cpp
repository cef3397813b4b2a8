#include "borders/obstacles.hpp"

#include "overlace/internal/boxes.hpp"
#include "overlace/internal/predicates.hpp"

namespace overlace::detail {
namespace {

// The pixels that a chord leaves between itself and any vertex, so that no later overlay rounds the two
// together. That is also far above the errors of Chord's arithmetic.
constexpr double chord_clearance = 16;

}  // namespace

std::span<const u32> ObstacleFinder::obstacles(std::span<const u32> stretch,
                                               std::span<const std::uint8_t> present) {
  obstacles_.clear();
  find_candidates(stretch, present);
  if (!candidates_.empty()) count_windings(stretch);
  const Chord chord(map_.points[stretch.front()], map_.points[stretch.back()]);
  for (const Candidate& candidate : candidates_) {
    if (candidate.winding != 0 ||
        chord.squared_distance(map_.points[candidate.index]) <= chord_clearance * chord_clearance)
      obstacles_.push_back(candidate.index);
  }
  return obstacles_;
}

// The loop lies in the stretch's box, and in a strip along the chord.
void ObstacleFinder::find_candidates(std::span<const u32> stretch, std::span<const std::uint8_t> present) {
  const Point from = map_.points[stretch.front()], to = map_.points[stretch.back()];
  const Chord chord(from, to);
  Box around;
  double low = 0, high = 0;
  for (const u32 i : stretch) {
    around.add(map_.points[i]);
    low = std::min(low, chord.side(map_.points[i]));
    high = std::max(high, chord.side(map_.points[i]));
  }
  around = widened(around, chord_clearance);
  const double margin = 2 * chord_clearance * std::sqrt(chord.squared_length());
  low -= margin;
  high += margin;
  const auto may_hold = [&](const Box& box) {
    if (!boxes_meet(box, around)) return false;
    const auto [left_x, right_x] = to.y > from.y ? Point{box.min.x, box.max.x} : Point{box.max.x, box.min.x};
    const auto [left_y, right_y] = to.x > from.x ? Point{box.max.y, box.min.y} : Point{box.min.y, box.max.y};
    return chord.side({left_x, left_y}) >= low && chord.side({right_x, right_y}) <= high;
  };
  candidates_.clear();
  map_.for_runs(may_hold, [&](PointRange run, u32 /*border*/) {
    if (run.first >= stretch.front() && run.last <= stretch.back()) return;
    for (u32 i = run.first; i <= run.last; ++i) {
      const Point p = map_.points[i];
      if (!around.contains(p) || (i >= stretch.front() && i <= stretch.back()) || p == from || p == to)
        continue;
      if (const double side = chord.side(p); side >= low && side <= high && (present.empty() || present[i]))
        candidates_.push_back({p, i, 0});
    }
  });
}

// By rays across the chord, which meet few segments. Each segment finds its rays in the sorted candidates.
void ObstacleFinder::count_windings(std::span<const u32> stretch) {
  const Point from = map_.points[stretch.front()], to = map_.points[stretch.back()];
  const bool steep = std::abs(to.y - from.y) > std::abs(to.x - from.x);
  const auto turned = [&](Point p) { return steep ? Point{p.y, p.x} : p; };
  const auto x_of = [](const Candidate& candidate) { return candidate.point.x; };
  for (Candidate& candidate : candidates_) candidate.point = turned(candidate.point);
  std::ranges::sort(candidates_, {}, x_of);
  Point previous = turned(to);
  for (const u32 i : stretch) {
    Point a = previous, b = previous = turned(map_.points[i]);
    const int direction = a.x < b.x ? 1 : -1;
    if (direction < 0) std::swap(a, b);
    for (Candidate* candidate = std::ranges::lower_bound(candidates_, a.x, {}, x_of);
         candidate != candidates_.end() && candidate->point.x < b.x; ++candidate)
      if (orient(a, b, candidate->point) > 0) candidate->winding += direction;
  }
}

}  // namespace overlace::detail
