// Binary searches on the two chains of a hull (Preparata and Shamos, "Computational Geometry", 1985).
#include <algorithm>

#include "convex/hull_2d.hpp"
#include "kernel/finite.hpp"
#include "overlace/internal/predicates.hpp"

namespace overlace {
namespace detail {
namespace {

// The first position in [begin, end) where `holds` fails, or else `end`. It must hold for a prefix.
template <class Predicate>
std::size_t first_failing(std::size_t begin, std::size_t end, const Predicate& holds) {
  while (begin < end) {
    const std::size_t middle = begin + (end - begin) / 2;
    if (holds(middle)) {
      begin = middle + 1;
    } else {
      end = middle;
    }
  }
  return begin;
}

}  // namespace

HullChains HullChains::of(std::span<const Point> corners) {
  const auto ascends = [&](std::size_t i) { return before(corners[i - 1], corners[i]); };
  return {corners, first_failing(1, corners.size(), ascends) - 1};
}

std::size_t HullChains::lower_edge(Point p) const {
  return first_failing(1, largest, [&](std::size_t i) { return !before(p, corners[i]); }) - 1;
}

std::size_t HullChains::upper_edge(Point p) const {
  return first_failing(largest + 1, corners.size(), [&](std::size_t i) { return !before(corners[i], p); }) -
         1;
}

bool HullChains::contains(Point p) const {
  if (before(p, corners[0]) || before(corners[largest], p)) return false;
  const auto within = [&](std::size_t edge) { return orient(corners[edge], corners[after(edge)], p) >= 0; };
  return corners.size() == 1 || (within(lower_edge(p)) && within(upper_edge(p)));
}

std::size_t HullChains::extreme(Point direction) const {
  const auto gains = [&](std::size_t i) {
    return dot_sign(corners[i], corners[after(i)], {0, 0}, direction) > 0;
  };
  if (direction.y < 0 || (direction.y == 0 && direction.x > 0)) return first_failing(0, largest, gains);
  return first_failing(largest, corners.size(), gains) % corners.size();
}

// The edges that face the point are consecutive: search from one that does to one that does not, and back.
Tangents HullChains::tangents(Point p) const {
  const std::size_t size = corners.size();
  if (size == 1) return {0, 0};
  if (size == 2 && orient(corners[0], corners[1], p) == 0)
    return before(p, corners[0]) ? Tangents{1, 1} : Tangents{0, 0};
  const auto faces = [&](std::size_t i) {
    return orient(corners[i % size], corners[after(i % size)], p) <= 0;
  };
  const std::size_t probes[] = {lower_edge(p), upper_edge(p), 0, size - 1, largest - 1, largest};
  const std::size_t front = *std::ranges::find_if(probes, faces),
                    back = *std::ranges::find_if_not(probes, faces);
  const auto unwound = [&](std::size_t from, std::size_t to) { return to < from ? to + size : to; };
  return {first_failing(back, unwound(back, front), [&](std::size_t i) { return !faces(i); }) % size,
          first_failing(front, unwound(front, back), faces) % size};
}

}  // namespace detail

ConvexHull::ConvexHull(std::span<const Point> points, HullMethod method)
    : corners_(method == HullMethod::scan ? detail::filtered_hull(points) : detail::wrapped_hull(points)),
      largest_(detail::HullChains::of(corners_).largest) {}

std::optional<std::size_t> ConvexHull::extreme(Point direction) const {
  detail::check_finite(direction);
  if (corners_.empty()) return std::nullopt;
  return detail::HullChains{corners_, largest_}.extreme(direction);
}

std::optional<Tangents> ConvexHull::tangents(Point viewpoint) const {
  if (contains(viewpoint) || corners_.empty()) return std::nullopt;
  return detail::HullChains{corners_, largest_}.tangents(viewpoint);
}

bool ConvexHull::contains(Point point) const {
  detail::check_finite(point);
  return !corners_.empty() && detail::HullChains{corners_, largest_}.contains(point);
}

}  // namespace overlace
