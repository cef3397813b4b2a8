// One method serves every pair of maps. The globe, slit from pole to pole along the meridian opposite the
// target's centre, is a rectangle of longitudes and latitudes. Every projection is continuous on that
// rectangle as far as it holds the ground at all, so a region that is closed within the rectangle keeps its
// inside when its border is projected. It is therefore enough to close each ring there.
//
// The seam parts a ring's route into strokes. Counting its passes east and west says in which copy of the
// rectangle each stroke would lie if the globe were unrolled. The strokes of one copy, joined along its
// sides, are the ring cut to that copy, with the same winding number at every point. A route that ends in
// another copy than it began in goes round a pole, and is closed along that pole's line.
//
// A ring parts the globe in two, and this gives the smaller part or the one without poles. Only a ring that
// is very large on its own map can mean the other, and one point well inside it then decides.
//
// The rectangle's sides are projected like any edge. They become the rim of a world map, the two cuts of a
// cone or the circle around an azimuthal map. Where the target has no gap at the seam they fall on each
// other, vertex for vertex, and a dissolve cancels them. It joins halves that the source had cut, too.
// Where the target cannot hold the region, it cannot hold this border, and following it fails.
#include <algorithm>
#include <map>
#include <numbers>

#include "geometry/edge_course.hpp"
#include "geometry/path_buffer.hpp"
#include "overlace/internal/box_cut.hpp"
#include "overlace/internal/ring_nesting.hpp"
#include "overlace/internal/sizes.hpp"

namespace overlace {
namespace {

using detail::Route;
using detail::Waypoint;
using Stroke = std::span<const Waypoint>;

// In square metres. A ring around half the globe has 16 times this area on an equal-area map, and no map
// shrinks the whole of a hemisphere by that much.
constexpr double large_ring = 1.6e13;
// In metres. Halves that a map has cut lie at its opposite sides, which are further apart than this.
constexpr double wide_feature = 1e6;

int turns_around(std::span<const Point> ring, Point point) {
  int turns = 0;
  for_each_segment({PathKind::shell, ring}, [&](Point a, Point b) {
    if ((a.y > point.y) != (b.y > point.y) && std::lerp(a.x, b.x, (point.y - a.y) / (b.y - a.y)) > point.x)
      turns += b.y > a.y ? 1 : -1;
  });
  return turns;
}

// The middle of the longest stretch inside a ring on one of several level lines, whose uneven heights keep
// them off the ring's own level edges.
std::optional<Point> point_well_inside(std::span<const Point> ring) {
  const Box box = extent_of(ring);
  std::optional<Point> best;
  double longest = 0;
  for (int line = 0; line < 8; ++line) {
    const double y = std::lerp(box.min.y, box.max.y, (line + 1 / std::numbers::sqrt2) / 8.5);
    std::vector<std::pair<double, int>> crossings;
    for_each_segment({PathKind::shell, ring}, [&](Point a, Point b) {
      if ((a.y > y) != (b.y > y))
        crossings.emplace_back(std::lerp(a.x, b.x, (y - a.y) / (b.y - a.y)), b.y > a.y ? 1 : -1);
    });
    std::ranges::sort(crossings);
    int turns = 0;
    for (std::size_t i = 0; i + 1 < crossings.size(); ++i) {
      turns += crossings[i].second;
      const double length = crossings[i + 1].first - crossings[i].first;
      if (turns == 0 || length <= longest) continue;
      longest = length;
      best = Point{crossings[i].first + length / std::numbers::phi, y};
    }
  }
  return best;
}

std::vector<Point> images_of(Stroke route) {
  std::vector<Point> images;
  for (const Waypoint& waypoint : route) images.push_back(waypoint.image);
  return images;
}

// 90 if the route lies further north than south, by the area between it and the equator.
double nearer_pole(Stroke route, int laps) {
  double area = 0;
  for (std::size_t i = 1; i < route.size(); ++i) {
    const Point a = route[i - 1].place, b = route[i].place;
    area += std::remainder(b.x - a.x, 360) * std::sin((a.y + b.y) * std::numbers::pi / 360);
  }
  return area * laps >= 0 ? 90 : -90;
}

class Redrawing {
 public:
  Redrawing(const Layer& layer, FeatureIndex feature, const SourceMap& source, const TargetMap& target,
            double tolerance)
      : layer_(layer),
        feature_(feature),
        source_(source),
        target_(target),
        follower_(source, target, tolerance) {
    for (std::size_t i = 0; i < layer.path_count(feature); ++i) {
      const Path path = layer.path(feature, i);
      for (const Waypoint& waypoint : routes_.emplace_back(follower_.follow(path))) {
        if (path.kind < PathKind::shell) break;
        if (follower_.on_seam(waypoint)) on_seam_.emplace(waypoint.place.y, waypoint);
        needs_dissolve_ |= follower_.on_seam(waypoint) || std::abs(waypoint.place.y) == 90;
      }
    }
  }

