#include "relate/walk.hpp"

#include "search/segment_relations.hpp"

namespace overlace::detail::relate {

void Walker::walk(const Shape& own, const Shape& other, const Box& region, WalkVisitor& visitor) {
  own_ = &own;
  other_ = &other;
  visitor_ = &visitor;
  twin_ = nullptr;
  chains_.clear();
  own.paths().filter([&](const Box& box) { return boxes_meet(box, region); },
                     [&](const Chain& chain) { chains_.push_back(&chain); });
  if (!std::is_sorted(chains_.begin(), chains_.end())) std::sort(chains_.begin(), chains_.end());
  const Point* reached = nullptr;
  for (const Chain* chain : chains_) {
    for (u32 i = 0; i < chain->edges; ++i) {
      if (visitor.done) return;
      if (!boxes_meet(box_around(chain->edge(i)), region)) continue;
      // Paths share no points, so a new path never seems to go on from the last.
      carried_ = chain->points + i == reached;
      reached = walk_edge(*chain, i) ? chain->points + i + 1 : nullptr;
    }
  }
}

bool Walker::walk_edge(const Chain& chain, u32 index) {
  chain_ = &chain;
  start_ = chain.points + index;
  edge_ = {start_[0], start_[1]};
  const bool follows_own = !own_->is_simple();
  Piece piece{
      edge_, {start_}, {start_ + 1}, {chain.area_side > 0, chain.area_side < 0, !chain.is_ring()}, {}};
  if (twin_ && follow_twin(piece)) return false;
  contacts_.clear();
  find_contacts(*other_, false);
  if (!follows_own && other_->is_simple() && other_->dimension() == 2) {
    for (const Contact& contact : contacts_) {
      twin_ = contact.collinear() ? contact.chain : nullptr;
      if (twin_ && follow_twin(piece)) return false;
    }
  }
  if (follows_own) find_contacts(*own_, true);
  if (!carried_) {
    windings_[0].set_beside(other_->paths(), edge_.from, edge_);
    if (follows_own) windings_[1].set_beside(own_->paths(), edge_.from, edge_);
  }

  if (contacts_.empty()) {
    piece.other.left = piece.other.right = windings_[0].inside();
    visitor_->piece(piece);
    return true;
  }
  order_nodes();
  here_.clear();
  auto next = contacts_.begin();
  for (u32 node = 0; node < nodes_.size(); ++node) {
    std::erase_if(here_, [&](const Contact* contact) { return contact->last_node < node; });
    for (; next != contacts_.end() && next->first_node == node; ++next) here_.push_back(&*next);
    pass_node(node, false);
    if (follows_own) pass_node(node, true);
    const auto is_others = [](const Contact* contact) { return !contact->is_own; };
    if (visitor_->wants_nodes && std::any_of(here_.begin(), here_.end(), is_others))
      visitor_->node(edge_, nodes_[node], locate_node(node, true), locate_node(node, false));
    if (node + 1 == nodes_.size()) break;
    piece.from = nodes_[node];
    piece.to = nodes_[node + 1];
    piece.other = cover_after(node, false, piece.repeats_other);
    if (follows_own) piece.own = cover_after(node, true, piece.repeats_own);
    visitor_->piece(piece);
  }
  return true;
}

// Neighbours in a map have most of their edges in common. If a simple polygon has the very edge at hand, none
// of its other edges meets that between its ends, and its area's side is known. The nodes at the ends would
// tell no more than the piece does. Returns false, and forgets the twin, if that chain lacks the edge.
bool Walker::follow_twin(Piece& piece) {
  for (u32 i = 0; i < twin_->edges; ++i) {
    const Segment edge = twin_->edge(i);
    const bool ahead = edge == edge_;
    if (!ahead && edge != Segment{edge_.to, edge_.from}) continue;
    piece.other.left = (twin_->area_side > 0) == ahead;
    piece.other.right = !piece.other.left;
    piece.repeats_other = true;
    visitor_->piece(piece);
    return true;
  }
  twin_ = nullptr;
  return false;
}

void Walker::find_contacts(const Shape& shape, bool is_own) {
  const Box box = box_around(edge_);
  const auto add_contacts = [&](const Chain& chain) {
    unsigned near = 0;
    for (u32 i = 0; i < chain.edges; ++i)
      near |= unsigned{boxes_meet(box_around({chain.points[i], chain.points[i + 1]}), box)} << i;
    for (; near; near &= near - 1) {
      const Point* edge = chain.points + std::countr_zero(near);
      Touch touch;  // NOLINT: filled if they meet
      if (find_touch(start_, edge, touch)) contacts_.push_back({touch, edge, &chain, 0, 0, is_own});
    }
  };
  // A long slanted edge passes by most of what its box holds. That is worth a test in a large shape.
  const bool large = shape.paths().size() > 256;
  shape.paths().filter(
      [&](const Box& around) { return boxes_meet(around, box) && (!large || segment_meets(edge_, around)); },
      add_contacts);
}

// Lists the distinct places along the edge, its ends included, and sorts the contacts by where they start.
void Walker::order_nodes() {
  events_.clear();
  const auto add_event = [&](Place place, u32& node) {
    node = place.is_vertex() && *place.at == edge_.from ? 0 : no<>;
    if (!place.is_vertex() || (node != 0 && *place.at != edge_.to)) events_.push_back({place, &node});
  };
  for (Contact& contact : contacts_) {
    add_event(contact.first, contact.first_node);
    if (contact.collinear()) add_event(contact.last, contact.last_node);
  }
  std::sort(events_.begin(), events_.end(),
            [&](const Event& a, const Event& b) { return compare_places(edge_, a.place, b.place) < 0; });
  nodes_.assign(1, {start_});
  for (const Event& event : events_) {
    if (nodes_.size() == 1 || compare_places(edge_, nodes_.back(), event.place) != 0) {
      nodes_.push_back(event.place);
    } else if (event.place.is_vertex()) {
      nodes_.back() = event.place;
    }
    *event.node = static_cast<u32>(nodes_.size() - 1);
  }
  const auto end = static_cast<u32>(nodes_.size());
  nodes_.push_back({start_ + 1});
  for (Contact& contact : contacts_) {
    contact.first_node = std::min(contact.first_node, end);
    contact.last_node = contact.collinear() ? std::min(contact.last_node, end) : contact.first_node;
  }
  std::sort(contacts_.begin(), contacts_.end(),
            [](const Contact& a, const Contact& b) { return a.first_node < b.first_node; });
}

// Their reference is the edge at hand.
void Walker::find_rays(u32 node, bool is_own) {
  rays_.clear();
  const Place place = nodes_[node];
  for (const Contact* contact : here_) {
    if (contact->is_own != is_own || !contact->chain->is_ring()) continue;
    const auto add_ray = [&](const Segment& ray, int change, int side) {
      if (!place.is_vertex() || *place.at != ray.to)
        rays_.push_back({ray, contact->chain, change, bearing_of(ray, edge_, side)});
    };
    add_ray({contact->edge[0], contact->edge[1]}, 1, contact->to_side);
    add_ray({contact->edge[1], contact->edge[0]}, -1, contact->from_side);
  }
}

// Turns the windings clockwise around the node, from where the walk arrives to beside the edge's direction.
void Walker::pass_node(u32 node, bool is_own) {
  if (node == 0 && !carried_) return;
  find_rays(node, is_own);
  if (rays_.empty()) return;
  if (node > 0) {
    for (const Ray& ray : rays_)
      if (ray.bearing == Bearing::left) windings_[is_own].add(*ray.ring, -ray.change);
    return;
  }
  const Segment arrival{start_[-1], start_[0]};
  const Ray limit{arrival, nullptr, 0, bearing_of(arrival, edge_, -side_of(edge_, arrival.from))};
  for (const Ray& ray : rays_)
    if (!turns_less(limit, ray)) windings_[is_own].add(*ray.ring, -ray.change);
}

Location Walker::locate_node(u32 node, bool is_own) {
  const Shape& owner = shape(is_own);
  if (owner.is_simple() && owner.dimension() == 2) return Location::boundary;
  if (!owner.is_simple()) {
    find_rays(node, is_own);
    const Location in_area = locate_among_rays(windings_[is_own], rays_);
    const auto is_line = [&](const Contact* c) { return c->is_own == is_own && !c->chain->is_ring(); };
    if (in_area != Location::exterior || std::none_of(here_.begin(), here_.end(), is_line)) return in_area;
  }
  // A line that ends at the node would have made it a vertex.
  return nodes_[node].is_vertex() ? owner.locate_on_line(*nodes_[node].at) : Location::interior;
}

Cover Walker::cover_after(u32 node, bool is_own, bool& repeats) {
  Windings& windings = windings_[is_own];
  Cover cover{.left = windings.inside()};
  repeats = false;
  const auto step_over = [&](int towards_left) {
    for (const Contact* contact : here_) {
      if (contact->is_own != is_own || contact->last_node == node) continue;
      repeats = repeats || !is_own || std::pair(contact->chain, contact->edge) < std::pair(chain_, start_);
      cover.line = cover.line || !contact->chain->is_ring();
      const bool ahead = before(contact->edge[0], contact->edge[1]) == before(edge_.from, edge_.to);
      if (contact->chain->is_ring()) windings.add(*contact->chain, ahead ? towards_left : -towards_left);
    }
  };
  step_over(-1);
  cover.right = windings.inside();
  step_over(1);
  return cover;
}

}  // namespace overlace::detail::relate
