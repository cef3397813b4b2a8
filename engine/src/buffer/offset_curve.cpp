// The idea. Stand a rectangle of height D on the right of each edge of a ring, and a wedge (the join) on each
// corner where the ring turns left. Add the anticlockwise outlines of all these pieces to the ring. Shared
// sides cancel, and one closed curve remains: it runs beside the edges, around the left turns, and at each
// right turn in to the corner and out again along two spokes. Its winding number is the ring's plus the
// number of pieces that cover the place. That is a count, so nothing can cancel, whatever crosses what. A
// line is a ring that runs out and back, and a polygon is shrunk by growing its outside.
//
// The bounds. Every piece lies within D of the shape. A point outside the shape and within D of it has a
// nearest point on an edge or at a left turn, so it is in that rectangle or that sector, and chords take
// only the outer e from a sector.
//
// Three steps spare the noder most spokes.
//  Trimming. At a right turn the curve loops once around a kite: the corner, the ends of its spokes, and the
//   point where the offset edges cross. If the kite lies in both rectangles, the loop is left out. A place
//   in k consecutive kites is in k + 1 rectangles and so stays covered, unless those are all the ring's
//   kites.
//  Bridging. A right turn between neighbours that are close together is left out, which fills a triangle.
//   Filling never lowers a winding number, so the argument above still holds, and the buffer loses nothing.
//   It gains less than e / 2 (see widest_bridge), however deep the dent and however often bridges are
//   bridged, since both ends of a bridge are vertices of the input. A coast thus keeps some ten corners to
//   a stretch of length D, however detailed it is.
//  Shortening. At any other right turn, a chord joins the spokes a little below r = D - e. That takes one
//  from
//   the count in a part of the sector between them. It is done for a shell that grows, and for a line with
//   round caps: each bounds a disc S, with its bridges glued on, that lies on the plane without a fold. Seen
//   from a place q, each rectangle or wedge over q is a minimum of the distance along the ring, and each such
//   sector or kite is a maximum. By Morse's count, the ring's winding plus the minima less the maxima below r
//   is the Euler characteristic of the part of S within r of q. That part has no hole, even with the borders
//   of the kites over q added, since the distance has no maximum inside S or where q is on the ring's right.
//   So it is the number of connected pieces, and positive within r of the shape. Further off, no such sector
//   reaches. The region is thus the same, and the curve stays near its outline.
#include "buffer/offset_curve.hpp"

#include "kernel/array.hpp"
#include "overlace/internal/predicates.hpp"

namespace overlace::detail {
namespace {

// A turn of fewer radians gets one vertex in every style: its mitre, which is 2^-23 of D too far out at most.
constexpr double slight_turn = 0x1p-10;

enum class CornerKind : std::uint8_t { join, fixed_join, round_cap, flat_cap, square_cap };

struct PathCorner {
  Point at;
  CornerKind kind;
  bool returning;  // the edge that leaves it is on a line's way back
};

struct Heading {
  Heading(Point from, Point to) : length(distance_between(from, to)) {
    along = {(to.x - from.x) / length, (to.y - from.y) / length};
  }
  Point right() const { return {along.y, -along.x}; }

  double length;
  Point along{};
};

// The sine is that of the turn's size, whichever way it goes.
struct Deflection {
  Deflection(const Heading& in, const Heading& out)
      : sine(std::abs(in.along.x * out.along.y - in.along.y * out.along.x)),
        cosine(in.along.x * out.along.x + in.along.y * out.along.y) {}
  double sine, cosine;
};

Point moved(Point p, Point direction, double distance) {
  return {p.x + distance * direction.x, p.y + distance * direction.y};
}

// The kite reaches D sin(turn) along each edge, or D tan(turn / 2) beyond a right angle.
bool kite_fits(const Heading& in, const Heading& out, double distance) {
  const Deflection turn(in, out);
  const double room = std::min(in.length, out.length);
  if (turn.cosine >= 0) return distance * turn.sine <= room;
  return turn.cosine > -0.999 && distance * turn.sine <= room * (1 + turn.cosine);
}

bool turns_left(Point a, Point corner, Point b) {
  const int turn = orient(a, corner, b);
  return turn > 0 || (turn == 0 && dot_sign(a, corner, corner, b) < 0);
}

bool can_bridge(Point a, Point corner, Point b, const Offset& offset) {
  if (std::max(std::abs(b.x - a.x), std::abs(b.y - a.y)) > offset.widest_bridge) return false;
  if (turns_left(a, corner, b)) return false;
  const double width = distance_between(a, b);
  if (width > offset.widest_bridge || width < offset.resolution) return false;
  const Heading in(a, corner);
  return in.length <= offset.distance / 2 && !kite_fits(in, Heading(corner, b), offset.distance);
}

// Takes a closed path's corners one by one, the first again at the end, and draws its curve.
class CurveTracer {
 public:
  CurveTracer(const Offset& offset, const Stroke& stroke, std::size_t corners, bool bounds_disc)
      : offset_(offset), stroke_(stroke), shortens_(stroke.round && bounds_disc) {
    corners_.reserve(corners);
  }

