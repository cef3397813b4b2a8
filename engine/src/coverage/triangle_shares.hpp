// How the owners around a region share one triangle of its mesh.
//
// Each end of a chord belongs to the owner of the nearer side there. A chord between two owners is cut where
// both are equally near. The two triangles at a chord see the same cut, so their shares fit. Within a
// triangle, each cut is joined to one centre; a triangle is convex, so these lines do not cross.
#pragma once
#include "coverage/region_mesh.hpp"

namespace overlace::detail {

struct ChordShares {
  Owner first, second;  // from the edge's origin
  Point cut;            // if they differ
  double clearance;     // from there to the owners
};

// Works out the shares of an edge when it or its twin is first asked for. An edge on the outline has one
// owner.
class EdgeShares {
 public:
  explicit EdgeShares(const RegionMesh& mesh) : mesh_(mesh) { forget(); }

  const RegionMesh& mesh() const { return mesh_; }
  ChordShares operator[](u32 edge) const;
  // To be called when the mesh has changed.
  void forget() { known_.assign(std::size_t{3} * mesh_.triangle_count(), {nobody, nobody, {}, -1}); }

 private:
  const RegionMesh& mesh_;
  mutable std::vector<ChordShares> known_;  // with a negative clearance until then
};

class TriangleShares {
 public:
  // A corner or a cut. The way from it to the next stop, anticlockwise, has one owner.
  struct Stop {
    Point at;
    Owner before, after;
    u32 chord;  // that a cut lies on, or no<>
    double clearance;

    bool divides() const { return before != after; }
  };

  TriangleShares(const EdgeShares& edges, u32 triangle);

  std::span<const Stop> stops() const { return std::span(stops_).first(size_); }
  Point after(std::size_t stop) const { return stops_[(stop + 1) % size_].at; }
  Point centre() const { return centre_; }
  // How many stops divide: none, or two to six.
  int dividers() const { return dividers_; }
  double dividing_length() const;
  // Whether each share is within this distance of a side of its owner. A share is a fan of triangles about
  // the centre, and the distance to a side is convex, so it is enough to measure at their corners.
  bool stays_within(double distance) const;

 private:
  double distance_to_owner(Owner owner, Point point) const;
  void choose_centre();

  const RegionMesh& mesh_;
  u32 triangle_;
  std::array<Stop, 6> stops_;
  std::size_t size_ = 0;
  int dividers_ = 0;
  Point centre_{};
};

}  // namespace overlace::detail
