// Walks along one shape's edges, and tells how each stretch and each contact lies in it and in another.
//
// The edges of two shapes divide the plane into faces, pieces of edges, and nodes. Each of these lies wholly
// in the interior, the boundary or the exterior of each shape, and each face is beside some piece. So walks
// along both shapes see every way in which the two lie to each other, without building the subdivision.
//
// A walk orders the places where other edges meet its edge, by exact predicates alone. It carries the
// winding numbers on its left: one ray is cast where it starts, and from there they change only at those
// places. The numbers on its right differ by the rings that run along the piece.
#pragma once
#include "relate/places.hpp"
#include "relate/shape.hpp"

namespace overlace::detail::relate {

// How a shape covers a piece: whether its area lies on either side, and whether a line of it runs along.
struct Cover {
  bool left = false, right = false, line = false;

  Location location() const {
    return left != right ? Location::boundary : left || line ? Location::interior : Location::exterior;
  }
};

struct Piece {
  Segment edge;
  Place from, to;
  Cover own, other;
  // Whether an earlier edge of the same shape, or any edge of the other, runs along it too.
  bool repeats_own = false, repeats_other = false;

  Segment rounded() const { return {rounded_place(edge, from), rounded_place(edge, to)}; }
};

class WalkVisitor {
 public:
  virtual void piece(const Piece& piece) = 0;
  // For a place where the other shape's edges meet the walk. The shapes' own points are overlooked.
  virtual void node(const Segment& /*edge*/, Place /*place*/, Location /*own*/, Location /*other*/) {}

  bool wants_nodes = false;
  // Set to end the walk early.
  bool done = false;

 protected:
  ~WalkVisitor() = default;
};

// It only holds memory to reuse.
class Walker {
 public:
  // Visits at least the edges of `own` that meet the region, in the order in which they are drawn.
  void walk(const Shape& own, const Shape& other, const Box& region, WalkVisitor& visitor);

 private:
  struct Contact : Touch {
    const Point* edge;
    const Chain* chain;
    u32 first_node, last_node;
    bool is_own;
  };
  struct Event {
    Place place;
    u32* node;
  };

  // Returns whether the windings hold at the edge's end.
  bool walk_edge(const Chain& chain, u32 index);
  bool follow_twin(Piece& piece);
  void find_contacts(const Shape& shape, bool is_own);
  void order_nodes();
  void find_rays(u32 node, bool is_own);
  void pass_node(u32 node, bool is_own);
  Location locate_node(u32 node, bool is_own);
  Cover cover_after(u32 node, bool is_own, bool& repeats);
  const Shape& shape(bool is_own) const { return is_own ? *own_ : *other_; }

  const Shape *own_ = nullptr, *other_ = nullptr;
  WalkVisitor* visitor_ = nullptr;
  const Chain* chain_ = nullptr;
  const Point* start_ = nullptr;  // of the edge at hand
  Segment edge_{};
  // Whether the windings come from the edge before: they are then those beside its direction, at its end.
  bool carried_ = false;
  std::array<Windings, 2> windings_;  // the other's, and its own unless it is simple

  // A chain of the other shape that had the last edge too, or null.
  const Chain* twin_ = nullptr;

  std::vector<const Chain*> chains_;
  std::vector<Contact> contacts_;
  std::vector<const Contact*> here_;  // those at the node at hand
  std::vector<Event> events_;
  std::vector<Place> nodes_;
  std::vector<Ray> rays_;
};

}  // namespace overlace::detail::relate
