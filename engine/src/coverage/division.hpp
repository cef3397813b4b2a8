// Divides what is narrow in a region among the owners of its sides.
//
// A triangle of the region's mesh is open if it holds the centre of a circle as wide as the gap width, or is
// joined to an open one by a chord at least that long. With none open, the region is narrow, and is divided
// whole. Otherwise its cracks are, and whatever they cut off from the open triangles.
//
// No share reaches further than the width from its owner. That is measured for each triangle, and where it
// fails the outline gets more nodes. It cannot fail once the nodes nearby are an eighth of the width apart:
// no point of a divided triangle is half the width from the outline, so its Delaunay circle is then hardly
// wider than the width, and each share keeps to its own end of the chords.
#pragma once
#include "coverage/gauge.hpp"
#include "coverage/owned_borders.hpp"
#include "coverage/triangle_shares.hpp"

namespace overlace::detail {

class Division {
 public:
  // A step of the border of what is divided, which lies on its left.
  struct Step {
    Segment segment;
    HalfEdgeId edge;  // that it runs along or, across a crack's mouth, starts from
  };
  // The border of some connected triangles, in no order.
  using Patch = std::vector<Step>;
  struct Share {
    Owner owner;
    double area;
  };

  // Refers to the outline, which must have sides. A region that is known to be narrow is not measured again.
  Division(const RegionOutline& outline, Workers& workers, bool is_narrow = false);

  bool is_whole() const { return count_ == mesh_.triangle_count(); }
  bool is_empty() const { return count_ == 0; }

  // Adds all borders within and around the region, as they are once it is divided. Adds what each owner gets
  // too, in square pixels.
  void add_borders(OwnedBorders& borders, std::vector<Share>& shares) const;
  std::vector<Patch> patches() const;

 private:
  using Flags = std::vector<bool>;  // by triangle

  Flags open_triangles();
  Flags cracks(const Flags& open) const;
  void choose_triangles();
  // Calls visit(side, segment, triangle) along the outline.
  template <class Visit>
  void for_stretches(const Visit& visit) const;
  void add_outline(std::vector<BorderStep>& steps) const;

  double width_;
  bool is_narrow_;
  RegionMesh mesh_;
  EdgeShares edges_;
  Gauge gauge_;
  Flags divided_;
  u32 count_ = 0;
};

}  // namespace overlace::detail
