// Rows on edges and vertices. A row has an edge if one of its features is a line there, and a vertex if
// one is a point there; the earliest such feature leads, and gives its direction, Z and M. A vertical line
// has no edge, so it is selected as a point is.
#include "selection/select.hpp"

namespace overlace::detail {
namespace {

// A line's use of the edge under study, or a point on the vertex.
struct SourcePath {
  std::uint16_t layer;
  FeatureIndex key;
  u32 path, item;
  bool usable;  // an edge use is taken up at the half-edge that it runs along
};

class CellFinder {
 public:
  CellFinder(const Subdivision& map, const Rule& rule, const Selection& selection, SelectedElements& selected)
      : map_(map),
        dcel_(map.dcel),
        rule_(rule),
        selection_(selection),
        selected_(selected),
        covering_(map.layers.size()) {
    for (std::size_t layer = 0; layer < covering_.size(); ++layer)
      covering_[layer].keyed = rule.keys_rows_by(layer);
  }

  void visit_edge(HalfEdgeId edge) {
    sources_.clear();
    bool wanted = false;
    for (const DirectedUse side : dcel_.uses_on[edge]) {
      if (dcel_.info(side).kind != PathKind::line) continue;
      add_source(dcel_.uses[side.use()].path, side.use(), side.forward());
      wanted |= side.forward();
    }
    const bool may_touch = selection_.keep_lower_dimensions && edge < dcel_.twin(edge);
    if (!wanted && !may_touch) return;
    faces_.clear();
    faces_.push_back(dcel_.faces[edge]);
    faces_.push_back(dcel_.faces[dcel_.twin(edge)]);
    fan_ = {0, 0};
    if (wanted) add_source_rows();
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
      selected_.add(without_masks(key), number(left ? edge : dcel_.twin(edge)) | touch_bit);
    });
  }

  void visit_vertex(VertexId vertex, std::span<const Dcel::PointPath> points) {
    sources_.clear();
    for (const Dcel::PointPath& point : points) add_source(point.path, point.path, true);
    fan_ = {dcel_.fan_begin(vertex), dcel_.fan_end(vertex)};
    faces_.clear();
    faces_.push_back(fan_.first == fan_.second ? dcel_.lone_faces[vertex]
                                               : dcel_.faces[HalfEdgeId{fan_.second - 1}]);
    for (u32 edge = fan_.first; edge + 1 < fan_.second; ++edge)
      faces_.push_back(dcel_.faces[HalfEdgeId{edge}]);
    if (!sources_.empty()) add_source_rows();
    if (!selection_.keep_lower_dimensions || fan_.second - fan_.first < 2) return;
    spokes_.clear();
    for_touching_keys([&](Key key) {
      if (!share_an_edge(key)) selected_.add(without_masks(key), number(vertex) | touch_bit);
    });
  }

 private:
  // The features of one layer that cover or touch the edge or vertex under study, which is called the cell.
  // A layer that only masks acts as a single feature, 0.
  struct CoveringFeatures {
    bool keyed;
    Array<FeatureIndex> all, sources;
  };

  // A feature's line or border at the vertex.
  struct Spoke {
    std::size_t layer;
    FeatureIndex key;
    u32 edge;
    friend auto operator<=>(const Spoke&, const Spoke&) = default;
  };

  FeatureIndex key_of(const PathInfo& path) const { return covering_[path.layer].keyed ? path.key : 0; }
  void add_source(u32 path, u32 item, bool usable) {
    const PathInfo& info = dcel_.noded.paths.info[path];
    sources_.push_back({info.layer, key_of(info), path, item, usable});
  }

  bool covers(FaceId face, std::size_t layer, FeatureIndex key) const {
    const Cover& cover = map_.covers[layer];
    return covering_[layer].keyed ? cover.sets.contains(cover.of_face[face], key)
                                  : cover.of_face[face] != SetId::empty;
  }
  bool covers(HalfEdgeId edge, std::size_t layer, FeatureIndex key) const {
    return covers(dcel_.faces[edge], layer, key) || covers(dcel_.faces[dcel_.twin(edge)], layer, key) ||
           std::ranges::any_of(dcel_.uses_on[edge], [&](DirectedUse side) {
             const PathInfo& path = dcel_.info(side);
             return path.kind == PathKind::line && path.layer == layer && key_of(path) == key;
           });
  }
  template <class Test>
  bool all_of(Key key, const Test& test) const {
    for (std::size_t layer = 0; layer < covering_.size(); ++layer, key = key.subspan(1 + key[0]))
      if (key[0] && !test(layer, key[1])) return false;
    return true;
  }