  void add(PathCorner next) {
    while (stroke_.round && corners_.size() > 1 && corners_.back().kind == CornerKind::join &&
           can_bridge(corners_.end()[-2].at, corners_.back().at, next.at, offset_) &&
           stroke_.is_round_at(corners_.back().at, offset_))
      corners_.pop_back();
    corners_.push_back(next);
  }

  Ring trace() {
    curve_.reserve(2 * corners_.size() + 4 * std::size_t{offset_.segments} + 2);
    draw(true);
    if (!common_to_kites_.empty()) draw(false);
    if (curve_.back() != curve_[0]) curve_.push_back(curve_[0]);
    return std::move(curve_);
  }

 private:
  void draw(bool trim_first) {
    curve_.clear();
    const PathCorner* previous = corners_.end() - 2;
    Heading in(previous->at, corners_[0].at);
    for (const PathCorner* corner = corners_.begin(); corner + 1 != corners_.end(); previous = corner++) {
      const Heading out(corner->at, corner[1].at);
      const double distance = distance_after(*corner);
      if (corner->kind == CornerKind::flat_cap || corner->kind == CornerKind::square_cap) {
        const Point end = moved(corner->at, in.along, corner->kind == CornerKind::flat_cap ? 0 : distance);
        put(moved(end, in.right(), distance_after(*previous)));
        put(moved(end, out.right(), distance));
        common_to_kites_ = {};
      } else if (distance == 0) {
        put(corner->at);
      } else if (turns_left(previous->at, corner->at, corner[1].at)) {
        draw_join(*corner, in, out, distance);
        common_to_kites_ = {};
      } else if ((trim_first || corner != corners_.begin()) && kite_fits(in, out, distance)) {
        draw_trimmed(corner->at, in, out, distance);
      } else {
        put(moved(corner->at, in.right(), distance));
        const double foot = shortens_ ? (distance - offset_.error) * (63.0 / 64) : 0;
        put(moved(corner->at, in.right(), foot));
        put(moved(corner->at, out.right(), foot));
        put(moved(corner->at, out.right(), distance));
        common_to_kites_ = {};
      }
      in = out;
    }
  }

  double distance_after(const PathCorner& corner) const {
    return corner.returning ? stroke_.left_distance : offset_.distance;
  }
  void put(Point p) {
    if (curve_.empty() || curve_.back() != p) curve_.push_back(p);
  }
  // Where the two offset edges, or their extensions, cross.
  void put_mitre(Point corner, const Heading& in, const Heading& out, double distance) {
    const Point sum{in.right().x + out.right().x, in.right().y + out.right().y};
    put(moved(corner, sum, distance / (1 + Deflection(in, out).cosine)));
  }

  void draw_trimmed(Point corner, const Heading& in, const Heading& out, double distance) {
    put_mitre(corner, in, out, distance);
    Box& common = common_to_kites_;
    if (common.empty()) return;
    Box kite{corner, corner};
    for (const Point p :
         {moved(corner, in.right(), distance), moved(corner, out.right(), distance), curve_.back()})
      kite.add(p);
    common = {{std::max(common.min.x, kite.min.x), std::max(common.min.y, kite.min.y)},
              {std::min(common.max.x, kite.max.x), std::min(common.max.y, kite.max.y)}};
  }

  void draw_join(const PathCorner& corner, const Heading& in, const Heading& out, double distance) {
    const Deflection turn(in, out);
    if (turn.cosine > 0 && turn.sine < std::min(slight_turn, offset_.chord_angle / 2))
      return put_mitre(corner.at, in, out, distance);
    const JoinStyle join = corner.kind == CornerKind::round_cap ? JoinStyle::round
                           : distance < offset_.distance        ? JoinStyle::bevel
                                                                : offset_.style.join;
    const Point first = moved(corner.at, in.right(), distance),
                last = moved(corner.at, out.right(), distance);
    if (join == JoinStyle::mitre) {
      // From half the turn, since 1 + cosine cancels where the path nearly turns back.
      const double half = std::atan2(turn.sine, turn.cosine) / 2, limit = offset_.style.mitre_limit;
      if (limit * std::cos(half) >= 1) {
        const double tangent =
            turn.cosine >= 0 ? turn.sine / (1 + turn.cosine) : (1 - turn.cosine) / turn.sine;
        return put(moved(first, in.along, distance * tangent));
      }
      const double extension = distance * (limit - std::cos(half)) / std::sin(half);
      put(moved(first, in.along, extension));
      return put(moved(last, out.along, -extension));
    }
    put(first);
    if (join == JoinStyle::round && turn.cosine < offset_.chord_cosine)
      draw_arc(corner.at, in, std::atan2(turn.sine, turn.cosine));
    put(last);
  }

