#include "overlay/clear_rings.hpp"

#include <array>

#include "kernel/finite.hpp"
#include "noding/contacts.hpp"
#include "overlace/internal/predicates.hpp"

namespace overlace::detail {
namespace {

// Every corner is held against every edge, which pays only for so few.
constexpr u32 most_corners = 48, most_meetings = 32, most_nodes = most_corners + 2 * most_meetings;
// Two more than the noder needs, which keeps rounded crossings clear of each other too.
constexpr std::int64_t free_pixels = clearance + 2;

// Corners are numbered anticlockwise around one ring, then the other. An edge goes by its first corner.
class ClearRings {
 public:
  bool load(const Ring& a, const Ring& b) {
    if (!add_ring(a, 0) || !add_ring(b, 1)) return false;
    double magnitude = 0;
    for (u32 i = 0; i < count(); ++i)
      magnitude = std::max(magnitude, std::max(std::abs(corners_[i].x), std::abs(corners_[i].y)));
    grid_ = Grid(magnitude);
    for (u32 i = 0; i < count(); ++i) pixels_[i] = grid_.pixel(corners_[i]);
    if (!find_meetings()) return false;
    list_nodes(0);
    list_nodes(1);
    return true;
  }

  // Follows the parts of each ring that lie inside the other, or outside, with the result on the left.
  // Only a result with one shell can have holes.
  void trace(std::array<bool, 2> inside, MultiPolygon& result) const {
    // Only a ring that is taken away from the other runs backwards.
    const std::array<bool, 2> forwards{!inside[0] || inside[1], !inside[1] || inside[0]};
    std::array<bool, most_nodes> passed{};
    std::vector<Ring> holes;
    for (u32 first = 0; first < node_starts_[2]; ++first) {
      const auto side_of = [&](u32 node) { return node >= node_starts_[1]; };
      const auto step = [&](u32 node) {
        const bool side = side_of(node);
        const u32 begin = node_starts_[side], last = node_starts_[side + 1] - 1;
        if (forwards[side]) return node == last ? begin : node + 1;
        return node == begin ? last : node - 1;
      };
      const bool side = side_of(first);
      if (passed[first] || nodes_[forwards[side] ? first : step(first)].leaves_inside != inside[side])
        continue;
      std::array<Point, most_nodes> points;  // NOLINT: filled as it is used
      Point* end = points.data();
      for (u32 node = first; !passed[node]; node = nodes_[step(node)].onward) {
        passed[node] = true;
        *end++ = nodes_[node].point;
      }
      Ring ring(static_cast<std::size_t>(end - points.data()) + 1);
      std::rotate_copy(points.data(), std::min_element(points.data(), end, before), end, ring.begin());
      ring.back() = ring[0];
      const bool shell = orient(ring[0], ring[1], ring[ring.size() - 2]) > 0;
      (shell ? result.emplace_back().shell : holes.emplace_back()) = std::move(ring);
    }
    std::sort(holes.begin(), holes.end());
    if (!holes.empty()) result.back().holes = std::move(holes);
  }

 private:
  struct Meeting {
    Point point;
    Pixel pixel;
    u32 edges[2];
    u32 first_node;  // on the first ring
  };
  // A corner or a meeting, on the way around one ring.
  struct RingNode {
    Point point;
    u32 onward;  // itself, or the other ring's node at the same meeting
    bool leaves_inside;
  };

  u32 count() const { return starts_[2]; }
  GridSegment segment(u32 edge) const { return {pixels_[edge], pixels_[after_[edge]]}; }

  bool add_ring(const Ring& ring, u32 side) {
    const std::size_t size = ring.size() - (ring.size() > 1 && ring.back() == ring[0]);
    const u32 first = starts_[side];
    if (size < 3 || size > most_corners - first) return false;
    check_finite(ring);
    const u32 end = starts_[side + 1] = first + static_cast<u32>(size);
    u32 lowest = first;
    for (u32 i = first; i < end; ++i) {
      corners_[i] = ring[i - first];
      after_[i] = i + 1;
      lowest = corners_[i].x < corners_[lowest].x ? i : lowest;
    }
    after_[end - 1] = first;
    const Point previous = corners_[lowest == first ? end - 1 : lowest - 1], next = corners_[after_[lowest]];
    const int turn = orient(previous, corners_[lowest], next);
    if (turn < 0 || (turn == 0 && previous.y < next.y)) std::reverse(&corners_[first], corners_.data() + end);
    return true;
  }

