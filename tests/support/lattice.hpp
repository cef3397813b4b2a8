// Random shapes on a small lattice, where everything is degenerate and plain arithmetic is exact,
// and brute force to judge the searches by.
#pragma once
#include <algorithm>
#include <random>

#include "overlace/search.hpp"

namespace overlace::test {

using Found = std::vector<std::uint32_t>;

class Lattice {
 public:
  explicit Lattice(unsigned seed) : random_(seed), side_(2 << seed % 6) {}

  unsigned below(unsigned limit) { return random_() % limit; }
  Point point() { return {static_cast<double>(below(side_)), static_cast<double>(below(side_))}; }
  // Also between and beyond the lattice's points.
  Point query() { return {below(2 * side_ + 3) / 2.0 - 1, below(2 * side_ + 3) / 2.0 - 1}; }
  Box window() {
    const Point corner = query();
    const unsigned reach = below(2) ? 3 : side_;
    return {corner, {corner.x + below(reach) / 2.0, corner.y + below(reach) / 2.0}};
  }
  std::vector<Point> points(std::size_t count) {
    std::vector<Point> result(count);
    for (Point& p : result) p = point();
    return result;
  }

 private:
  std::mt19937 random_;
  unsigned side_;
};

inline double turn(Point a, Point b, Point c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

inline bool brute_meets(const Segment& s, const Box& box) {
  Box around;
  around.add(s.from);
  around.add(s.to);
  const auto [least, most] =
      std::minmax({turn(s.from, s.to, box.min), turn(s.from, s.to, box.max),
                   turn(s.from, s.to, {box.min.x, box.max.y}), turn(s.from, s.to, {box.max.x, box.min.y})});
  return around.meets(box) && least <= 0 && most >= 0;
}

template <class Item, class Test>
Found those_that(const std::vector<Item>& items, const Test& test) {
  Found found;
  for (std::uint32_t i = 0; i < items.size(); ++i)
    if (test(items[i])) found.push_back(i);
  return found;
}

inline Found segments_meeting(const std::vector<Segment>& segments, const Box& box) {
  return those_that(segments, [&](const Segment& s) { return brute_meets(s, box); });
}

// Calls a query that appends its finds, and sorts them.
template <class Tree, class Query, class... Arguments>
Found ask(const Tree& tree, Query query, const Arguments&... arguments) {
  Found found;
  (tree.*query)(arguments..., found);
  std::sort(found.begin(), found.end());
  return found;
}

}  // namespace overlace::test