  // Features that share some edges of the fan share either all, or one where one of them ends.
  bool share_an_edge(Key key) {
    if (spokes_.empty()) {
      for (u32 edge = fan_.first; edge < fan_.second; ++edge)
        for (const DirectedUse side : dcel_.uses_on[HalfEdgeId{edge}])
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
    CoveringFeatures& covering = covering_[layer];
    for (const FaceId face : faces_) {
      const auto add = [&](FeatureIndex key) {
        if (boundary != Boundary::none ||
            std::ranges::all_of(faces_, [&](FaceId f) { return covers(f, layer, key); }))
          covering.all.push_back(key);
      };
      if (covering.keyed) {
        cover.sets.for_each(cover.of_face[face], add);
      } else if (cover.of_face[face] != SetId::empty) {
        add(0);
      }
      if (boundary == Boundary::none || (boundary == Boundary::one && !covering.all.empty())) return;
    }
  }

  // Without `own_layers_lines`, the lines through a vertex are left out in each layer that has a source
  // there.
  Term find_covering(Boundary boundary, bool own_layers_lines = true) {
    for (std::size_t layer = 0; layer < covering_.size(); ++layer) {
      covering_[layer].all.clear();
      covering_[layer].sources.clear();
      add_polygons(layer, boundary);
    }
    for (const SourcePath& source : sources_) covering_[source.layer].sources.push_back(source.key);
    for (u32 edge = fan_.first; edge < fan_.second; ++edge) {
      for (const DirectedUse side : dcel_.uses_on[HalfEdgeId{edge}])
        if (const PathInfo& path = dcel_.info(side);
            path.kind == PathKind::line && (own_layers_lines || covering_[path.layer].sources.empty()))
          covering_[path.layer].all.push_back(key_of(path));
    }

    for (CoveringFeatures& covering : covering_) {
      covering.all.append(covering.sources);
      sort_unique(covering.all);
      sort_unique(covering.sources);
    }
    return rule_.term_admitting([&](std::size_t layer) { return !covering_[layer].all.empty(); });
  }

  // False if the layer holds the cell, but only through its source paths.
  bool add_others_than_sources(std::size_t layer) {
    const CoveringFeatures& covering = covering_[layer];
    for (const FeatureIndex key : covering.all)
      if (!std::binary_search(covering.sources.begin(), covering.sources.end(), key)) builder_.add(key);
    return covering.all.empty() || covering.all.size() > covering.sources.size();
  }

  // Among equals the choice goes by geometry, and only then by the order of the input.
  auto precedence(const SourcePath& source) const {
    return std::pair(map_.precedence[source.path], source.item);
  }

  void add_source_rows() {
    // A shaft does not overlap the pipes of its own layer that end at it.
    const auto is_vertical = [&](const SourcePath& source) { return dcel_.noded.is_vertical(source.path); };
    const bool all_vertical = std::ranges::all_of(sources_, is_vertical);
    const Term term = find_covering(selection_.boundary, !all_vertical);
    if (term.empty()) return;
    const bool flat = selection_.overlaps != Overlaps::pairs;
    const auto lead_of = [&](const SourcePath& source) {
      return std::pair(source.layer, flat ? 0 : source.key);
    };
    std::sort(sources_.begin(), sources_.end(), [&](const SourcePath& a, const SourcePath& b) {
      return lead_of(a) != lead_of(b) ? lead_of(a) < lead_of(b) : precedence(a) < precedence(b);
    });
    for (const SourcePath *first = sources_.begin(), *last; first != sources_.end(); first = last) {
      last = std::find_if(first, std::as_const(sources_).end(),
                          [&](const SourcePath& n) { return lead_of(n) != lead_of(*first); });
      if (term[first->layer] == Role::ignored) continue;
      // A group or a mask counts once at a place. A feature counts as often as it runs through there.
      const bool once = map_.layers[first->layer].grouped || !covering_[first->layer].keyed;
      // Passes in opposite directions may go to the polygons on either side. But where several features share
      // the row, all go with the first, or a feature that passes once would be on both sides.
      const bool together =
          std::any_of(first, last, [&](const SourcePath& other) { return other.key != first->key; });
      const auto add = [&](Key key) {
        for (const SourcePath* source = first; source != last; ++source) {
          // The vertical lines of a group may span different heights, so all are kept.
          if (source->key != first->key || (once && source != first && !is_vertical(*source))) continue;
          if ((together ? first : source)->usable) selected_.add(key, source->item);
        }
      };
      if (!add_candidates(term, flat ? nullptr : first)) continue;
      if (flat) return add(builder_.flat());
      builder_.for_each_pairing(add);
    }
  }

  // All the features of rows that this one leads, or of any rows if it is null. False if there are none.
  bool add_candidates(Term term, const SourcePath* lead) {
    builder_.clear();
    for (std::size_t layer = 0; layer < term.size(); ++layer) {
      const bool earlier = lead && layer < lead->layer;
      if (!keys_rows(term[layer])) {
        if (earlier && term[layer] == Role::inside && !covering_[layer].sources.empty()) return false;
      } else if (earlier) {
        if (!add_others_than_sources(layer)) return false;
      } else if (lead && layer == lead->layer) {
        builder_.add(lead->key);
      } else {
        for (const FeatureIndex key : covering_[layer].all) builder_.add(key);
      }
      builder_.end_layer();
    }
    return true;
  }

  // The pairings, masks included, of two or more features that hold the cell, none of them as a source path.
  template <class Visit>
  void for_touching_keys(const Visit& visit) {
    const Term term = find_covering(selection_.boundary == Boundary::none ? Boundary::none : Boundary::all);
    std::size_t layers = 0;
    builder_.clear();
    for (std::size_t layer = 0; layer < term.size(); ++layer) {
      if (term[layer] <= Role::inside && !add_others_than_sources(layer)) return;
      layers += builder_.end_layer() > 0;
    }
    if (layers > 1) builder_.for_each_pairing(visit);
  }

  Key without_masks(Key key) {
    unmasked_.clear();
    for (std::size_t layer = 0; layer < covering_.size(); ++layer, key = key.subspan(1 + key[0])) {
      if (covering_[layer].keyed) {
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
  SelectedElements& selected_;
  std::vector<CoveringFeatures> covering_;
  Array<SourcePath> sources_;
  Array<FaceId> faces_;        // around the cell, in the order that Boundary::one prefers them
  std::pair<u32, u32> fan_{};  // the half-edges around a vertex
  Array<Spoke> spokes_;
  KeyBuilder builder_;
  Array<u32> unmasked_;
};

}  // namespace

void find_lines_and_points(const Subdivision& map, const Rule& rule, const Selection& selection,
                           Workers& workers, std::vector<SelectedElements>& selected) {
  const Dcel& dcel = map.dcel;
  const bool touches = selection.keep_lower_dimensions;
  if (touches || std::ranges::any_of(dcel.noded.paths.info,
                                     [](const PathInfo& path) { return path.kind == PathKind::line; })) {
    gather_selected(1, dcel.half_edges.size(), workers, selected,
                    [&](u32 begin, u32 end, SelectedElements& found) {
                      CellFinder finder(map, rule, selection, found);
                      for (u32 edge = begin; edge < end; ++edge) finder.visit_edge(HalfEdgeId{edge});
                    });
  }
  if (touches || !dcel.point_paths.empty()) {
    gather_selected(
        0, dcel.noded_vertex.size(), workers, selected, [&](u32 begin, u32 end, SelectedElements& found) {
          CellFinder finder(map, rule, selection, found);
          dcel.for_vertices(begin, end, [&](VertexId vertex, std::span<const Dcel::PointPath> points) {
            if (touches || !points.empty()) finder.visit_vertex(vertex, points);
          });
        });
  }
}

}  // namespace overlace::detail