  // False if anything comes near anything else, or a ring crosses itself.
  bool find_meetings() {
    std::array<Point, most_corners> rounded;  // NOLINT: filled as it is used
    for (u32 i = 0; i < count(); ++i) rounded[i] = as_doubles(pixels_[i]);
    // Bit j of straddled[i]: the ends of edge j are on both sides of edge i's line, as far as doubles tell.
    std::array<std::uint64_t, most_corners> straddled;  // NOLINT: filled as it is used
    const std::uint64_t lasts = bit(starts_[1] - 1) | bit(count() - 1);
    for (u32 edge = 0; edge < count(); ++edge) {
      const Point from = rounded[edge], to = rounded[after_[edge]];
      const double dx = to.x - from.x, dy = to.y - from.y;
      // Differences are below 2^51, so rounding errs by less than one pixel's worth.
      const double unsure = (free_pixels + 2) * (std::abs(dx) + std::abs(dy));
      std::uint64_t left = 0, near = 0;
      for (u32 i = count(); i-- > 0;) {
        const double offset = dx * (rounded[i].y - from.y) - dy * (rounded[i].x - from.x);
        left = 2 * left + (offset > 0);
        near = 2 * near + (std::abs(offset) <= unsure);
      }
      for (near &= ~(bit(edge) | bit(after_[edge])); near; near &= near - 1)
        if (within(segment(edge), pixels_[std::countr_zero(near)], free_pixels)) return false;
      const std::uint64_t next_left =
          (left >> 1 & ~lasts) | (left & 1) << (starts_[1] - 1) | (left >> starts_[1] & 1) << (count() - 1);
      straddled[edge] = left ^ next_left;
      std::uint64_t crossed = 0;
      for (u32 i = edge; i-- > 0;) crossed = 2 * crossed + (straddled[i] >> edge & 1);
      crossed &= straddled[edge] & ~(bit(edge) >> 1 & ~lasts) & ~bit(after_[edge]);
      for (; crossed; crossed &= crossed - 1)
        if (!test_edges(static_cast<u32>(std::countr_zero(crossed)), edge)) return false;
    }
    return true;
  }

  bool test_edges(u32 first, u32 second) {
    if (!properly_cross(segment(first), segment(second))) return true;
    if (first >= starts_[1] || second < starts_[1] || meeting_count_ == most_meetings) return false;
    const Pixel pixel = crossing(segment(first), segment(second)).pixel();
    u32 passing = 0;
    for (u32 edge = 0; edge < count(); ++edge) {
      const GridSegment s = segment(edge);
      if (absolute(side(s, pixel)) <= Int128(free_pixels) * taxi_distance(s.from, s.to))
        passing += within(s, pixel, free_pixels);
    }
    const Point point = rounded_crossing({corners_[first], corners_[after_[first]]},
                                         {corners_[second], corners_[after_[second]]}, grid_);
    meetings_[meeting_count_++] = {point, pixel, {first, second}, {}};
    return passing == 2;
  }

  bool starts_inside_other(u32 side) const {
    const Point p = corners_[starts_[side]];
    bool inside = false;
    for (u32 edge = starts_[1 - side]; edge < starts_[2 - side]; ++edge) {
      const Point from = corners_[edge], to = corners_[after_[edge]];
      if ((from.y > p.y) != (to.y > p.y)) inside ^= (orient(from, to, p) > 0) == (to.y > p.y);
    }
    return inside;
  }

  void list_nodes(u32 side) {
    const std::span<Meeting> meetings(meetings_.data(), meeting_count_);
    const auto place = [&](const Meeting& m) {
      return std::pair(m.edges[side], taxi_distance(pixels_[m.edges[side]], m.pixel));
    };
    std::ranges::sort(meetings, {}, place);
    bool inside = starts_inside_other(side);
    u32 at = node_starts_[side];
    auto meeting = meetings.begin();
    for (u32 corner = starts_[side]; corner < starts_[side + 1]; ++corner) {
      nodes_[at] = {corners_[corner], at, inside};
      for (++at; meeting != meetings.end() && meeting->edges[side] == corner; ++meeting, ++at) {
        if (side == 0) meeting->first_node = at;
        nodes_[at] = {meeting->point, meeting->first_node, inside = !inside};
        nodes_[meeting->first_node].onward = at;
      }
    }
    node_starts_[side + 1] = at;
  }

  static std::uint64_t bit(u32 corner) { return std::uint64_t{1} << corner; }
  static Point as_doubles(Pixel p) { return {static_cast<double>(p.x), static_cast<double>(p.y)}; }

  Grid grid_{0};
  std::array<u32, 3> starts_{}, node_starts_{};  // of each ring, then the end
  u32 meeting_count_ = 0;
  std::array<Point, most_corners> corners_;
  std::array<Pixel, most_corners> pixels_;
  std::array<u32, most_corners> after_;
  std::array<Meeting, most_meetings> meetings_;
  std::array<RingNode, most_nodes> nodes_;
};

}  // namespace

std::optional<MultiPolygon> combine_clear_rings(const MultiPolygon& a, const MultiPolygon& b,
                                                BooleanOperation operation) {
  if (a.size() != 1 || b.size() != 1 || !a[0].holes.empty() || !b[0].holes.empty()) return {};
  ClearRings rings;
  if (!rings.load(a[0].shell, b[0].shell)) return {};
  MultiPolygon result;
  switch (operation) {
    case BooleanOperation::intersection:
      rings.trace({true, true}, result);
      break;
    case BooleanOperation::union_:
      rings.trace({false, false}, result);
      break;
    case BooleanOperation::symmetric_difference:
      rings.trace({true, false}, result);
      [[fallthrough]];
    case BooleanOperation::difference:
      rings.trace({false, true}, result);
  }
  std::ranges::sort(result, {}, &Polygon::shell);
  return result;
}

}  // namespace overlace::detail
