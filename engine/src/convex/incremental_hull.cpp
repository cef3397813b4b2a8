// The conflict graph holds one arc for each waiting point: to a face that it sees. Its other arcs are
// found when needed by walking from that face, since the faces that a point sees are connected. A walk
// follows only arcs that the insertion destroys, so the expected O(n log n) of the whole graph holds,
// in O(n) space.
#include "convex/incremental_hull.hpp"

#include <boost/sort/pdqsort/pdqsort.hpp>

#include "convex/shuffle.hpp"
#include "convex/vector3.hpp"

namespace overlace::detail {
namespace {

// The position on a Z-order curve through 2^10 cells a side, over all within `extent` of `centre`.
std::uint64_t z_order_cell(Point3 p, Point3 centre, Point3 extent) {
  const auto spread = [](double offset, double radius) {
    const double cell = (offset / radius + 1) * 511;
    std::uint64_t bits = cell >= 0 && cell < 1024 ? static_cast<std::uint64_t>(cell) : 0;
    bits = (bits | bits << 16) & 0x030000ff;
    bits = (bits | bits << 8) & 0x0300f00f;
    bits = (bits | bits << 4) & 0x030c30c3;
    return (bits | bits << 2) & 0x09249249;
  };
  return spread(p.x - centre.x, extent.x) | spread(p.y - centre.y, extent.y) << 1 |
         spread(p.z - centre.z, extent.z) << 2;
}

// Random rounds that double in size keep the expected bound in whatever order each is inserted (Amenta,
// Choi and Rote, "Incremental constructions con BRIO", 2003). Along a curve, the work stays in the cache.
void order_for_insertion(std::span<Point3> points, Point3 centre, Point3 extent) {
  shuffle_repeatably(points);
  std::vector<std::uint64_t> keys;
  std::vector<Point3> shuffled;
  for (; points.size() > 4096; points = points.first(points.size() / 2)) {
    const std::span<Point3> round = points.subspan(points.size() / 2);
    shuffled.assign(round.begin(), round.end());
    keys.clear();
    for (const Point3& p : round) keys.push_back(z_order_cell(p, centre, extent) << 32 | keys.size());
    boost::sort::pdqsort(keys.begin(), keys.end());
    for (std::size_t i = 0; i < round.size(); ++i) round[i] = shuffled[static_cast<std::uint32_t>(keys[i])];
  }
}

class IncrementalHull {
 public:
  IncrementalHull(std::vector<Point3> seeds, Point3 extent) : points_(std::move(seeds)), extent_(extent) {
    add_face({{0, 1, 2}, {1, 2, 3}});
    add_face({{1, 0, 3}, {0, 3, 2}});
    add_face({{2, 1, 3}, {0, 1, 3}});
    add_face({{0, 2, 3}, {0, 2, 1}});
    insert_from(4, nullptr);
  }

  void add_points(std::span<const Point3> points, Workers& workers) {
    const auto first = static_cast<std::uint32_t>(points_.size());
    const std::vector<std::uint32_t> live = live_faces();
    for (const Point3& p : points)
      if (first_seen(live, p) != none) points_.push_back(p);
    order_for_insertion(std::span(points_).subspan(first), points_[0], extent_);
    faces_.reserve(2 * points_.size() + 64);  // Euler's formula, and a cone beside the faces it replaces
    insert_from(first, &workers);
  }

  HullSurface finish() && {
    HullSurface surface{std::move(points_), {}};
    std::vector<std::uint32_t> renumbered(faces_.size());
    surface.faces.reserve(faces_.size());
    for (const std::uint32_t face : live_faces()) {
      renumbered[face] = static_cast<std::uint32_t>(surface.faces.size());
      surface.faces.push_back(faces_[face]);
    }
    for (HullSurface::Face& face : surface.faces)
      for (std::uint32_t& neighbour : face.neighbours) neighbour = renumbered[neighbour];
    return surface;
  }

 private:
  static constexpr std::uint32_t none = ~std::uint32_t{0};

  struct Face : HullSurface::Face {
    Point3 origin;
    Vector3<double> normal;
    double error;  // of normal . (p - origin), for any of the points
    std::uint32_t walked_by = none;
    bool removed = false;
    std::vector<std::uint32_t> conflicts = {};
  };

  std::uint32_t add_face(const HullSurface::Face& links) {
    const Point3 a = points_[links.vertices[0]];
    const auto u = Vector3<double>::between(a, points_[links.vertices[1]]);
    const auto v = Vector3<double>::between(a, points_[links.vertices[2]]);
    // Shewchuk's bound for orient3d, with the extent in place of the last vector and room for underflow.
    const auto size = [](double p, double q) { return std::abs(p) + std::abs(q) + 0x1p-900; };
    const double magnitude = size(u.y * v.z, u.z * v.y) * extent_.x + size(u.z * v.x, u.x * v.z) * extent_.y +
                             size(u.x * v.y, u.y * v.x) * extent_.z;
    Face face{links, a, u.cross(v), 0x1p-49 * magnitude + 0x1p-1000};
    if (spare_.empty()) {
      faces_.push_back(std::move(face));
      return static_cast<std::uint32_t>(faces_.size() - 1);
    }
    const std::uint32_t id = spare_.back();
    spare_.pop_back();
    faces_[id] = std::move(face);
    return id;
  }

