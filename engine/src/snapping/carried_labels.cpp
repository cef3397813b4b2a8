#include "snapping/carried_labels.hpp"

#include <cmath>
#include <tuple>
#include <unordered_map>

#include "kernel/sorted_items.hpp"
#include "selection/keys.hpp"

namespace overlace::detail {
namespace {

// Gives equal sets one id, which persistent sets that were reached in different ways do not have.
void unify_equal_sets(Cover& cover) {
  KeyTable contents;
  Array<SetId> first_with;  // by content
  std::unordered_map<SetId, SetId> known;
  Array<u32> members;
  for (SetId& set : cover.of_face) {
    if (!FeatureSets::is_branch(set)) continue;
    const auto [entry, is_new] = known.try_emplace(set);
    if (is_new) {
      members.clear();
      cover.sets.for_each(set, [&](FeatureIndex key) { members.push_back(key); });
      const u32 content = contents.intern(members);
      if (content == first_with.size()) first_with.push_back(set);
      entry->second = first_with[content];
    }
    set = entry->second;
  }
}

struct RegionWinding {
  SetId region;
  int turns;
};

// Keeps only the regions whose number is not zero, of which there is nearly always one.
void add_turns(Array<RegionWinding>& windings, SetId region, int turns) {
  RegionWinding* const found = std::ranges::find(windings, region, &RegionWinding::region);
  if (found == windings.end()) return windings.push_back({region, turns});
  found->turns += turns;
  if (found->turns != 0) return;
  *found = windings.back();
  windings.pop_back();
}

// The region that winds most often, and the void only if no other has a positive number. Ties go by the boxes
// of the features, so that the order of the input matters only among features whose boxes are equal.
template <class BoxOf>
SetId strongest_region(std::span<const RegionWinding> windings, const FeatureSets& sets,
                       const BoxOf& box_of) {
  const auto rank = [&](const RegionWinding& winding) {
    std::vector<Segment> diagonals;
    std::vector<FeatureIndex> keys;
    sets.for_each(winding.region, [&](FeatureIndex key) {
      const Box box = box_of(key);
      diagonals.push_back({box.min, box.max});
      keys.push_back(key);
    });
    std::ranges::sort(diagonals);
    return std::tuple(winding.turns < 0, keys.empty(), -winding.turns, diagonals, keys);
  };
  return windings.size() == 1 ? windings[0].region : std::ranges::min(windings, {}, rank).region;
}

}  // namespace

CarriedLabels::CarriedLabels(Dcel& dcel, std::vector<Cover> covers, u32 first_moved)
    : before_(std::move(covers)),
      first_moved_(first_moved),
      first_border_(static_cast<u32>(dcel.noded.paths.size())) {
  for (std::size_t layer = first_moved; layer < before_.size(); ++layer) {
    unify_equal_sets(before_[layer]);
    add_borders(dcel, layer);
  }
  OrdinateColumns& ordinates = dcel.noded.paths.ordinates;
  while (ordinates.present() && ordinates.given.size() < dcel.noded.vertices.size()) {
    if (!ordinates.z.empty()) ordinates.z.push_back(std::nan(""));
    if (!ordinates.m.empty()) ordinates.m.push_back(std::nan(""));
    ordinates.given.push_back(0);
  }
}

// A border has the same segments as the rings along it, so snapping and noding treat it as they treat those.
void CarriedLabels::add_borders(Dcel& dcel, std::size_t layer) {
  Noded& noded = dcel.noded;
  const Cover& cover = before_[layer];
  for (u32 i = 0; i < dcel.half_edges.size(); ++i) {
    const HalfEdge& edge = dcel.half_edges[HalfEdgeId{i}];
    const Sides sides{cover.of_face[dcel.faces[HalfEdgeId{i}]], cover.of_face[dcel.faces[edge.twin]]};
    if (number(edge.twin) < i || sides.left == sides.right) continue;
    noded.vertices.push_back(noded.vertices[edge.chain.first]);
    for (u32 offset = edge.chain.first; offset != edge.chain.last;)
      noded.vertices.push_back(noded.vertices[offset += edge.chain.step()]);
    check_id_range(noded.vertices.size(), "vertices");
    noded.paths.starts.push_back(static_cast<u32>(noded.vertices.size()));
    noded.paths.info.push_back({0, static_cast<FeatureIndex>(layer), no<>, border_layer, PathKind::line});
    sides_.push_back(sides);
  }
}

void CarriedLabels::take_borders(Noded& noded) {
  Paths& paths = noded.paths;
  for (u32 path = first_border_; path < paths.size(); ++path) {
    const u32 layer = paths.info[path].key;
    const Sides sides = sides_[path - first_border_];
    for (u32 offset = paths.starts[path] + 1; offset < paths.starts[path + 1]; ++offset) {
      const u32 from = noded.vertices[offset - 1], to = noded.vertices[offset];
      if (noded.junctions[from]) departures_.push_back({{layer, from, to}, sides});
      if (noded.junctions[to]) departures_.push_back({{layer, to, from}, {sides.right, sides.left}});
    }
  }
  std::ranges::sort(departures_, {}, &Departure::place);
  paths.info.resize(first_border_);
  paths.starts.resize(first_border_ + 1);
  noded.vertices.resize(paths.starts.back());
  paths.ordinates.resize_like(paths.ordinates, paths.starts.back());
}

bool CarriedLabels::relabel(const Dcel& dcel, const KeyBox& box_of, std::vector<Cover>& covers,
                            Workers& workers) {
  bool folded = false;
  for (u32 layer = first_moved_; layer < covers.size(); ++layer)
    folded |= relabel_layer(dcel, layer, box_of, covers[layer], workers);
  return folded;
}

// Visits the faces breadth first, and derives each one's winding numbers from a neighbour's.
bool CarriedLabels::relabel_layer(const Dcel& dcel, u32 layer, const KeyBox& box_of, Cover& cover,
                                  Workers& workers) {
  struct Visit {
    FaceId face;
    std::size_t first, count;  // in `windings`
  };
  Array<RegionWinding> windings(1, {SetId::empty, 1}), across;
  Array<Visit> visits(1, {FaceId::outer, 0, 1});
  Array<std::uint8_t, FaceId> seen(dcel.face_count(), 0);
  seen[FaceId::outer] = 1;
  cover.sets = std::move(before_[layer].sets);
  bool folded = false;
  for (std::size_t i = 0; i < visits.size(); ++i) {
    if (i % (1 << 14) == 0) workers.poll();
    const Visit visit = visits[i];
    const auto here = [&] { return std::span(windings.data() + visit.first, visit.count); };
    folded |= visit.count > 1;
    cover.of_face[visit.face] =
        strongest_region(here(), cover.sets, [&](FeatureIndex key) { return box_of(layer, key); });
    for (const HalfEdgeId edge : dcel.borders[visit.face]) {
      const FaceId neighbour = dcel.faces[dcel.twin(edge)];
      if (std::exchange(seen[neighbour], 1)) continue;
      across.clear();
      across.append(here());
      const Chain chain = dcel.half_edges[edge].chain;
      const std::array place{layer, dcel.noded.vertices[chain.first], dcel.noded.vertices[chain.second()]};
      for (const Departure& border : items_with(departures_, place, &Departure::place)) {
        add_turns(across, border.sides.left, -1);
        add_turns(across, border.sides.right, 1);
      }
      visits.push_back({neighbour, windings.size(), across.size()});
      windings.append(across);
    }
  }
  return folded;
}

}  // namespace overlace::detail
