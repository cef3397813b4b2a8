// What covers the surroundings of a point, found from the winding numbers of a feature's rings.
//
// A point on an edge has no winding number, so they are taken "beside" a direction from it: an infinitely
// small step along the direction, and a still smaller one to the left. That place is on no edge. Circling
// the point from there, the numbers change only at the rays in which edges leave it.
#pragma once
#include "overlace/internal/predicates.hpp"
#include "relate/chains.hpp"

namespace overlace::detail::relate {

enum class Location : std::uint8_t { exterior, boundary, interior };

// orient(), without its slow case for a vertex that two shapes share.
inline int side_of(const Segment& s, Point p) {
  return p == s.from || p == s.to ? 0 : orient(s.from, s.to, p);
}

class Windings {
 public:
  void clear() {
    known_ = 0;
    rings_.clear();
  }
  // For stepping over an edge of the ring: 1 from its right to its left, -1 the other way.
  void add(const Chain& ring, int change) {
    known_ += change * ring.area_side;
    if (ring.area_side == 0) add_to_ring(ring, change);
  }
  bool inside() const { return known_ != 0 || (!rings_.empty() && inside_some_part()); }

  // Casts a ray. Returns false only if no chain passes through the point.
  bool set_beside(const Chains& chains, Point point, const Segment& direction);

 private:
  struct Ring {
    u32 path, shell;
    int winding;
  };
  void add_to_ring(const Chain& ring, int change);
  bool inside_some_part() const;

  int known_ = 0;            // the sum over rings whose area's side is known
  std::vector<Ring> rings_;  // the others that wind around the place, by path
};

// Anticlockwise from a reference direction.
enum class Bearing : std::uint8_t { left, behind, right, ahead };

// `side` is the sign of reference x direction.
Bearing bearing_of(const Segment& direction, const Segment& reference, int side);

// A ring's edge, as it leaves a point.
struct Ray {
  Segment direction;
  const Chain* ring;
  int change;  // 1 if the ring runs outwards, else -1
  Bearing bearing;
};

// Whether the first ray comes strictly earlier, turning anticlockwise from the reference.
inline bool turns_less(const Ray& a, const Ray& b) {
  if (a.bearing != b.bearing) return a.bearing < b.bearing;
  if (a.bearing == Bearing::behind || a.bearing == Bearing::ahead) return false;
  return cross_sign(a.direction.from, a.direction.to, b.direction.from, b.direction.to) > 0;
}

// Where a point lies in the area, given all its rays and the windings beside their reference. The rays
// get sorted. The windings go full circle, and so end as they began.
Location locate_among_rays(Windings& windings, std::span<Ray> rays);

}  // namespace overlace::detail::relate