  std::size_t add_to(Layer& out) {
    // Closing may fail, so it comes before anything is added.
    std::vector<std::vector<Route>> loops(routes_.size());
    for (std::size_t i = 0; i < routes_.size(); ++i)
      if (kind(i) >= PathKind::shell) loops[i] = close_ring(routes_[i], layer_.path(feature_, i).points);
    needs_dissolve_ = needs_dissolve_ || has_halves(loops);

    out.add_feature();
    Layer rings;
    rings.add_feature();
    for (std::size_t i = 0; i < routes_.size(); ++i) {
      if (kind(i) == PathKind::point) add_path(kind(i), routes_[i], out);
      if (kind(i) == PathKind::line) add_line(i, out);
      if (kind(i) != PathKind::shell) continue;
      // A hole takes nothing from a piece of the shell that it does not lie in.
      for (const Route& shell : loops[i]) {
        add_path(PathKind::shell, shell, needs_dissolve_ ? rings : out);
        for (std::size_t j = i + 1; j < routes_.size() && kind(j) == PathKind::hole; ++j)
          for (const Route& hole : loops[j]) add_path(PathKind::hole, hole, needs_dissolve_ ? rings : out);
      }
    }
    add_dissolved(rings, out);
    return added_;
  }

 private:
  PathKind kind(std::size_t path) const { return layer_.path(feature_, path).kind; }
  bool along_seam(const Waypoint& a, const Waypoint& b) const {
    return follower_.on_seam(a) && follower_.on_seam(b);
  }

  // Whether points that lie far apart on the source have one image.
  bool has_halves(const std::vector<std::vector<Route>>& loops) const {
    const Box bounds = layer_.bounds(feature_);
    if ((bounds.max.x - bounds.min.x) * source_.metres_per_unit < wide_feature) return false;
    std::vector<std::pair<Point, Point>> pairs;
    for (const std::vector<Route>& ring : loops)
      for (const Route& loop : ring)
        for (const Waypoint& waypoint : loop) pairs.emplace_back(waypoint.image, waypoint.source);
    std::ranges::sort(pairs);
    return std::ranges::adjacent_find(pairs, [](const auto& a, const auto& b) {
             return a.first == b.first && a.second != b.second;
           }) != pairs.end();
  }

  void add_path(PathKind path_kind, Stroke route, Layer& out) {
    std::vector<detail::PathVertex> vertices;
    vertices.reserve(route.size());
    for (std::size_t i = 0; i < route.size(); ++i) {
      const Waypoint& here = route[i];
      if (here.origin != Waypoint::Origin::given && i > 0) {
        const Point last = vertices.back().point;
        if (here.image == last) continue;
        if (here.origin == Waypoint::Origin::scaffold && i + 1 < route.size() &&
            is_straight(last, here.image, route[i + 1].image))
          continue;
        added_ += here.origin != Waypoint::Origin::seam;
      }
      vertices.push_back({here.image, here.z, here.m});
    }
    detail::add_vertices(path_kind, vertices, layer_, out);
  }

