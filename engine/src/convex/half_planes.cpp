// Half-planes in order of direction, then one pass that drops each that its two neighbours make
// redundant: Graham's scan in the dual plane (de Berg et al., "Computational Geometry", 2008, 11.4).
#include <algorithm>
#include <stdexcept>

#include "convex/line_algebra.hpp"

namespace overlace {
namespace {

using detail::DirectedLines;

// Anticlockwise from just after straight down.
bool points_before(const DirectedLine& a, const DirectedLine& b) {
  const bool forward = DirectedLines::forward(a);
  return forward != DirectedLines::forward(b) ? forward : DirectedLines::turn(a, b) > 0;
}

// Rotating first makes the order of a convex polygon's edges cost O(n).
void order_by_direction(std::vector<DirectedLine>& lines) {
  std::rotate(lines.begin(), std::is_sorted_until(lines.begin(), lines.end(), points_before), lines.end());
  if (!std::is_sorted(lines.begin(), lines.end(), points_before))
    std::stable_sort(lines.begin(), lines.end(), points_before);
}

// The positions of those lines, given in order of direction, that no one or two others make redundant.
std::vector<std::size_t> needed_half_planes(std::span<const DirectedLine> lines) {
  const auto redundant = [&](std::size_t a, std::size_t middle, std::size_t b) {
    return DirectedLines::turn(lines[a], lines[middle]) > 0 &&
           DirectedLines::turn(lines[middle], lines[b]) > 0 && DirectedLines::turn(lines[a], lines[b]) > 0 &&
           DirectedLines::crossing_side(lines[a], lines[b], lines[middle]) >= 0;
  };
  std::vector<std::size_t> kept;
  const auto last_is_redundant = [&](std::size_t next) {
    return redundant(kept.end()[-2], kept.back(), next);
  };
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (!kept.empty() && !points_before(lines[kept.back()], lines[i])) {
      if (DirectedLines::parallel_side(lines[i], lines[kept.back()]) <= 0) continue;
      kept.pop_back();
    }
    while (kept.size() >= 2 && last_is_redundant(i)) kept.pop_back();
    kept.push_back(i);
  }
  auto first = kept.begin();
  while (kept.end() - first >= 3) {
    if (last_is_redundant(*first)) {
      kept.pop_back();
    } else if (redundant(kept.back(), first[0], first[1])) {
      ++first;
    } else {
      break;
    }
  }
  return {first, kept.end()};
}

// If those needed half-planes leave no interior, a line that holds all that they do leave; else null.
const DirectedLine* flattening_side(std::span<const DirectedLine> sides) {
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const DirectedLine &a = sides[i], &b = sides[(i + 1) % sides.size()], &c = sides[(i + 2) % sides.size()];
    const int turn = DirectedLines::turn(a, b);
    if (turn == 0 && sides.size() > 1 && DirectedLines::parallel_side(a, b) <= 0) return &a;
    if (turn > 0 && DirectedLines::turn(b, c) > 0 && DirectedLines::crossing_side(a, b, c) <= 0) return &a;
  }
  return nullptr;
}

// The first side that does not meet the next, since it runs off to infinity.
std::vector<DirectedLine>::const_iterator open_side(const std::vector<DirectedLine>& sides) {
  auto side = sides.begin();
  while (side != sides.end() && DirectedLines::turn(*side, side + 1 == sides.end() ? sides[0] : side[1]) > 0)
    ++side;
  return side;
}

// The boundary of what lies on the left of all the lines, once they all point forward, or all backward.
std::vector<std::size_t> envelope_positions(std::span<const DirectedLine> lines, bool forward) {
  std::vector<std::pair<DirectedLine, std::size_t>> numbered;
  for (const DirectedLine& line : lines) {
    if (DirectedLines::vertical(line))
      throw std::invalid_argument("a vertical line has no place in an envelope");
    numbered.emplace_back(DirectedLines::forward(line) == forward ? line : line.reversed(), numbered.size());
  }
  std::ranges::stable_sort(numbered, points_before, &std::pair<DirectedLine, std::size_t>::first);
  std::vector<DirectedLine> ordered;
  ordered.reserve(lines.size());
  for (const auto& [line, position] : numbered) ordered.push_back(line);
  std::vector<std::size_t> envelope = needed_half_planes(ordered);
  for (std::size_t& i : envelope) i = numbered[i].second;
  if (!forward) std::reverse(envelope.begin(), envelope.end());
  return envelope;
}

}  // namespace

std::vector<std::size_t> upper_envelope(std::span<const DirectedLine> lines) {
  return envelope_positions(lines, true);
}

std::vector<std::size_t> lower_envelope(std::span<const DirectedLine> lines) {
  return envelope_positions(lines, false);
}

ConvexRegion::ConvexRegion(std::span<const DirectedLine> half_planes) {
  std::vector<DirectedLine> lines(half_planes.begin(), half_planes.end());
  order_by_direction(lines);
  for (const std::size_t i : needed_half_planes(lines)) sides_.push_back(lines[i]);

  if (const DirectedLine* flat = flattening_side(sides_)) {
    const DirectedLine line = *flat;
    const DirectedLines::Interval kept = DirectedLines::clip(line, lines);
    dimension_ = kept.dimension;
    sides_.clear();
    if (dimension_ < 0) return;
    sides_.push_back(line);
    if (kept.end) sides_.push_back(*kept.end);
    sides_.push_back(line.reversed());
    if (kept.start) sides_.push_back(*kept.start);
  }
  if (const auto open = open_side(sides_); open != sides_.end())
    std::rotate(sides_.begin(), sides_.begin() + (open - sides_.cbegin()) + 1, sides_.end());
}

ConvexRegion ConvexRegion::intersect(const ConvexRegion& other) const {
  if (dimension_ < 0 || other.dimension_ < 0) return dimension_ < 0 ? *this : other;
  std::vector<DirectedLine> ours = sides_, theirs = other.sides_, both;
  order_by_direction(ours);
  order_by_direction(theirs);
  both.reserve(ours.size() + theirs.size());
  std::ranges::merge(ours, theirs, std::back_inserter(both), points_before);
  return ConvexRegion(both);
}

bool ConvexRegion::bounded() const {
  return dimension_ < 0 || (!sides_.empty() && open_side(sides_) == sides_.end());
}

std::vector<Point> ConvexRegion::corners() const {
  std::vector<Point> corners;
  const auto count = static_cast<std::size_t>(open_side(sides_) - sides_.begin());
  // Without an interior, two sides end at each end of the region, and all four at a single point.
  const std::size_t step = dimension_ == 2 ? 1 : dimension_ == 1 ? 2 : 4;
  for (std::size_t i = 0; i < count; i += step)
    corners.push_back(detail::line_crossing(sides_[i], sides_[(i + 1) % sides_.size()]));
  return corners;
}

}  // namespace overlace
