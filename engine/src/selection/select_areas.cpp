// A half-edge borders a row exactly where the row holds its face and not the face across it. Only such
// rows are enumerated, so the cost is that of the output.
#include "kernel/union_find.hpp"
#include "selection/select.hpp"

namespace overlace::detail {
namespace {

class AreaFinder {
 public:
  AreaFinder(const Subdivision& map, const Rule& rule, bool flat, const FaceReading& reading,
             SelectedElements& selected)
      : map_(map), rule_(rule), flat_(flat), reading_(reading), selected_(selected) {}

  void visit(HalfEdgeId edge) {
    edge_ = edge;
    left_ = map_.dcel.faces[edge];
    right_ = map_.dcel.faces[map_.dcel.twin(edge)];
    if (!reading_.stand_ins.empty()) {
      left_ = reading_.stand_ins[left_];
      right_ = reading_.stand_ins[right_];
    }
    if (left_ == right_) return;
    term_ = term_of(map_, rule_, left_);
    if (term_.empty()) return;
    if (term_of(map_, rule_, right_).data() != term_.data()) return add_all_rows();
    bool one_row = true, same = true;
    for (std::size_t layer = 0; layer < term_.size(); ++layer) {
      if (!keys_rows(term_[layer])) continue;
      const SetId left = map_.covers[layer].of_face[left_], right = map_.covers[layer].of_face[right_];
      one_row &= !FeatureSets::is_branch(left) & !FeatureSets::is_branch(right);
      same &= left == right;
    }
    if (same) return;
    if (one_row || (flat_ && labels_differ())) return add_all_rows();
    if (!flat_) add_ending_rows();
  }

 private:
  void add_all_rows() {
    add_covering(map_, term_, left_, builder_);
    if (flat_) return selected_.add(builder_.flat(), number(edge_));
    builder_.for_each_pairing([&](Key key) { selected_.add(key, number(edge_)); });
  }

  // Fills `lost_` with the layer's features that cover the left face and not the right.
  void find_lost(std::size_t layer) {
    const Cover& cover = map_.covers[layer];
    const SetId left = cover.of_face[left_], right = cover.of_face[right_];
    lost_.clear();
    if (left == right) return;
    if (!reading_.stand_ins.empty() || map_.has_folds || !FeatureSets::is_branch(left)) {
      cover.sets.for_each(left, [&](FeatureIndex feature) {
        if (!cover.sets.contains(right, feature)) lost_.push_back(feature);
      });
      return;
    }
    // Only a feature whose border this is can end here, and there may be far fewer of those.
    for (const DirectedUse side : map_.dcel.uses_on[edge_]) {
      const PathInfo& path = map_.dcel.info(side);
      if (path.layer == layer && cover.sets.contains(left, path.key) && !cover.sets.contains(right, path.key))
        lost_.push_back(path.key);
    }
    sort_unique(lost_);
  }

  bool labels_differ() {
    for (std::size_t layer = 0; layer < term_.size(); ++layer) {
      if (!keys_rows(term_[layer])) continue;
      const Cover& cover = map_.covers[layer];
      if (cover.sets.size(cover.of_face[left_]) != cover.sets.size(cover.of_face[right_])) return true;
      find_lost(layer);
      if (!lost_.empty()) return true;
    }
    return false;
  }

  // Sorts the rows that end here by the first layer whose feature, or whose NULL, ends.
  void add_ending_rows() {
    for (std::size_t ending = 0; ending < term_.size(); ++ending) {
      if (!keys_rows(term_[ending])) continue;
      const Cover& cover = map_.covers[ending];
      const std::size_t covering = cover.sets.size(cover.of_face[left_]);
      find_lost(ending);
      if (covering ? lost_.empty() : cover.of_face[right_] == SetId::empty) continue;
      builder_.clear();
      for (std::size_t layer = 0; layer < term_.size(); ++layer) {
        const Cover& other = map_.covers[layer];
        if (layer == ending) {
          for (const FeatureIndex feature : lost_) builder_.add(feature);
        } else if (keys_rows(term_[layer])) {
          other.sets.for_each(other.of_face[left_], [&](FeatureIndex feature) {
            if (layer > ending || other.sets.contains(other.of_face[right_], feature)) builder_.add(feature);
          });
        }
        builder_.end_layer();
      }
      builder_.for_each_pairing([&](Key key) { selected_.add(key, number(edge_)); });
      if (lost_.size() == covering) return;
    }
  }

  const Subdivision& map_;
  const Rule& rule_;
  bool flat_;
  const FaceReading& reading_;
  SelectedElements& selected_;
  HalfEdgeId edge_{};
  FaceId left_{}, right_{};
  Term term_;
  KeyBuilder builder_;
  Array<FeatureIndex> lost_;
};

}  // namespace

void find_areas(const Subdivision& map, const Rule& rule, bool flat, const FaceReading& reading,
                Workers& workers, std::vector<SelectedElements>& selected) {
  gather_selected(2, map.dcel.half_edges.size(), workers, selected,
                  [&](u32 begin, u32 end, SelectedElements& found) {
                    AreaFinder finder(map, rule, flat, reading, found);
                    for (u32 edge = begin; edge < end; ++edge) finder.visit(HalfEdgeId{edge});
                  });
}

void find_regions(const Subdivision& map, const Array<u32, FaceId>& regions, Workers& workers,
                  std::vector<SelectedElements>& selected) {
  const Dcel& dcel = map.dcel;
  gather_selected(2, dcel.half_edges.size(), workers, selected,
                  [&](u32 begin, u32 end, SelectedElements& found) {
                    KeyBuilder builder;
                    add_covering(map, {}, FaceId::outer, builder);
                    for (u32 i = begin; i < end; ++i) {
                      const HalfEdgeId edge{i};
                      const u32 region = regions[dcel.faces[edge]];
                      if (region != no<> && region != regions[dcel.faces[dcel.twin(edge)]])
                        found.add(builder.flat(region), i);
                    }
                  });
}

Array<u32, FaceId> find_gaps(const Subdivision& map, u32 outer) {
  const Dcel& dcel = map.dcel;
  const auto bare = [&](FaceId face) {
    return std::all_of(map.covers.begin(), map.covers.end(),
                       [&](const Cover& cover) { return cover.of_face[face] == SetId::empty; });
  };
  // Lines divide faces, but neither enclose nor divide a void.
  UnionFind voids(dcel.face_count());
  for (u32 i = 0; i < dcel.half_edges.size(); ++i) {
    const FaceId left = dcel.faces[HalfEdgeId{i}], right = dcel.faces[dcel.twin(HalfEdgeId{i})];
    if (left < right && bare(left) && bare(right)) voids.unite(number(left), number(right));
  }
  Array<u32, FaceId> gaps(dcel.face_count());
  for (u32 face = 0; face < gaps.size(); ++face)
    gaps[FaceId{face}] = !bare(FaceId{face})                         ? no<>
                         : voids.find(face) == number(FaceId::outer) ? outer
                                                                     : voids.find(face);
  return gaps;
}

}  // namespace overlace::detail
