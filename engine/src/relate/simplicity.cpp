#include "relate/places.hpp"
#include "relate/shape.hpp"

namespace overlace::detail::relate {
namespace {

// A ring is simple if, seen from some point, it always turns one way and goes round once. That settles most
// parcels and buildings in one pass. Returns the area's side, or 0 if the middle of the box is no such point.
int side_of_star(const Chains& chains) {
  const Box& box = chains.bounds();
  const Point centre{box.min.x / 2 + box.max.x / 2, box.min.y / 2 + box.max.y / 2};
  const Segment first = chains.all()[0].edge(0);
  const int side = orient(centre, first.from, first.to);
  int rounds = 0;
  for (const Chain& chain : chains.all()) {
    for (u32 i = 0; i < chain.edges; ++i) {
      const Point from = chain.points[i], to = chain.points[i + 1];
      if (orient(centre, from, to) != side) return 0;
      rounds += from.y <= centre.y && to.y > centre.y;
    }
  }
  return rounds == 1 ? side : 0;
}

// Edge i of `a` comes before edge j of `b` in the feature.
bool edges_clash(const Chain& a, u32 i, const Chain& b, u32 j) {
  const Point *s = a.points + i, *e = b.points + j;
  Touch touch;  // NOLINT: filled if they meet
  if (!find_touch(s, e, touch)) return false;
  if (!touch.first.is_vertex()) return a.is_ring();
  const Point at = *touch.first.at;
  if (at != *touch.last.at) return true;
  if (!a.is_ring()) return (at != s[0] && at != s[1]) || (at != e[0] && at != e[1]);
  const bool closes = a.starts_path && i == 0 && b.ends_path && j + 1 == b.edges;
  return a.path != b.path || (e != s + 1 && !closes);
}

bool chains_clash(const Chain& a, const Chain& b) {
  for (u32 i = 0; i < a.edges; ++i) {
    const Box box = box_around(a.edge(i));
    if (!boxes_meet(box, b.box)) continue;
    for (u32 j = &a == &b ? i + 1 : 0; j < b.edges; ++j)
      if (boxes_meet(box, box_around(b.edge(j))) && edges_clash(a, i, b, j)) return true;
  }
  return false;
}

// Rings that do not meet have the same cover on each side all along, so one edge tells it.
bool find_area_sides(Chains& chains) {
  std::vector<std::int8_t> sides;
  Windings windings;
  for (const Chain& chain : chains.all()) {
    if (!chain.starts_path) continue;
    windings.set_beside(chains, chain.points[0], chain.edge(0));
    const bool left = windings.inside();
    windings.add(chain, -1);
    if (windings.inside() == left) return false;
    sides.push_back(left ? 1 : -1);
  }
  for (Chain& chain : chains.all()) chain.area_side = sides[chain.path];
  return true;
}

}  // namespace

bool prove_simple(Chains& chains) {
  const Chain& last = chains.all().back();
  if (const int side = last.is_ring() && last.path == 0 ? side_of_star(chains) : 0) {
    for (Chain& chain : chains.all()) chain.area_side = static_cast<std::int8_t>(side);
    return true;
  }
  for (const Chain& a : chains.all())
    if (chains.any_in(a.box, [&](const Chain& b) { return &a <= &b && chains_clash(a, b); })) return false;
  return !last.is_ring() || find_area_sides(chains);
}

}  // namespace overlace::detail::relate
