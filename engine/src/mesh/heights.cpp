// Places are visited along a Hilbert curve, so that each is a short walk from the one before.
#include "mesh/heights.hpp"

#include <random>

#include "kernel/circles.hpp"
#include "kernel/exact.hpp"
#include "mesh/bucket_sort.hpp"
#include "overlace/internal/hilbert.hpp"
#include "overlace/internal/predicates.hpp"

namespace overlace::detail {
namespace {

constexpr std::size_t places_per_walk = 1 << 14;

// The shares of b and of c in a point of the triangle.
std::pair<double, double> corner_weights(Point a, Point b, Point c, Point p) {
  const double ux = b.x - a.x, uy = b.y - a.y, vx = c.x - a.x, vy = c.y - a.y, px = p.x - a.x, py = p.y - a.y;
  const double area = ux * vy - uy * vx;
  if (area > 0x1p-12 * (ux * ux + uy * uy + vx * vx + vy * vy) + 0x1p-900 && area < 0x1p900)
    return {(px * vy - py * vx) / area, (ux * py - uy * px) / area};
  const auto cross = [&](Point u, Point v) {  // in a sliver, doubles cancel to nothing
    return (Exact(u.x) - a.x) * (Exact(v.y) - a.y) - (Exact(u.y) - a.y) * (Exact(v.x) - a.x);
  };
  const Exact whole = cross(b, c);
  return {quotient(cross(p, c), whole), quotient(cross(b, p), whole)};
}

class SurfaceWalk {
 public:
  using Arc = SiteGraph::Arc;
  SurfaceWalk(const SiteGraph& graph, std::span<const double> z, Arc start)
      : graph_(graph), z_(z), arc_(start) {}

  // Moves to a triangle that holds the point, if there is one. Tossing a coin between two ways on
  // keeps the walk from circling among constrained triangles (Devillers, Pion and Teillaud, 2002).
  bool walk_to(Point p) {
    if (arc_ == SiteGraph::none) return false;
    const auto faces_away = [&](Arc arc) { return orient(graph_.from(arc), graph_.to(arc), p) < 0; };
    for (Arc entry = faces_away(arc_) ? SiteGraph::reverse(arc_) : arc_; graph_.has_triangle(entry);) {
      arc_ = entry;
      Arc first = graph_.next(entry), second = graph_.previous(entry);
      if (random_() % 2) std::swap(first, second);
      const Arc exit = faces_away(first) ? first : faces_away(second) ? second : SiteGraph::none;
      if (exit == SiteGraph::none) return true;
      entry = SiteGraph::reverse(exit);
    }
    return false;
  }

  // In the triangle just reached.
  double interpolated(Point p) const {
    const Point a = graph_.from(arc_), b = graph_.to(arc_), c = graph_.to(graph_.turn_left(arc_));
    const Triangle ids = graph_.triangle_ids(arc_);
    const double za = z_[ids[0]], zb = z_[ids[1]], zc = z_[ids[2]];
    if (p == b || p == c) return p == b ? zb : zc;
    const auto [of_b, of_c] = corner_weights(a, b, c, p);
    return std::clamp(za + of_b * (zb - za) + of_c * (zc - za), std::min({za, zb, zc}),
                      std::max({za, zb, zc}));
  }

  // In a Delaunay graph, every site but the nearest has a nearer neighbour.
  double nearest(Point p) {
    for (std::uint32_t site = SiteGraph::none; site != nearest_ && graph_.sites.size() > 1;) {
      site = nearest_;
      Arc arc = graph_.arc_from[site];
      do {
        if (compare_lengths(p, graph_.to(arc), p, graph_.sites[nearest_].at) < 0)
          nearest_ = graph_.target(arc);
      } while ((arc = graph_.turn_left(arc)) != graph_.arc_from[site]);
    }
    return z_[graph_.sites[nearest_].id];
  }

 private:
  const SiteGraph& graph_;
  std::span<const double> z_;
  Arc arc_;
  std::uint32_t nearest_ = 0;
  std::minstd_rand random_;
};

}  // namespace

std::vector<double> heights_at(const SiteGraph& graph, std::span<const double> z,
                               std::span<const Point> places, BeyondHull beyond, Workers& workers) {
  Box frame;
  for (const Site& site : graph.sites) frame.add(site.at);
  const HilbertCurve curve(frame);
  struct Visit {
    std::uint64_t position;
    std::size_t place;
    auto operator<=>(const Visit&) const = default;
  };
  Array<Visit> tour(places.size());
  for (std::size_t i = 0; i < places.size(); ++i) tour[i] = {curve(places[i]), i};
  BucketSort<Visit>()(
      tour, [](const Visit& visit) { return static_cast<double>(visit.position); }, std::less());

  SiteGraph::Arc start = 0;
  while (start < graph.arc_count() && !graph.has_triangle(start)) ++start;
  std::vector<double> heights(places.size(), std::nan(""));
  workers.for_blocks(tour.size(), places_per_walk, [&](std::size_t begin, std::size_t end) {
    SurfaceWalk walk(graph, z, start < graph.arc_count() ? start : SiteGraph::none);
    for (std::size_t i = begin; i < end; ++i) {
      const Point p = places[tour[i].place];
      if (frame.contains(p) && walk.walk_to(p)) {
        heights[tour[i].place] = walk.interpolated(p);
      } else if (beyond == BeyondHull::nearest) {
        heights[tour[i].place] = walk.nearest(p);
      }
    }
  });
  return heights;
}

}  // namespace overlace::detail
