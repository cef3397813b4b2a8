#include "relate/gauge.hpp"

#include "overlace/internal/sizes.hpp"

namespace overlace::detail::relate {

// An area is a sum of signed triangles from the origin. Coordinates are scaled by a power of two, so that
// their cubes stay in range.
Point centroid_of(const Shape& shape) {
  const Box& box = shape.outline().bounds();
  const double half_width = std::max(box.max.x / 2 - box.min.x / 2, box.max.y / 2 - box.min.y / 2);
  if (half_width == 0) return box.min;
  const double scale = std::ldexp(1.0, -std::clamp(std::ilogb(half_width), -1000, 1000));
  const Point origin{box.min.x * scale, box.min.y * scale};
  const auto local = [&](Point p) { return Point{p.x * scale - origin.x, p.y * scale - origin.y}; };
  Point moment{0, 0};
  double total = 0;
  for (const Chain& chain : shape.outline().all()) {
    if (dimension_of(chain.kind) != shape.dimension()) continue;
    for (u32 i = 0; i < std::max<u32>(chain.edges, 1); ++i) {
      const Point p = local(chain.edge(i).from), q = local(chain.edge(i).to);
      const double weight = chain.is_ring()   ? chain.area_side * (p.x * q.y - q.x * p.y)
                            : chain.edges > 0 ? Plane::length({p, q})
                                              : 1;
      moment = {moment.x + weight * (p.x + q.x), moment.y + weight * (p.y + q.y)};
      total += weight * (chain.is_ring() ? 3 : 2);
    }
  }
  // A sliver's area may round to nothing.
  if (!(total > 0)) return {box.min.x / 2 + box.max.x / 2, box.min.y / 2 + box.max.y / 2};
  return {std::clamp((origin.x + moment.x / total) / scale, box.min.x, box.max.x),
          std::clamp((origin.y + moment.y / total) / scale, box.min.y, box.max.y)};
}

}  // namespace overlace::detail::relate
