#include "relate/topology.hpp"

namespace overlace::detail::relate {
namespace {

bool box_holds(const Box& outer, const Box& inner) {
  return inner.empty() || (outer.contains(inner.min) && outer.contains(inner.max));
}

// Facts are only ever added, so a relation is often settled before the walks end.
bool is_settled(const Topology& t, Relation relation, int a_dimension, int b_dimension) {
  switch (relation) {
    case Relation::contains:
    case Relation::covers:
      return t.outside[1];
    case Relation::within:
    case Relation::covered_by:
      return t.outside[0];
    case Relation::equals:
      return t.outside[0] || t.outside[1];
    case Relation::touches:
      return t.interiors >= 0;
    case Relation::crosses:
      if (a_dimension == b_dimension) return a_dimension != 1 || t.interiors > 0;
      break;
    case Relation::overlaps:
      if (a_dimension != b_dimension) return true;
      break;
    default:
      break;
  }
  return has_relation(t, relation, a_dimension, b_dimension);
}

// Gathers the topology of two shapes: until a relation is settled, or else all of it and their common part.
class Survey final : public WalkVisitor {
 public:
  Survey(const Shape& a, const Shape& b, Relation relation, CommonPart* common)
      : shapes_{&a, &b}, relation_(relation), common_(common) {}

  void run(Walker& walker) {
    for (const bool second : {false, true}) {
      const Shape &own = *shapes_[second], &other = *shapes_[!second];
      topology.outside[second] =
          own.dimension() > other.dimension() || !box_holds(other.outer_box(), own.inner_box());
    }
    check();
    if (!boxes_meet(shapes_[0]->outer_box(), shapes_[1]->outer_box())) {
      topology.outside = {shapes_[0]->dimension() >= 0, shapes_[1]->dimension() >= 0};
      return;
    }
    for (const bool second : {false, true}) {
      second_ = second;
      const Shape &own = *shapes_[second], &other = *shapes_[!second];
      // Beyond the other's box, only one thing is left to learn.
      const Box& region = topology.outside[second] ? other.outer_box() : own.outer_box();
      if (!done && own.has_points()) visit_points(own, other, region);
      // The shapes' edges meet in the same nodes on both walks.
      wants_nodes = !second;
      if (!done && own.dimension() > 0 && other.dimension() > 0) walker.walk(own, other, region, *this);
    }
  }

  void piece(const Piece& piece) override {
    const Cover own = piece.own, other = piece.other;
    const bool left = own.left && other.left, right = own.right && other.right;
    if (left || right) topology.interiors = 2;
    topology.outside[second_] |= own.left > other.left || own.right > other.right;
    topology.outside[!second_] |= other.left > own.left || other.right > own.right;
    const Location in_own = own.location(), in_other = other.location();
    const bool shared = in_own != Location::exterior && in_other != Location::exterior;
    if (shared && !topology.meet) witness_ = {piece.edge, piece.from};
    note(in_own, in_other, 1);
    if (!common_ || !shared || piece.repeats_own || (second_ && piece.repeats_other)) return;
    const auto is_line = [](Cover cover) { return !cover.left && !cover.right; };
    if (left != right) {
      const Segment s = piece.rounded();
      common_->border.push_back(left ? s : Segment{s.to, s.from});
    } else if (is_line(own) || is_line(other)) {
      common_->lines.push_back(piece.rounded());
    }
  }

  // A node that is outside one shape has a piece beside it that is, or else a point of that shape on it.
  void node(const Segment& edge, Place place, Location own, Location other) override {
    if (own == Location::exterior || other == Location::exterior) return;
    if (!topology.meet) witness_ = {edge, place};
    note(own, other, 0);
  }

  Point witness() const { return rounded_place(witness_.first, witness_.second); }

  Topology topology;

 private:
  void visit_points(const Shape& own, const Shape& other, const Box& region) {
    own.outline().any_in(region, [&](const Chain& chain) {
      if (chain.edges > 0) return false;
      const Location location = other.locate(*chain.points);
      if (location != Location::exterior) {
        if (!topology.meet) witness_.second = {chain.points};
        const auto is_point = [](const Chain& near) { return near.edges == 0; };
        if (common_ && !(second_ && other.outline().any_in(chain.box, is_point))) ++common_->points;
      }
      note(Location::interior, location, 0);
      return done;
    });
  }

