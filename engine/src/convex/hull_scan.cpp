// The hull by a scan of its two monotone chains (Andrew, 1979), after discarding the points within the
// polygon of eight extreme ones (Akl and Toussaint, 1978).
#include <algorithm>
#include <array>
#include <boost/sort/pdqsort/pdqsort.hpp>

#include "convex/hull_2d.hpp"
#include "kernel/finite.hpp"
#include "overlace/internal/predicates.hpp"

namespace overlace::detail {
namespace {

// Sorting by x alone needs no branch in its inner loop, which makes it much faster.
void sort_hull_candidates(std::vector<Point>& points) {
  boost::sort::pdqsort_branchless(points.begin(), points.end(), [](Point a, Point b) { return a.x < b.x; });
  for (auto run = points.begin(); run != points.end();) {
    const auto end = std::find_if(run, points.end(), [x = run->x](Point p) { return p.x != x; });
    if (end - run > 1) std::sort(run, end, [](Point a, Point b) { return a.y < b.y; });
    run = end;
  }
  points.erase(std::unique(points.begin(), points.end()), points.end());
}

// Both lists ascend, from the smallest point of all to the largest.
std::vector<Point> scan_hull_chains(const std::vector<Point>& lower, const std::vector<Point>& upper) {
  if (lower.size() < 2) return lower;
  std::vector<Point> hull;
  hull.reserve(lower.size() + upper.size());
  const auto add_chain = [&](auto begin, auto end) {
    const std::size_t fixed = hull.size() + 1;
    for (; begin != end; ++begin) {
      while (hull.size() > fixed && orient(hull[hull.size() - 2], hull.back(), *begin) <= 0) hull.pop_back();
      hull.push_back(*begin);
    }
    hull.pop_back();
  };
  add_chain(lower.begin(), lower.end());
  add_chain(upper.rbegin(), upper.rend());
  if (hull.size() < hull.capacity() / 2) hull.shrink_to_fit();
  return hull;
}

// The smallest and the largest point exactly, and six that are extreme but for rounding.
std::array<Point, 8> eight_extremes(std::span<const Point> points) {
  std::array<Point, 8> extremes;
  extremes.fill(points[0]);
  std::array<double, 6> furthest;
  furthest.fill(-std::numeric_limits<double>::infinity());
  for (const Point p : points) {
    check_finite(p);
    const std::array<double, 6> projection{p.y, -p.y, p.x + p.y, -(p.x + p.y), p.x - p.y, p.y - p.x};
    for (std::size_t i = 0; i < projection.size(); ++i) {
      if (projection[i] > furthest[i]) [[unlikely]] {
        furthest[i] = projection[i];
        extremes[i] = p;
      }
    }
    if (before(p, extremes[6])) extremes[6] = p;
    if (before(extremes[7], p)) extremes[7] = p;
  }
  return extremes;
}

// One chain of the extremes' hull, ascending, and the points that may replace its edges.
struct FilterChain {
  explicit FilterChain(std::vector<Point> chain) : corners(chain), candidates(std::move(chain)) {}

  int side(Point p) const {
    std::size_t edge = 0;  // counted without branches, which scattered points would defeat
    for (std::size_t i = 1; i + 1 < corners.size(); ++i)
      edge += (corners[i].x < p.x) | ((corners[i].x == p.x) & (corners[i].y < p.y));
    return orient(corners[edge], corners[edge + 1], p);
  }

  std::vector<Point> corners, candidates;
};

}  // namespace

std::vector<Point> monotone_chain_hull(std::span<const Point> points) {
  std::vector<Point> sorted(points.begin(), points.end());
  sort_hull_candidates(sorted);
  return scan_hull_chains(sorted, sorted);
}

std::vector<Point> filtered_hull(std::span<const Point> points) {
  if (points.empty()) return {};
  std::vector<Point> inner = monotone_chain_hull(eight_extremes(points));
  if (inner.size() == 1) return inner;
  const auto largest = std::max_element(inner.begin(), inner.end()) - inner.begin();
  inner.push_back(inner.front());
  FilterChain lower({inner.begin(), inner.begin() + largest + 1});
  FilterChain upper({inner.rbegin(), inner.rend() - largest});
  for (FilterChain* chain : {&lower, &upper}) chain->candidates.reserve(points.size());
  for (const Point p : points) {
    if (lower.side(p) < 0) {
      lower.candidates.push_back(p);
    } else if (upper.side(p) > 0) {
      upper.candidates.push_back(p);
    }
  }
  sort_hull_candidates(lower.candidates);
  sort_hull_candidates(upper.candidates);
  return scan_hull_chains(lower.candidates, upper.candidates);
}

}  // namespace overlace::detail
