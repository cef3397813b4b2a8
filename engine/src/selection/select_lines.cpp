// Rows on edges and vertices. A row has an edge if one of its features is a line there, and a vertex if
// one is a point there; the earliest such feature leads, and gives its direction, Z and M.
#include "selection/select.hpp"

namespace overlace::detail {
namespace {

// A line's pass along the edge under study, or a point on the vertex.
struct Native {
  std::uint16_t layer;
  FeatureIndex key;
  u32 path, item;
  bool usable;  // a pass is taken up at the half-edge that it runs along
};

class CellFinder {
 public:
  CellFinder(const Subdivision& map, const Rule& rule, const Selection& selection, Finds& finds)
      : map_(map),
        dcel_(map.dcel),
        rule_(rule),
        selection_(selection),
        finds_(finds),
        reach_(map.layers.size()) {
    for (std::size_t layer = 0; layer < reach_.size(); ++layer)
      reach_[layer].keyed = rule.keys_rows_by(layer);
  }

  void visit_edge(HalfEdgeId edge) {
    natives_.clear();
    bool wanted = false;
    for (const PassSide side : dcel_.passes_on[edge]) {
      if (dcel_.info(side).kind != PathKind::line) continue;
      add_native(dcel_.passes[side.pass()].path, side.pass(), side.forward());
      wanted |= side.forward();
    }
    const bool may_touch = selection_.keep_lower_dimensions && edge < dcel_.twin(edge);
    if (!wanted && !may_touch) return;
    faces_.clear();
    faces_.push_back(dcel_.faces[edge]);
    faces_.push_back(dcel_.faces[dcel_.twin(edge)]);
    fan_ = {0, 0};
    if (wanted) add_native_rows();
    if (!may_touch) return;
    for_touching_keys([&](Key key) {
      const auto in_face = [&](FaceId face) {
        return [&, face](std::size_t l, FeatureIndex f) { return covers(face, l, f); };
      };
      if (all_of(key, in_face(faces_[0])) || all_of(key, in_face(faces_[1]))) return;
      // With the first feature that ends here on its left, so that the direction is not the input's.
      bool left = true;
      all_of(key, [&](std::size_t l, FeatureIndex f) {
        return (left = covers(faces_[0], l, f)) && covers(faces_[1], l, f);
      });
      finds_.add(without_masks(key), number(left ? edge : dcel_.twin(edge)) | touch_bit);
    });
  }

  void visit_vertex(VertexId vertex, std::span<const Dcel::PointPath> points) {
    natives_.clear();
    for (const Dcel::PointPath& point : points) add_native(point.path, point.path, true);
    fan_ = {dcel_.fan_begin(vertex), dcel_.fan_end(vertex)};
    faces_.clear();
    faces_.push_back(fan_.first == fan_.second ? dcel_.lone_faces[vertex]
                                               : dcel_.faces[HalfEdgeId{fan_.second - 1}]);
    for (u32 edge = fan_.first; edge + 1 < fan_.second; ++edge)
      faces_.push_back(dcel_.faces[HalfEdgeId{edge}]);
    if (!natives_.empty()) add_native_rows();
    if (!selection_.keep_lower_dimensions || fan_.second - fan_.first < 2) return;
    spokes_.clear();
    for_touching_keys([&](Key key) {
      if (!share_an_edge(key)) finds_.add(without_masks(key), number(vertex) | touch_bit);
    });
  }

 private:
  // What of one layer holds the cell. A layer that only masks acts as a single feature, 0.
  struct Reach {
    bool keyed;
    Array<FeatureIndex> all, natives;
  };

  // A feature's line or border at the vertex.
  struct Spoke {
    std::size_t layer;
    FeatureIndex key;
    u32 edge;
    friend auto operator<=>(const Spoke&, const Spoke&) = default;
  };

  FeatureIndex key_of(const PathInfo& path) const { return reach_[path.layer].keyed ? path.key : 0; }
  void add_native(u32 path, u32 item, bool usable) {
    const PathInfo& info = dcel_.noded.paths.info[path];
    natives_.push_back({info.layer, key_of(info), path, item, usable});
  }