  // To a micrometre, which is above the rounding of any coordinate on the globe.
  bool is_straight(Point a, Point b, Point c) const {
    const double cross = (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
    return (b.x - a.x) * (c.x - b.x) + (b.y - a.y) * (c.y - b.y) > 0 &&
           std::abs(cross) * target_.metres_per_unit <= 1e-6 * std::hypot(c.x - a.x, c.y - a.y);
  }

  // A line parts where the target has a gap, and goes on into the next where only the source had one.
  void add_line(std::size_t path, Layer& out) {
    Route& route = routes_[path];
    if (path + 1 < routes_.size() && kind(path + 1) == PathKind::line) {
      Route& next = routes_[path + 1];
      if (route.back().image == next[0].image && route.back().source != next[0].source) {
        route.insert(route.end(), next.begin() + 1, next.end());
        next = std::move(route);
        return;
      }
    }
    Route piece;
    for (const Waypoint& here : route) {
      if (!piece.empty() && along_seam(piece.back(), here) && piece.back().place.x != here.place.x) {
        if (piece.back().image == here.image) continue;
        if (piece.back().place.y == here.place.y) {
          if (piece.size() > 1) add_path(PathKind::line, piece, out);
          piece.clear();
        }
      }
      piece.push_back(here);
    }
    if (piece.size() > 1 || route.size() == 1) add_path(PathKind::line, piece, out);
  }

  // Every walk stops at all of the feature's vertices on the seam, so walks over one stretch are the same.
  void walk_seam(Route& loop, double latitude) const {
    const Point start = loop.back().place;
    std::vector<Waypoint> stops;
    for (auto stop = on_seam_.lower_bound(std::min(start.y, latitude));
         stop != on_seam_.end() && stop->first <= std::max(start.y, latitude); ++stop)
      if (stop->first != start.y) stops.push_back(stop->second);
    if (latitude < start.y) std::ranges::reverse(stops);
    for (const Waypoint& stop : stops)
      follower_.walk(loop, follower_.moved_to(stop, {start.x, stop.place.y}));
    if (loop.back().place.y != latitude) walk_to(loop, {start.x, latitude});
  }

  void walk_to(Route& loop, Point place) const {
    Waypoint end = follower_.moved_to(loop.back(), place);
    end.origin = Waypoint::Origin::seam;
    follower_.walk(loop, end);
  }

  void walk_outline(Route& loop, Point to, double pole) const {
    if (loop.back().place.x != to.x) {
      walk_seam(loop, pole);
      walk_to(loop, {to.x, pole});
    }
    walk_seam(loop, to.y);
  }

  // How many copies of the rectangle further east the next stroke lies.
  static int copies_between(Stroke stroke, Stroke next) {
    const double end = stroke.back().place.x, start = next[0].place.x;
    return (end > start) - (end < start);
  }

  std::vector<Route> join_strokes(std::vector<Stroke> strokes, double pole) const {
    // From the pass nearest the pole, the way to the pole meets no other.
    std::size_t first = 0;
    double nearest = -HUGE_VAL;
    for (std::size_t i = 0; i < strokes.size(); ++i) {
      const Stroke before = strokes[(i + strokes.size() - 1) % strokes.size()];
      const double height = std::max(before.back().place.y * pole, strokes[i][0].place.y * pole);
      if (copies_between(before, strokes[i]) != 0 && height > nearest) first = i, nearest = height;
    }
    std::rotate(strokes.begin(), strokes.begin() + static_cast<std::ptrdiff_t>(first), strokes.end());

    std::map<int, Route> by_copy;
    int copy = 0;
    for (std::size_t i = 0; i < strokes.size(); ++i) {
      if (i > 0) copy += copies_between(strokes[i - 1], strokes[i]);
      Route& loop = by_copy[copy];
      if (!loop.empty()) walk_outline(loop, strokes[i][0].place, pole);
      loop.insert(loop.end(), strokes[i].begin(), strokes[i].end());
    }
    std::vector<Route> loops;
    for (auto& [number, loop] : by_copy) {
      walk_outline(loop, loop[0].place, pole);
      loops.push_back(std::move(loop));
    }
    return loops;
  }

  // The whole rectangle without the loops, as one ring that goes out to each of them and back.
  Route complement(const std::vector<Route>& loops, const Waypoint& any) const {
    Route outline{follower_.moved_to(any, {target_.west, -90})};
    walk_outline(outline, {target_.east(), 90}, -90);
    walk_outline(outline, {target_.west, -90}, 90);
    const bool anticlockwise = signed_ring_area(images_of(outline)) > 0;
    for (Route loop : loops) {
      if ((signed_ring_area(images_of(loop)) > 0) == anticlockwise) std::ranges::reverse(loop);
      outline.insert(outline.end(), loop.begin(), loop.end());
      outline.push_back(outline[0]);
    }
    return outline;
  }

  std::vector<Route> close_ring(Route& route, std::span<const Point> drawn) {
    const Waypoint any = route[0];
    const auto start = std::ranges::find_if(route, [&](const Waypoint& it) { return follower_.on_seam(it); });
    std::vector<Route> loops;
    std::vector<Stroke> strokes;
    int laps = 0;
    double pole = 90;
    if (start == route.end()) {
      loops.push_back(std::move(route));
    } else {
      std::rotate(route.begin(), start, route.end());
      route.push_back(route[0]);
      for (std::size_t begin = 0, end = 1; end < route.size(); ++end) {
        if (!follower_.on_seam(route[end])) continue;
        if (end - begin > 1) strokes.emplace_back(&route[begin], end - begin + 1);
        begin = end;
      }
      for (std::size_t i = 0; i < strokes.size(); ++i)
        laps += copies_between(strokes[i], strokes[(i + 1) % strokes.size()]);
      pole = nearer_pole(route, laps);
      loops = join_strokes(strokes, pole);
    }

    const double area = signed_ring_area(drawn) * source_.metres_per_unit * source_.metres_per_unit;
    if (source_.smaller_side || std::abs(area) < large_ring) return loops;
    const std::optional<Point> inside = point_well_inside(drawn);
    if (!inside) return loops;
    const Point probe = follower_.waypoint_at(*inside).image;
    const auto holds_probe = [&](const Route& loop) { return turns_around(images_of(loop), probe) != 0; };
    if (std::ranges::any_of(loops, holds_probe)) return loops;
    needs_dissolve_ = true;
    return laps != 0 ? join_strokes(strokes, -pole) : std::vector<Route>{complement(loops, any)};
  }

  const Layer& layer_;
  FeatureIndex feature_;
  const SourceMap& source_;
  const TargetMap& target_;
  detail::EdgeFollower follower_;
  std::vector<Route> routes_;           // one for each path
  std::map<double, Waypoint> on_seam_;  // of the rings, by latitude
  bool needs_dissolve_ = false;
  std::size_t added_ = 0;
};

}  // namespace

std::size_t redraw(const Layer& layer, FeatureIndex feature, const SourceMap& source, const TargetMap& target,
                   double tolerance, Layer& out) {
  return Redrawing(layer, feature, source, target, tolerance).add_to(out);
}

}  // namespace overlace