  // The inner vertices of equal chords.
  void draw_arc(Point centre, const Heading& in, double angle) {
    // A right angle gets the style's number of chords though rounding may have widened it.
    const auto chords = static_cast<unsigned>(std::ceil(angle / offset_.chord_angle * (1 - 0x1p-44)));
    const double step = angle / chords;
    const Point rotation{std::cos(step), std::sin(step)};
    Point unit{1, 0};
    for (unsigned i = 1; i < chords; ++i) {
      // Starting afresh now and then keeps the errors of repeated rotation below the resolution.
      unit = i % 32
                 ? Point{unit.x * rotation.x - unit.y * rotation.y, unit.x * rotation.y + unit.y * rotation.x}
                 : Point{std::cos(i * step), std::sin(i * step)};
      const Point radius{unit.x * in.along.y + unit.y * in.along.x,
                         unit.y * in.along.y - unit.x * in.along.x};
      put(moved(centre, radius, offset_.distance));
    }
  }

  const Offset& offset_;
  const Stroke& stroke_;
  bool shortens_;
  Array<PathCorner> corners_;
  Ring curve_;
  Box common_to_kites_{Box().max, Box().min};  // the whole plane at first
};

CornerKind corner_for(CapStyle cap) {
  if (cap == CapStyle::round) return CornerKind::round_cap;
  return cap == CapStyle::flat ? CornerKind::flat_cap : CornerKind::square_cap;
}

}  // namespace

// A bridge changes pieces within 2D of the vertex at most. A point in those is then nearer to the vertex
// than to an end 4D from it, so its nearest point on the line is not an end, and the caps do not matter.
bool Stroke::is_round_at(Point vertex, const Offset& offset) const {
  const auto far = [&](Point end) { return distance_between(end, vertex) > 4 * offset.distance; };
  return round && std::ranges::all_of(open_ends, far);
}

Ring bridged_ring(std::span<const Point> ring, const Offset& offset) {
  Ring kept;
  for (const Point next : ring) {
    while (kept.size() > 1 && can_bridge(kept.end()[-2], kept.back(), next, offset)) kept.pop_back();
    kept.push_back(next);
  }
  return kept;
}

Ring ring_offset_curve(std::span<const Point> ring, const Offset& offset, bool round, bool is_growing_shell) {
  const Stroke stroke{0, round};
  CurveTracer tracer(offset, stroke, ring.size(), is_growing_shell);
  for (const Point p : ring) tracer.add({p, CornerKind::join, false});
  return tracer.trace();
}

Ring line_offset_curve(std::span<const Point> line, CapStyle start, CapStyle end, const Stroke& stroke,
                       const Offset& offset) {
  const std::size_t last = line.size() - 1;
  const auto kind_at = [&](std::size_t i) {
    if (i == 0 || i == last) return corner_for(i == 0 ? start : end);
    const bool aims_cap = (i == 1 && start != CapStyle::round) || (i + 1 == last && end != CapStyle::round);
    return aims_cap ? CornerKind::fixed_join : CornerKind::join;
  };
  CurveTracer tracer(offset, stroke, 2 * line.size(), start == CapStyle::round && end == CapStyle::round);
  for (std::size_t i = 0; i < last; ++i) tracer.add({line[i], kind_at(i), false});
  for (std::size_t i = last + 1; i-- > 0;) tracer.add({line[i], kind_at(i), true});
  return tracer.trace();
}

Ring point_offset_curve(Point centre, const Offset& offset) {
  const bool square = offset.style.cap == CapStyle::square;
  const std::size_t quarter = square ? 1 : offset.segments;
  Ring curve(4 * quarter + 1);
  for (std::size_t i = 0; i < quarter; ++i) {
    const double angle = static_cast<double>(i) * offset.chord_angle;
    Point radius = square ? Point{-1, -1} : Point{-std::cos(angle), -std::sin(angle)};
    for (std::size_t at = i; at < 4 * quarter; at += quarter, radius = {-radius.y, radius.x})
      curve[at] = moved(centre, radius, offset.distance);
  }
  curve.back() = curve[0];
  return curve;
}

}  // namespace overlace::detail
