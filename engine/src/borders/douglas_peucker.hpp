// Douglas and Peucker's method (1973), with distances to the segment and not to its line.
//
// If all vertices of a stretch are within D of its chord, then so is the whole stretch, since the points
// within D of a segment are a convex set. The chord is within D of the stretch too: the stretch leads from
// one end to the other, so it crosses the perpendicular through any point of the chord, and within D.
#pragma once
#include "kernel/array.hpp"
#include "overlace/geometry.hpp"

namespace overlace::detail {

// For coordinates in pixels, whose products neither overflow nor underflow.
class Chord {
 public:
  Chord(Point from, Point to)
      : from_(from),
        along_{to.x - from.x, to.y - from.y},
        square_(along_.x * along_.x + along_.y * along_.y) {}

  double squared_length() const { return square_; }
  // How far left of the chord's line, times the chord's length.
  double side(Point p) const { return along_.x * (p.y - from_.y) - along_.y * (p.x - from_.x); }
  double squared_distance(Point p) const {
    const Point d{p.x - from_.x, p.y - from_.y};
    const double ahead = d.x * along_.x + d.y * along_.y;
    if (ahead <= 0) return d.x * d.x + d.y * d.y;
    if (ahead < square_) return side(p) * side(p) / square_;
    return (d.x - along_.x) * (d.x - along_.x) + (d.y - along_.y) * (d.y - along_.y);
  }

 private:
  Point from_, along_;
  double square_;
};

// Positions in an array of points, both included.
struct PointRange {
  u32 first, last;
};

struct Farthest {
  u32 index = no<>;
  double squared_distance = -1;
};

// Of the points strictly within `among`, the first that is furthest from the chord of `range`.
inline Farthest farthest_from_chord(std::span<const Point> points, PointRange range, PointRange among) {
  const Chord chord(points[range.first], points[range.last]);
  Farthest farthest;
  for (u32 i = among.first + 1; i < among.last; ++i)
    if (const double distance = chord.squared_distance(points[i]); distance > farthest.squared_distance)
      farthest = {i, distance};
  return farthest;
}

inline Farthest farthest_from_chord(std::span<const Point> points, PointRange range) {
  return farthest_from_chord(points, range, range);
}

// Offers accept(range, the squared distance of its farthest point) the whole range, and the two sides of
// that point wherever it declines, from first to last. A single segment is offered with a negative distance,
// and is not divided.
template <class Accept>
void douglas_peucker(std::span<const Point> points, PointRange range, const Accept& accept, int depth = 0) {
  // A spiral or a saw is peeled one point at a time. From this depth on, cuts stay in the middle half, which
  // bounds the time by n log n.
  constexpr int deepest_free_cut = 96;
  Farthest cut = farthest_from_chord(points, range);
  if (accept(range, cut.squared_distance) || cut.index == no<>) return;
  if (const u32 quarter = (range.last - range.first) / 4; depth >= deepest_free_cut)
    cut = farthest_from_chord(points, range, {range.first + quarter, range.last - quarter});
  douglas_peucker(points, {range.first, cut.index}, accept, depth + 1);
  douglas_peucker(points, {cut.index, range.last}, accept, depth + 1);
}

}  // namespace overlace::detail
