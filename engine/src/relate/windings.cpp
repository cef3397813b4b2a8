#include "relate/windings.hpp"

namespace overlace::detail::relate {

void Windings::add_to_ring(const Chain& ring, int change) {
  const auto at = std::partition_point(rings_.begin(), rings_.end(),
                                       [&](const Ring& other) { return other.path < ring.path; });
  if (at == rings_.end() || at->path != ring.path) {
    rings_.insert(at, {ring.path, ring.shell, change});
  } else if ((at->winding += change) == 0) {
    rings_.erase(at);
  }
}

// A part's holes follow its shell, so one that winds around the place would be next.
bool Windings::inside_some_part() const {
  for (std::size_t i = 0; i < rings_.size(); ++i) {
    if (rings_[i].path == rings_[i].shell &&
        (i + 1 == rings_.size() || rings_[i + 1].shell != rings_[i].shell))
      return true;
  }
  return false;
}

bool Windings::set_beside(const Chains& chains, Point point, const Segment& direction) {
  clear();
  const Point tail = direction.from, head = direction.to;
  const bool steps_down = head.y < tail.y || (head.y == tail.y && head.x < tail.x);
  const auto above = [&](Point p) -> int { return steps_down ? p.y >= point.y : p.y > point.y; };
  const auto side = [&](const Segment& edge) {
    if (const int sign = side_of(edge, point)) return sign;
    if (const int sign = cross_sign(edge.from, edge.to, tail, head)) return sign;
    return dot_sign(edge.from, edge.to, tail, head);
  };
  const Box ray{point, {HUGE_VAL, point.y}};
  bool near = false;
  const auto count_crossings = [&](const Chain& chain) {
    const bool all_to_the_right = chain.box.min.x > point.x;
    near = near || !all_to_the_right;
    if (!chain.is_ring()) return;
    int crossings = 0;
    if (all_to_the_right) {
      crossings = above(chain.points[chain.edges]) - above(chain.points[0]);
    } else {
      for (u32 i = 0; i < chain.edges; ++i) {
        const int rise = above(chain.points[i + 1]) - above(chain.points[i]);
        if (rise != 0 && side(chain.edge(i)) == rise) crossings += rise;
      }
    }
    if (crossings != 0) add(chain, crossings);
  };
  chains.filter([&](const Box& box) { return boxes_meet(box, ray); }, count_crossings);
  return near;
}

Bearing bearing_of(const Segment& direction, const Segment& reference, int side) {
  if (side != 0) return side > 0 ? Bearing::left : Bearing::right;
  return before(direction.from, direction.to) == before(reference.from, reference.to) ? Bearing::ahead
                                                                                      : Bearing::behind;
}

Location locate_among_rays(Windings& windings, std::span<Ray> rays) {
  std::sort(rays.begin(), rays.end(), turns_less);
  const bool inside = windings.inside();
  bool changes = false;
  for (std::size_t i = 0; i < rays.size(); ++i) {
    windings.add(*rays[i].ring, rays[i].change);
    // Rays in one direction have nothing between them.
    if (i + 1 < rays.size() && turns_less(rays[i], rays[i + 1]))
      changes = changes || windings.inside() != inside;
  }
  return changes ? Location::boundary : inside ? Location::interior : Location::exterior;
}

}  // namespace overlace::detail::relate