  bool covers(FaceId face, std::size_t layer, FeatureIndex key) const {
    const Cover& cover = map_.covers[layer];
    return reach_[layer].keyed ? cover.sets.contains(cover.of_face[face], key)
                               : cover.of_face[face] != SetId::empty;
  }
  bool covers(HalfEdgeId edge, std::size_t layer, FeatureIndex key) const {
    return covers(dcel_.faces[edge], layer, key) || covers(dcel_.faces[dcel_.twin(edge)], layer, key) ||
           std::ranges::any_of(dcel_.passes_on[edge], [&](PassSide side) {
             const PathInfo& path = dcel_.info(side);
             return path.kind == PathKind::line && path.layer == layer && key_of(path) == key;
           });
  }
  template <class Test>
  bool all_of(Key key, const Test& test) const {
    for (std::size_t layer = 0; layer < reach_.size(); ++layer, key = key.subspan(1 + key[0]))
      if (key[0] && !test(layer, key[1])) return false;
    return true;
  }

  // Features that share some edges of the fan share either all, or one where one of them ends.
  bool share_an_edge(Key key) {
    if (spokes_.empty()) {
      for (u32 edge = fan_.first; edge < fan_.second; ++edge)
        for (const PassSide side : dcel_.passes_on[HalfEdgeId{edge}])
          spokes_.push_back({dcel_.info(side).layer, key_of(dcel_.info(side)), edge});
      sort_unique(spokes_);
    }
    const auto is_shared = [&](u32 edge) {
      return all_of(key, [&](std::size_t l, FeatureIndex f) { return covers(HalfEdgeId{edge}, l, f); });
    };
    return is_shared(fan_.first) || !all_of(key, [&](std::size_t l, FeatureIndex f) {
             return std::none_of(std::ranges::lower_bound(spokes_, Spoke{l, f, 0}),
                                 std::ranges::lower_bound(spokes_, Spoke{l, f, no<>}),
                                 [&](const Spoke& spoke) { return is_shared(spoke.edge); });
           });
  }

  void add_polygons(std::size_t layer, Boundary boundary) {
    const Cover& cover = map_.covers[layer];
    Reach& reach = reach_[layer];
    for (const FaceId face : faces_) {
      const auto add = [&](FeatureIndex key) {
        if (boundary != Boundary::none ||
            std::ranges::all_of(faces_, [&](FaceId f) { return covers(f, layer, key); }))
          reach.all.push_back(key);
      };
      if (reach.keyed) {
        cover.sets.for_each(cover.of_face[face], add);
      } else if (cover.of_face[face] != SetId::empty) {
        add(0);
      }
      if (boundary == Boundary::none || (boundary == Boundary::one && !reach.all.empty())) return;
    }
  }

  Term find_reach(Boundary boundary) {
    for (std::size_t layer = 0; layer < reach_.size(); ++layer) {
      reach_[layer].all.clear();
      reach_[layer].natives.clear();
      add_polygons(layer, boundary);
    }
    for (u32 edge = fan_.first; edge < fan_.second; ++edge) {
      for (const PassSide side : dcel_.passes_on[HalfEdgeId{edge}])
        if (const PathInfo& path = dcel_.info(side); path.kind == PathKind::line)
          reach_[path.layer].all.push_back(key_of(path));
    }
    for (const Native& native : natives_) reach_[native.layer].natives.push_back(native.key);
    for (Reach& reach : reach_) {
      reach.all.append(reach.natives);
      sort_unique(reach.all);
      sort_unique(reach.natives);
    }
    return rule_.term_admitting([&](std::size_t layer) { return !reach_[layer].all.empty(); });
  }

  // False if the layer holds the cell, but only natively.
  bool add_others_than_natives(std::size_t layer) {
    const Reach& reach = reach_[layer];
    for (const FeatureIndex key : reach.all)
      if (!std::binary_search(reach.natives.begin(), reach.natives.end(), key)) builder_.add(key);
    return reach.all.empty() || reach.all.size() > reach.natives.size();
  }

  // Among equals the choice goes by geometry, and only then by the order of the input.
  auto precedence(const Native& native) const { return std::pair(map_.precedence[native.path], native.item); }