  bool sees(const Point3& p, const Face& face) const {
    const double height = face.normal.dot(Vector3<double>::between(face.origin, p));
    return std::abs(height) > face.error ? height > 0 : sees_exactly(p, face);
  }
  bool sees_exactly(const Point3& p, const Face& face) const;

  std::vector<std::uint32_t> live_faces() const {
    std::vector<std::uint32_t> live;
    for (std::uint32_t face = 0; face < faces_.size(); ++face)
      if (!faces_[face].removed) live.push_back(face);
    return live;
  }

  std::uint32_t first_seen(std::span<const std::uint32_t> faces, const Point3& p) const {
    for (const std::uint32_t face : faces)
      if (sees(p, faces_[face])) return face;
    return none;
  }

  void set_conflict(std::uint32_t point, std::uint32_t face) {
    conflict_[point] = face;
    if (face != none) faces_[face].conflicts.push_back(point);
  }

  void insert_from(std::uint32_t first, Workers* workers) {
    const std::vector<std::uint32_t> live = live_faces();
    conflict_.resize(points_.size(), none);
    cone_face_from_.resize(points_.size());
    for (std::uint32_t p = first; p < points_.size(); ++p) set_conflict(p, first_seen(live, points_[p]));
    for (std::uint32_t p = first; p < points_.size(); ++p) {
      // Each doubling of the points inserted costs about the same.
      if (workers && (p < 1024 || p % 1024 == 0))
        workers->report_progress(std::log2(p) / std::log2(points_.size()));
      if (conflict_[p] != none) insert(p);
    }
  }

  void insert(std::uint32_t apex) {
    remove_faces_seen_by(apex);
    raise_cone(apex);
    for (const std::uint32_t face : removed_) {
      const std::vector<std::uint32_t> orphans = std::exchange(faces_[face].conflicts, {});
      for (const std::uint32_t point : orphans)
        if (point != apex) set_conflict(point, walk_to_cone(point, face));
    }
    for (const std::uint32_t face : removed_) spare_.push_back(face);
  }

  void remove_faces_seen_by(std::uint32_t apex) {
    removed_.assign(1, conflict_[apex]);
    faces_[conflict_[apex]].removed = true;
    for (std::size_t i = 0; i < removed_.size(); ++i) {
      for (const std::uint32_t neighbour : faces_[removed_[i]].neighbours) {
        Face& face = faces_[neighbour];
        if (face.removed || !sees(points_[apex], face)) continue;
        face.removed = true;
        removed_.push_back(neighbour);
      }
    }
  }

  // Joins each edge of the horizon to the apex. The faces on both sides then lead to the new one.
  void raise_cone(std::uint32_t apex) {
    cone_.clear();
    for (const std::uint32_t inner : removed_) {
      for (unsigned slot = 0; slot < 3; ++slot) {
        const std::uint32_t outer = faces_[inner].neighbours[slot];
        if (faces_[outer].removed) continue;
        const std::uint32_t from = faces_[inner].vertices[slot], to = faces_[inner].vertices[(slot + 1) % 3];
        const std::uint32_t face = add_face({{from, to, apex}, {outer, none, none}});
        faces_[inner].neighbours[slot] = faces_[outer].neighbours[faces_[outer].slot_of(to)] = face;
        cone_.push_back(cone_face_from_[from] = face);
      }
    }
    for (const std::uint32_t face : cone_) {
      const std::uint32_t next = cone_face_from_[faces_[face].vertices[1]];
      faces_[face].neighbours[1] = next;
      faces_[next].neighbours[2] = face;
    }
  }

  // A point that is still outside sees a new face, and the removed one on the same edge of the horizon.
  std::uint32_t walk_to_cone(std::uint32_t point, std::uint32_t start) {
    const Point3 p = points_[point];
    faces_[start].walked_by = point;
    pending_.clear();
    for (std::uint32_t current = start;;) {
      for (const std::uint32_t neighbour : faces_[current].neighbours) {
        Face& face = faces_[neighbour];
        if (face.walked_by == point || !sees(p, face)) continue;
        if (!face.removed) return neighbour;
        face.walked_by = point;
        pending_.push_back(neighbour);
      }
      if (pending_.empty()) return none;
      current = pending_.back();
      pending_.pop_back();
    }
  }

  std::vector<Point3> points_;
  Point3 extent_;
  std::vector<Face> faces_;
  std::vector<std::uint32_t> conflict_, cone_face_from_;  // by point
  std::vector<std::uint32_t> spare_, removed_, cone_, pending_;
};

bool IncrementalHull::sees_exactly(const Point3& p, const Face& face) const {
  return orient_3d(face.origin, points_[face.vertices[1]], points_[face.vertices[2]], p) > 0;
}

}  // namespace

HullSurface triangulated_hull(std::span<const Point3> points, std::vector<Point3> seeds, Point3 extent,
                              Workers& workers) {
  IncrementalHull hull(std::move(seeds), extent);
  hull.add_points(points, workers);
  return std::move(hull).finish();
}

}  // namespace overlace::detail
