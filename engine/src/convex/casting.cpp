// Casting as a linear program (de Berg et al., "Computational Geometry", 2008, section 4.1): a solid
// leaves its mould in a direction that points out through the top and into no other facet's wall.
#include <array>

#include "convex/seidel.hpp"
#include "kernel/finite.hpp"
#include "overlace/visibility.hpp"

namespace overlace {
namespace detail {
namespace {

// Three vertices that turn as their facet does, and so give its normal without rounding.
struct FacetPlane {
  Point3 a, b, c;
  FacingAxis facing;

  template <class N>
  Vector3<N> normal() const {
    return Vector3<N>::normal(a, b, c);
  }
};

// A facet is always convex at its smallest vertex, even if it is not convex elsewhere.
FacetPlane plane_of_facet(const Polyhedron& solid, std::span<const std::uint32_t> facet) {
  if (facet.size() < 3) throw std::invalid_argument("a facet has fewer than three vertices");
  if (std::ranges::max(facet) >= solid.vertices.size())
    throw std::invalid_argument("a facet names a vertex that the polyhedron does not have");
  const auto vertex = [&](std::size_t i) { return solid.vertices[facet[i % facet.size()]]; };
  std::size_t least = 0;
  for (std::size_t i = 1; i < facet.size(); ++i)
    if (vertex(i) < vertex(least)) least = i;
  const Point3 a = vertex(least), b = vertex(least + 1), c = vertex(least + facet.size() - 1);
  const FacingAxis facing = facing_axis(a, b, c);
  if (facing.sign == 0) throw std::invalid_argument("a facet has no area");
  return {a, b, c, facing};
}

// The point (x, y) stands for the direction x u + y v + w, where u and v span the top and w leaves it.
template <class N>
std::array<Vector3<N>, 3> removal_basis(const FacetPlane& top) {
  const auto along = [&](int axis) { return N(top.facing.axis == axis ? top.facing.sign : 0); };
  return {
      Vector3<N>::between(top.a, top.b), Vector3<N>::between(top.a, top.c), {along(0), along(1), along(2)}};
}

struct MouldWalls {
  struct Line {
    const FacetPlane *wall, *top;
  };

  template <class N>
  static Vector3<N> coefficients(const Line& line) {
    const auto inwards = Vector3<N>::normal(line.wall->a, line.wall->c, line.wall->b);
    const auto [u, v, w] = removal_basis<N>(*line.top);
    return {inwards.dot(u), inwards.dot(v), inwards.dot(w)};
  }
  static int turn(const Line& first, const Line& second) {
    return polynomial_sign([&]<class N>(N) {
      return first.wall->normal<N>().cross(second.wall->normal<N>()).dot(first.top->normal<N>());
    });
  }

  // The sign of the first coefficient that is not zero, and whether that is the constant.
  static std::pair<int, bool> leading_sign(const Line& line) {
    if (const int a = polynomial_sign([&]<class N>(N) { return coefficients<N>(line).x; })) return {a, false};
    if (const int b = polynomial_sign([&]<class N>(N) { return coefficients<N>(line).y; })) return {b, false};
    return {polynomial_sign([&]<class N>(N) { return coefficients<N>(line).z; }), true};
  }
};

// The direction that a point stands for, with 1 or -1 as its largest coordinate.
Point3 removal_direction_at(const Vector3<Exact>& point, const FacetPlane& top) {
  const auto [u, v, w] = removal_basis<Exact>(top);
  const Exact x = point.dot({u.x, v.x, w.x}), y = point.dot({u.y, v.y, w.y}), z = point.dot({u.z, v.z, w.z});
  Exact scale;
  for (const Exact& size : {x, y, z, -x, -y, -z})
    if ((size - scale).sign() > 0) scale = size;
  scale = scale * point.z.sign();
  return {quotient(x, scale), quotient(y, scale), quotient(z, scale)};
}

}  // namespace
}  // namespace detail

std::optional<Point3> removal_direction(const Polyhedron& solid, std::size_t top) {
  using namespace detail;
  if (top >= solid.facets.size()) throw std::invalid_argument("the top is not a facet of the polyhedron");
  for (const Point3& vertex : solid.vertices) check_finite(vertex);
  std::vector<FacetPlane> planes;
  planes.reserve(solid.facets.size());
  for (const auto& facet : solid.facets) planes.push_back(plane_of_facet(solid, facet));

  const FacetPlane& opening = planes[top];
  std::vector<MouldWalls::Line> walls;
  for (const FacetPlane& plane : planes) {
    const auto [sign, parallel] = MouldWalls::leading_sign({&plane, &opening});
    if (!parallel) {
      walls.push_back({&plane, &opening});
    } else if (sign < 0 && orient_3d(opening.a, opening.b, opening.c, plane.a) != 0) {
      return std::nullopt;  // it faces the same way as the top, under a roof of the mould
    }
  }
  const auto climbs = [](const MouldWalls::Line& wall) { return MouldWalls::leading_sign(wall).first > 0; };
  const auto result = solve_by_seidel<LineGeometry<MouldWalls>>(walls, climbs);
  if (!result.certificate.empty()) return std::nullopt;
  return removal_direction_at(result.point, opening);
}

}  // namespace overlace
