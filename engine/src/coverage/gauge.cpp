#include "coverage/gauge.hpp"

#include "overlace/internal/boxes.hpp"

namespace overlace::detail {

namespace {

Segment diameter_of(const Ring& cell, const Metric& metric) {
  std::pair<double, Segment> longest{-1, {}};
  for (const Point a : cell)
    for (const Point b : cell)
      if (a <= b) longest = std::max(longest, {metric.length(a, b), {a, b}});
  return longest.second;
}

struct Halves {
  std::array<Ring, 2> cells;
  Segment cut;
};

Halves halves_of(const Ring& cell, const Segment& diameter, LocalScale scale) {
  Halves halves{};
  for (std::size_t i = 0; i < cell.size(); ++i) {
    const Point from = cell[i], to = cell[(i + 1) % cell.size()];
    const double start = scale.share_along(diameter, from) - 0.5, end = scale.share_along(diameter, to) - 0.5;
    halves.cells[start > 0].push_back(from);
    if ((start > 0) == (end > 0)) continue;
    const Point crossing = between(from, to, start / (start - end));
    (start > 0 ? halves.cut.from : halves.cut.to) = crossing;
    for (Ring& half : halves.cells) half.push_back(crossing);
  }
  return halves;
}

}  // namespace

// A void of exactly the width is not narrow, whatever rounding has done to it. A radius between the two
// limits may count as either, and that is why the halving ends.
Gauge::Gauge(const RegionOutline& outline, Workers& workers)
    : outline_(outline),
      metric_(*outline.metric),
      workers_(workers),
      enough_(metric_.width() / 2 * (1 - 0x1p-20) - 4),
      too_little_(metric_.width() / 2 * (1 - 0x1p-21) - 1) {
  Box box;
  for (const OutlineSide& side : outline.sides) box.add(side.segment.from);
  surely_narrow_ = std::min(box.max.x - box.min.x, box.max.y - box.min.y) < 2 * enough_;
}

std::pair<double, u32> Gauge::nearest_side(Point point) {
  const std::vector<OutlineSide>& sides = outline_.sides;
  const LocalScale scale = metric_.at(point);
  std::pair<double, u32> best{std::numeric_limits<double>::infinity(), 0};
  const auto offer = [&](u32 side) {
    best = std::min(best, {scale.distance(sides[side].segment, point), side});
  };
  if (sides.size() <= 32) {
    for (u32 side = 0; side < sides.size(); ++side) offer(side);
    return best;
  }
  if (!tree_)
    tree_.emplace(
        sides.size(), [&](std::size_t i) { return box_around(sides[i].segment); }, workers_);
  tree_->search([&](const Box& box) { return scale.distance(box, point); }, best.first, offer);
  return best;
}

bool Gauge::is_cleared(std::span<const Point> cell, std::span<const u32> sides) const {
  thread_local std::vector<double> distances;
  distances.clear();
  for (const u32 side : sides) {
    const std::size_t own = distances.size();
    for (const Point corner : cell)
      distances.push_back(metric_.distance(outline_.sides[side].segment, corner));
    for (std::size_t other = 0; other <= own; other += cell.size()) {
      double most = 0;
      for (std::size_t k = 0; k < cell.size(); ++k)
        most = std::max(most, distances[own + k] + distances[other + k]);
      if (most < 2 * too_little_) return true;
    }
  }
  return false;
}

// At its middle, or where the sides nearest to its ends are equally far, as in the middle of a channel.
double Gauge::room_on(const Segment& cut) {
  const Segment &one = outline_.sides[nearest_side(cut.from).second].segment,
                &other = outline_.sides[nearest_side(cut.to).second].segment;
  const double lead = metric_.distance(other, cut.from) - metric_.distance(one, cut.from);
  const double lag = metric_.distance(one, cut.to) - metric_.distance(other, cut.to);
  return nearest_side(between(cut.from, cut.to, lead > 0 && lag > 0 ? lead / (lead + lag) : 0.5)).first;
}

bool Gauge::surely_holds_centre(const Corners& triangle) const {
  const auto [a, b, c] = triangle;
  return metric_.twice_area(a, b, c) >=
         enough_ * (metric_.length(a, b) + metric_.length(b, c) + metric_.length(c, a));
}

bool Gauge::holds_centre(const Corners& triangle, std::span<const u32> hints) {
  if (surely_narrow_ || is_cleared(triangle, hints)) return false;
  // Large and roomy cells come first, or the search would work along the edge of where centres lie.
  std::vector<std::pair<double, Ring>> cells{{0, {triangle.begin(), triangle.end()}}};
  std::vector<u32> sides;
  while (!cells.empty()) {
    workers_.poll();
    std::pop_heap(cells.begin(), cells.end());
    const Ring cell = std::move(cells.back().second);
    cells.pop_back();
    sides.clear();
    for (const Point corner : cell) {
      const auto [room, side] = nearest_side(corner);
      if (room >= enough_) return true;
      sides.push_back(side);
    }
    const Segment diameter = diameter_of(cell, metric_);
    const double length = metric_.length(diameter.from, diameter.to);
    if (length < 3 || is_cleared(cell, sides)) continue;
    Halves halves = halves_of(cell, diameter, metric_.at(diameter.from));
    const double room = room_on(halves.cut);
    if (room >= enough_) return true;
    for (Ring& half : halves.cells) {
      cells.emplace_back(room + length, std::move(half));
      std::push_heap(cells.begin(), cells.end());
    }
  }
  return false;
}

bool Gauge::holds_centre(const RegionMesh& mesh, bool of_part) {
  if (surely_narrow_) return false;
  for (u32 triangle = 0; triangle < mesh.triangle_count(); ++triangle)
    if (surely_holds_centre(mesh.corners(triangle))) return true;
  for (u32 triangle = 0; triangle < mesh.triangle_count(); ++triangle) {
    const std::array<u32, 6> hints = mesh.sides_at(triangle);
    if (holds_centre(mesh.corners(triangle), std::span(hints).first(of_part ? 0 : 6))) return true;
  }
  return false;
}

}  // namespace overlace::detail