  void note(Location own, Location other, int dimension) {
    const bool in_own = own != Location::exterior, in_other = other != Location::exterior;
    topology.meet |= in_own && in_other;
    topology.outside[second_] |= in_own && !in_other;
    topology.outside[!second_] |= in_other && !in_own;
    if (own == Location::interior && other == Location::interior)
      topology.interiors = std::max(topology.interiors, dimension);
    check();
  }

  void check() {
    done = !common_ && is_settled(topology, relation_, shapes_[0]->dimension(), shapes_[1]->dimension());
  }

  std::array<const Shape*, 2> shapes_;
  Relation relation_;
  CommonPart* common_;
  bool second_ = false;  // whether the second shape is being walked
  std::pair<Segment, Place> witness_{};
};

bool chains_meet(const Chain& a, const Chain& b) {
  for (u32 i = 0; i < a.edges; ++i) {
    const Box box = box_around(a.edge(i));
    if (!boxes_meet(box, b.box)) continue;
    Touch touch;  // NOLINT: not read
    for (u32 j = 0; j < b.edges; ++j)
      if (boxes_meet(box, box_around(b.edge(j))) && find_touch(a.points + i, b.points + j, touch))
        return true;
  }
  return false;
}

bool has_path_inside(const Shape& shape, const Shape& area) {
  if (area.dimension() < 2) return false;
  const auto is_inside = [&](const Chain& chain) {
    return chain.starts_path && area.locate(chain.points[0]) != Location::exterior;
  };
  return shape.paths().any_in(area.outer_box(), is_inside);
}

// The commonest question needs no order along the edges. Simple lines and polygons intersect if their edges
// meet. Otherwise each path is wholly in or out of the other shape, and one vertex tells which.
bool simple_shapes_intersect(const Shape& small, const Shape& large) {
  const auto meets_large = [&](const Chain& a) {
    return large.paths().any_in(a.box, [&](const Chain& b) { return chains_meet(a, b); });
  };
  return small.paths().any_in(large.outer_box(), meets_large) || has_path_inside(small, large) ||
         has_path_inside(large, small);
}

bool is_one_point(const Shape& shape) { return shape.dimension() == 0 && shape.outline().size() == 1; }

}  // namespace

bool has_relation(const Topology& t, Relation relation, int a_dimension, int b_dimension) {
  const bool interiors = t.interiors >= 0;
  switch (relation) {
    case Relation::intersects:
    case Relation::centre_in:
      return t.meet;
    case Relation::contains:
      return interiors && !t.outside[1];
    case Relation::within:
      return interiors && !t.outside[0];
    case Relation::covers:
      return t.meet && !t.outside[1];
    case Relation::covered_by:
      return t.meet && !t.outside[0];
    case Relation::touches:
      return t.meet && !interiors;
    case Relation::crosses:
      if (a_dimension == b_dimension) return a_dimension == 1 && t.interiors == 0;
      return interiors && t.outside[a_dimension > b_dimension];
    case Relation::overlaps:
      return a_dimension == b_dimension && t.interiors >= (a_dimension == 1) && t.outside[0] && t.outside[1];
    case Relation::equals:
      return t.meet && !t.outside[0] && !t.outside[1];
    case Relation::shares_interior:
      return interiors;
  }
  return false;
}

bool Comparer::related(const Shape& a, Relation relation, const Shape& b) {
  if (!boxes_meet(a.outer_box(), b.outer_box())) return false;
  if (relation == Relation::intersects) {
    if (is_one_point(a)) return b.locate(a.outline().bounds().min) != Location::exterior;
    if (a.is_simple() && b.is_simple() && a.dimension() > 0 && b.dimension() > 0)
      return a.paths().size() <= b.paths().size() ? simple_shapes_intersect(a, b)
                                                  : simple_shapes_intersect(b, a);
  }
  Survey survey(a, b, relation, nullptr);
  survey.run(walker_);
  return has_relation(survey.topology, relation, a.dimension(), b.dimension());
}

Topology Comparer::compare(const Shape& a, const Shape& b, CommonPart& common) {
  common.border.clear();
  common.lines.clear();
  common.points = 0;
  Survey survey(a, b, Relation::intersects, &common);
  survey.run(walker_);
  return survey.topology;
}

std::optional<Point> Comparer::common_point(const Shape& a, const Shape& b) {
  if (!related(a, Relation::intersects, b)) return {};
  if (is_one_point(a)) return a.outline().bounds().min;
  Survey survey(a, b, Relation::intersects, nullptr);
  survey.run(walker_);
  return survey.witness();
}

}  // namespace overlace::detail::relate
