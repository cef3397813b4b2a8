// Vectors in space, over any number type of kernel/polynomial_sign.hpp.
#pragma once
#include "kernel/polynomial_sign.hpp"
#include "overlace/internal/predicates.hpp"

namespace overlace::detail {

template <class N>
struct Vector3 {
  N x, y, z;

  static Vector3 between(Point3 from, Point3 to) {
    return {N(to.x) - from.x, N(to.y) - from.y, N(to.z) - from.z};
  }
  // Points to the side from which the three turn anticlockwise.
  static Vector3 normal(Point3 a, Point3 b, Point3 c) { return between(a, b).cross(between(a, c)); }

  N dot(const Vector3& v) const { return x * v.x + y * v.y + z * v.z; }
  Vector3 cross(const Vector3& v) const { return {y * v.z - z * v.y, z * v.x - x * v.z, x * v.y - y * v.x}; }
};

// Positive if p lies on the side of their plane from which a, b and c turn anticlockwise.
inline int orient_3d(Point3 a, Point3 b, Point3 c, Point3 p) {
  return polynomial_sign(
      [&]<class N>(N) { return Vector3<N>::normal(a, b, c).dot(Vector3<N>::between(a, p)); });
}

// The point as seen from the positive end of an axis.
inline Point seen_along(int axis, Point3 p) {
  return axis == 2 ? Point{p.x, p.y} : axis == 1 ? Point{p.z, p.x} : Point{p.y, p.z};
}

// A coordinate axis (0 to 2) along which the triangle has area, z if possible, with the sign of its
// normal there. The sign is 0 for collinear points.
struct FacingAxis {
  int axis, sign;
};

inline FacingAxis facing_axis(Point3 a, Point3 b, Point3 c) {
  for (int axis = 2; axis >= 0; --axis)
    if (const int sign = orient(seen_along(axis, a), seen_along(axis, b), seen_along(axis, c)))
      return {axis, sign};
  return {0, 0};
}

}  // namespace overlace::detail
