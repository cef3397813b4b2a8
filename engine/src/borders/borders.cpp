// A feature's border is the half-edges that have it on their left and not on their right. Two features are
// neighbours along an edge whose one half is in the border of each.
#include "overlace/borders.hpp"

#include "selection/select.hpp"

namespace overlace {
namespace detail {
namespace {

class NeighbourFinder {
 public:
  NeighbourFinder(const Subdivision& map, SelectedElements& found)
      : map_(map), dcel_(map.dcel), found_(found) {}

  void visit_edge(HalfEdgeId edge, bool inner_only) {
    left_.clear();
    right_.clear();
    add_bordered_by(edge, left_);
    add_bordered_by(dcel_.twin(edge), right_);
    for (const FeatureIndex feature : left_) {
      const u32 outer[] = {1, feature, 0};
      if (right_.empty() && !inner_only) found_.add(outer, number(edge) | touch_bit);
      for (const FeatureIndex other : right_)
        if (const u32 pair[] = {1, feature, 1, other}; feature < other)
          found_.add(pair, number(edge) | touch_bit);
    }
  }

  // `neighbours` is sorted.
  void visit_vertex(VertexId vertex, const Array<std::uint64_t>& neighbours) {
    const u32 begin = dcel_.fan_begin(vertex), end = dcel_.fan_end(vertex);
    if (end - begin < 4) return;
    left_.clear();
    for (u32 edge = begin; edge < end; ++edge) add_bordered_by(HalfEdgeId{edge}, left_);
    for (const FeatureIndex* a = left_.begin(); a != left_.end(); ++a) {
      for (const FeatureIndex* b = a + 1; b != left_.end(); ++b) {
        if (std::binary_search(neighbours.begin(), neighbours.end(), pair_code(*a, *b))) continue;
        bool overlap = false;
        for (u32 edge = begin; edge < end && !overlap; ++edge)
          overlap = map_.is_left_of(HalfEdgeId{edge}, 0, *a) && map_.is_left_of(HalfEdgeId{edge}, 0, *b);
        if (const u32 pair[] = {1, *a, 1, *b}; !overlap) found_.add(pair, number(vertex) | touch_bit);
      }
    }
  }

  static std::uint64_t pair_code(FeatureIndex a, FeatureIndex b) { return std::uint64_t{a} << 32 | b; }

 private:
  void add_bordered_by(HalfEdgeId edge, Array<FeatureIndex>& features) const {
    for (const DirectedUse side : dcel_.uses_on[edge]) {
      const FeatureIndex feature = dcel_.info(side).key;
      if (map_.is_border_of(edge, 0, feature)) features.push_back(feature);
    }
    sort_unique(features);
  }

  const Subdivision& map_;
  const Dcel& dcel_;
  SelectedElements& found_;
  Array<FeatureIndex> left_, right_;
};

void find_corners(const Subdivision& map, Workers& workers, std::vector<SelectedElements>& selected) {
  Array<std::uint64_t> neighbours;
  for (const SelectedElements& block : selected) {
    for (u32 id = 0; id < block.keys.size(); ++id)
      if (const Key key = block.keys[id]; key[2])
        neighbours.push_back(NeighbourFinder::pair_code(key[1], key[3]));
  }
  workers.sort(neighbours, std::less<>());
  gather_selected(0, map.dcel.noded_vertex.size(), workers, selected,
                  [&](u32 begin, u32 end, SelectedElements& found) {
                    NeighbourFinder finder(map, found);
                    for (u32 vertex = begin; vertex < end; ++vertex)
                      finder.visit_vertex(VertexId{vertex}, neighbours);
                  });
}

}  // namespace
}  // namespace detail

Rows borders(const Overlay& overlay, const BorderOptions& options) {
  using namespace detail;
  const std::shared_ptr<const Subdivision>& map = Access::shared_subdivision(overlay);
  if (map->layers.size() != 1) throw std::invalid_argument("borders are those of an overlay of one layer");
  return found_rows(map, options.control, [&](Workers& workers, std::vector<SelectedElements>& selected) {
    gather_selected(1, map->dcel.half_edges.size(), workers, selected,
                    [&](u32 begin, u32 end, SelectedElements& found) {
                      NeighbourFinder finder(*map, found);
                      for (u32 edge = begin; edge < end; ++edge)
                        finder.visit_edge(HalfEdgeId{edge}, options.inner_only);
                    });
    if (options.corners) find_corners(*map, workers, selected);
  });
}

}  // namespace overlace