  void add_native_rows() {
    const Term term = find_reach(selection_.boundary);
    if (term.empty()) return;
    const bool flat = selection_.overlaps != Overlaps::pairs;
    const auto lead_of = [&](const Native& native) { return std::pair(native.layer, flat ? 0 : native.key); };
    std::sort(natives_.begin(), natives_.end(), [&](const Native& a, const Native& b) {
      return lead_of(a) != lead_of(b) ? lead_of(a) < lead_of(b) : precedence(a) < precedence(b);
    });
    for (const Native *first = natives_.begin(), *last; first != natives_.end(); first = last) {
      last = std::find_if(first, std::as_const(natives_).end(),
                          [&](const Native& n) { return lead_of(n) != lead_of(*first); });
      if (term[first->layer] == Role::ignored) continue;
      // A group or a mask holds a place once; a feature, as often as it passes there.
      const bool once = map_.layers[first->layer].grouped || !reach_[first->layer].keyed;
      const auto add = [&](Key key) {
        for (const Native* native = first; native != (once ? first + 1 : last); ++native)
          if (native->usable && native->key == first->key) finds_.add(key, native->item);
      };
      if (!add_candidates(term, flat ? nullptr : first)) continue;
      if (flat) return add(builder_.flat());
      builder_.for_each_pairing(add);
    }
  }

  // All the features of rows that this one leads, or of any rows if it is null. False if there are none.
  bool add_candidates(Term term, const Native* lead) {
    builder_.clear();
    for (std::size_t layer = 0; layer < term.size(); ++layer) {
      const bool earlier = lead && layer < lead->layer;
      if (!keys_rows(term[layer])) {
        if (earlier && term[layer] == Role::inside && !reach_[layer].natives.empty()) return false;
      } else if (earlier) {
        if (!add_others_than_natives(layer)) return false;
      } else if (lead && layer == lead->layer) {
        builder_.add(lead->key);
      } else {
        for (const FeatureIndex key : reach_[layer].all) builder_.add(key);
      }
      builder_.end_layer();
    }
    return true;
  }

  // The pairings, masks included, of two or more features that hold the cell, none of them natively.
  template <class Visit>
  void for_touching_keys(const Visit& visit) {
    const Term term = find_reach(selection_.boundary == Boundary::none ? Boundary::none : Boundary::all);
    std::size_t layers = 0;
    builder_.clear();
    for (std::size_t layer = 0; layer < term.size(); ++layer) {
      if (term[layer] <= Role::inside && !add_others_than_natives(layer)) return;
      layers += builder_.end_layer() > 0;
    }
    if (layers > 1) builder_.for_each_pairing(visit);
  }

  Key without_masks(Key key) {
    unmasked_.clear();
    for (std::size_t layer = 0; layer < reach_.size(); ++layer, key = key.subspan(1 + key[0])) {
      if (reach_[layer].keyed) {
        unmasked_.append(key.first(1 + key[0]));
      } else {
        unmasked_.push_back(0);
      }
    }
    return unmasked_;
  }

  const Subdivision& map_;
  const Dcel& dcel_;
  const Rule& rule_;
  const Selection& selection_;
  Finds& finds_;
  std::vector<Reach> reach_;
  Array<Native> natives_;
  Array<FaceId> faces_;        // around the cell, in the order that Boundary::one prefers them
  std::pair<u32, u32> fan_{};  // the half-edges around a vertex
  Array<Spoke> spokes_;
  KeyBuilder builder_;
  Array<u32> unmasked_;
};

}  // namespace

void find_lines_and_points(const Subdivision& map, const Rule& rule, const Selection& selection,
                           Workers& workers, std::vector<Finds>& finds) {
  const Dcel& dcel = map.dcel;
  const bool touches = selection.keep_lower_dimensions;
  if (touches || std::ranges::any_of(dcel.noded.paths.info,
                                     [](const PathInfo& path) { return path.kind == PathKind::line; })) {
    gather_finds(1, dcel.half_edges.size(), workers, finds, [&](u32 begin, u32 end, Finds& found) {
      CellFinder finder(map, rule, selection, found);
      for (u32 edge = begin; edge < end; ++edge) finder.visit_edge(HalfEdgeId{edge});
    });
  }
  if (touches || !dcel.point_paths.empty()) {
    gather_finds(0, dcel.noded_vertex.size(), workers, finds, [&](u32 begin, u32 end, Finds& found) {
      CellFinder finder(map, rule, selection, found);
      dcel.for_vertices(begin, end, [&](VertexId vertex, std::span<const Dcel::PointPath> points) {
        if (touches || !points.empty()) finder.visit_vertex(vertex, points);
      });
    });
  }
}

}  // namespace overlace::detail
