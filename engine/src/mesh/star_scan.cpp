#include "mesh/star_scan.hpp"

#include <algorithm>

#include "overlace/internal/predicates.hpp"

namespace overlace::detail {
namespace {

// 1 or -1 if the ring goes round the centre once, always anticlockwise or always clockwise; else 0.
int turn_around(Point centre, std::span<const Point> ring) {
  const int turn = orient(centre, ring.back(), ring.front());
  unsigned rounds = 0;
  Point previous = ring.back();
  for (const Point p : ring) {
    if (orient(centre, previous, p) != turn) return 0;
    rounds += (previous.x < centre.x) & (p.x >= centre.x);
    previous = p;
  }
  return rounds == 1 ? turn : 0;
}

}  // namespace

bool StarScan::run(const Path& ring, Mesh& mesh) {
  const std::size_t count = ring.points.size() - (ring.points.front() == ring.points.back());
  if (count < 3) return false;
  const std::span<const Point> corners = ring.points.first(count);
  Point centre{0, 0};
  for (const Point p : corners) centre = {centre.x + p.x, centre.y + p.y};
  centre = {centre.x / static_cast<double>(count), centre.y / static_cast<double>(count)};
  const int turn = std::isfinite(centre.x + centre.y) ? turn_around(centre, corners) : 0;
  if (turn == 0) return false;

  const auto first = static_cast<std::uint32_t>(mesh.points.size());
  mesh.points.insert(mesh.points.end(), corners.begin(), corners.end());
  if (!ring.z.empty()) mesh.z.insert(mesh.z.end(), ring.z.data(), ring.z.data() + count);
  if (!ring.m.empty()) mesh.m.insert(mesh.m.end(), ring.m.data(), ring.m.data() + count);
  const Point* const at = mesh.points.data();
  const auto is_convex = [at](std::uint32_t a, std::uint32_t b, std::uint32_t c) {
    return orient(at[a], at[b], at[c]) > 0;
  };
  // A convex corner is an ear if the centre stays inside without it.
  const auto cut_ear = [&](std::uint32_t a, std::uint32_t b, std::uint32_t c) {
    if (!is_convex(a, b, c) || orient(centre, at[a], at[c]) <= 0) return false;
    mesh.triangles.push_back({a, b, c});
    return true;
  };

  chain_.resize(count);
  std::uint32_t *front = chain_.data(), *end = front;
  for (std::size_t i = 0; i < count; ++i) {
    const auto vertex = static_cast<std::uint32_t>(first + (turn > 0 ? i : count - 1 - i));
    while (end - front > 1 && cut_ear(end[-2], end[-1], vertex)) --end;
    *end++ = vertex;
  }
  // Ears can only be left where the chain closes, and five or more corners always have one.
  while (end - front > 4) {
    if (cut_ear(end[-2], end[-1], front[0])) {
      --end;
    } else {
      mesh.triangles.push_back({end[-1], front[0], front[1]});
      ++front;
    }
  }
  if (end - front == 4) {
    if (!is_convex(front[0], front[1], front[2]) || !is_convex(front[2], front[3], front[0]))
      std::rotate(front, front + 1, end);
    mesh.triangles.push_back({front[2], front[3], front[0]});
  }
  mesh.triangles.push_back({front[0], front[1], front[2]});
  return true;
}

}  // namespace overlace::detail
