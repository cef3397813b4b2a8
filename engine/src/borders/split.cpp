// A piece of a polygon is a set of its faces that hang together across edges without a blade. A blade that
// ends inside has one piece on both sides, and so borders none. All features are cut in one subdivision,
// so their pieces fit, but they do not cut each other.
#include "kernel/union_find.hpp"
#include "overlace/borders.hpp"
#include "selection/select.hpp"

namespace overlace {
namespace detail {
namespace {

bool carries_blade(const Dcel& dcel, HalfEdgeId edge) {
  return std::ranges::any_of(dcel.uses_on[edge],
                             [&](DirectedUse side) { return dcel.info(side).layer == 1; });
}

// A cell is one feature's share of one face.
class PolygonPieces {
 public:
  PolygonPieces(const Subdivision& map, Workers& workers) : dcel_(map.dcel) {
    const Cover& cover = map.covers[0];
    std::size_t cells = 0;
    for (const SetId set : cover.of_face) cells += cover.sets.size(set);
    check_id_range(cells, "faces in features");
    features_ = Lists<FeatureIndex, FaceId>(dcel_.face_count(), [&](const auto& add) {
      for (u32 face = 0; face < dcel_.face_count(); ++face)
        cover.sets.for_each(cover.of_face[FaceId{face}], [&](FeatureIndex f) { add(FaceId{face}, f); });
    });
    UnionFind joined(cells);
    for (u32 i = 0; i < dcel_.half_edges.size(); ++i) {
      if (i % (1 << 16) == 0) workers.poll();
      const HalfEdgeId edge{i};
      if (dcel_.twin(edge) < edge || carries_blade(dcel_, edge)) continue;
      for_cells_beside(edge, [&](u32 left, u32 right) {
        if (right != no<>) joined.unite(left, right);
      });
    }
    piece_of_.resize(cells);
    for (u32 cell = 0; cell < cells; ++cell) piece_of_[cell] = joined.find(cell);
  }

  void add_borders(HalfEdgeId edge, SelectedElements& found) const {
    for_cells_beside(edge, [&](u32 left, u32 right) {
      const u32 key[] = {1, features_.items[left], 0, piece_of_[left]};
      if (right == no<> || piece_of_[left] != piece_of_[right]) found.add(key, number(edge));
    });
  }

 private:
  // Calls visit(left, right) for each cell on the left, with the same feature's on the right or no<>.
  template <class Visit>
  void for_cells_beside(HalfEdgeId edge, const Visit& visit) const {
    const u32 face = number(dcel_.faces[edge]), across = number(dcel_.faces[dcel_.twin(edge)]);
    const auto& [starts, features] = features_;
    u32 right = starts[across];
    for (u32 left = starts[face]; left < starts[face + 1]; ++left) {
      while (right < starts[across + 1] && features[right] < features[left]) ++right;
      visit(left, right < starts[across + 1] && features[right] == features[left] ? right : no<>);
    }
  }

  const Dcel& dcel_;
  Lists<FeatureIndex, FaceId> features_;  // its items are the cells
  Array<u32> piece_of_;
};

// Whether a line that goes from one edge on to another is cut between them.
bool is_cut_between(const Dcel& dcel, HalfEdgeId in, HalfEdgeId out) {
  const VertexId vertex = dcel.origin(out);
  bool cut = carries_blade(dcel, in) != carries_blade(dcel, out);
  for (u32 i = dcel.fan_begin(vertex); i < dcel.fan_end(vertex); ++i)
    if (const HalfEdgeId edge{i}; edge != out && edge != dcel.twin(in)) cut |= carries_blade(dcel, edge);
  dcel.for_vertices(number(vertex), number(vertex) + 1,
                    [&](VertexId, std::span<const Dcel::PointPath> points) {
                      for (const Dcel::PointPath& point : points)
                        cut |= dcel.noded.paths.info[point.path].layer == 1;
                    });
  return cut;
}

void add_line_pieces(const Dcel& dcel, u32 path, SelectedElements& found) {
  const PathInfo& info = dcel.noded.paths.info[path];
  if (info.kind != PathKind::line) return;
  for (u32 use = dcel.use_starts[path], first = use; use < dcel.use_starts[path + 1]; ++use) {
    if (use > first && is_cut_between(dcel, dcel.uses[use - 1].along, dcel.uses[use].along)) first = use;
    // Counting down from the top keeps these numbers apart from those of polygons' pieces.
    const u32 key[] = {1, info.key, 0, ~first};
    found.add(key, use);
  }
}

// It has no edge, and stays whole. Its key is longer than any other piece's.
void add_vertical_line(const Noded& noded, u32 path, SelectedElements& found) {
  const u32 key[] = {1, noded.paths.info[path].key, 0, path, 0};
  if (noded.is_vertical(path)) found.add(key, path);
}

// A feature's pieces of polygons come first, by their smallest points, and then those of lines as they run.
void order_pieces(RowSet& set, Workers& workers) {
  const Dcel& dcel = set.map->dcel;
  struct Place {
    FeatureIndex feature;
    int rank;
    Segment corner;
    u32 item;
    auto operator<=>(const Place&) const = default;
  };
  Array<Place> places(set.keys.size());
  workers.for_each(places.size(), 2048, [&](std::size_t i) {
    const auto shape = static_cast<u32>(i);
    int dimension = 2;
    while (set.items(shape, dimension).empty()) --dimension;
    const std::span<const u32> items = set.items(shape, dimension);
    Segment corner{};
    if (dimension == 2) {
      const auto corner_of = [&](u32 edge) {
        return Segment{dcel.lowest(HalfEdgeId{edge}),
                       dcel.noded.at(dcel.half_edges[HalfEdgeId{edge}].chain.second())};
      };
      corner = corner_of(std::ranges::min(items, {}, corner_of));
    }
    places[i] = {set.keys[shape][1], -dimension, corner, items[0]};
  });
  workers.sort(set.rows, [&](RowSet::Row a, RowSet::Row b) { return places[a.shape] < places[b.shape]; });
}

}  // namespace
}  // namespace detail

Rows split(const Overlay& overlay, const Control& control) {
  using namespace detail;
  const std::shared_ptr<const Subdivision>& map = Access::shared_subdivision(overlay);
  if (map->layers.size() != 2) throw std::invalid_argument("splitting takes an overlay of two layers");
  const Dcel& dcel = map->dcel;
  Workers workers(control);
  std::vector<SelectedElements> selected;
  const PolygonPieces pieces(*map, workers);
  gather_selected(2, dcel.half_edges.size(), workers, selected,
                  [&](u32 begin, u32 end, SelectedElements& found) {
                    for (u32 edge = begin; edge < end; ++edge) pieces.add_borders(HalfEdgeId{edge}, found);
                  });
  gather_selected(1, dcel.noded.paths.first_of(1), workers, selected,
                  [&](u32 begin, u32 end, SelectedElements& found) {
                    for (u32 path = begin; path < end; ++path) add_line_pieces(dcel, path, found);
                  });
  gather_selected(0, dcel.noded.paths.first_of(1), workers, selected,
                  [&](u32 begin, u32 end, SelectedElements& found) {
                    for (u32 path = begin; path < end; ++path) add_vertical_line(dcel.noded, path, found);
                  });
  const auto rows = std::make_shared<RowSet>(make_rows(map, std::move(selected), false, workers));
  order_pieces(*rows, workers);
  return Access::rows(rows);
}

}  // namespace overlace
