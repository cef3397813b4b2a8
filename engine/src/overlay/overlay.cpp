// The public Overlay.
#include "selection/select.hpp"

namespace overlace {
namespace detail {

Rows select_rows(const std::shared_ptr<const Subdivision>& map, const Rule& rule, const Selection& selection,
                 const Control& control) {
  if (!(selection.min_area >= 0 && selection.min_width >= 0))
    throw std::invalid_argument("min_area and min_width must not be negative");
  Workers workers(control);
  FaceReading reading;
  if (selection.gaps) reading.gaps = find_gaps(*map);
  if (selection.min_area > 0 || selection.min_width > 0)
    merge_slivers(*map, rule, selection, workers, reading);
  std::vector<SelectedElements> selected;
  find_areas(*map, rule, selection.overlaps != Overlaps::pairs, reading, workers, selected);
  if (selection.gaps) find_regions(*map, reading.gaps, workers, selected);
  find_lines_and_points(*map, rule, selection, workers, selected);
  auto rows = std::make_shared<RowSet>(
      make_rows(map, std::move(selected), selection.overlaps == Overlaps::stack, workers));
  rows->merged_pieces = reading.merged_pieces;
  rows->merged_area = reading.merged_area;
  rows->merged_away = std::move(reading.merged_away);
  return Access::rows(std::move(rows));
}

namespace {

std::vector<std::vector<HalfEdgeId>> cycles_of(const Dcel& dcel, FaceId face, std::size_t most) {
  std::vector<std::vector<HalfEdgeId>> cycles;
  for (const HalfEdgeId edge : dcel.borders[face]) {
    if (cycles.empty() || dcel.next(cycles.back().back()) != edge) {
      if (cycles.size() == most) break;
      cycles.emplace_back();
    }
    cycles.back().push_back(edge);
  }
  return cycles;
}

}  // namespace
}  // namespace detail

Overlay::Overlay(std::span<const Layer> layers, const OverlayOptions& options)
    : map_(std::make_shared<detail::Subdivision>(detail::subdivide(layers, options))) {}

Rows Overlay::select(const Selection& selection, const Control& control) const {
  return detail::select_rows(map_, detail::Rule(selection.operation, map_->layers.size()), selection,
                             control);
}

Rows Overlay::dissolve(std::size_t layer, const Control& control) const {
  if (layer >= map_->layers.size()) throw std::invalid_argument("the overlay has no such layer");
  return detail::select_rows(map_, detail::Rule(layer, map_->layers.size()), {}, control);
}

Rows Overlay::polygonize(const Control& control) const {
  return detail::found_rows(map_, control,
                            [&](detail::Workers& workers, std::vector<detail::SelectedElements>& selected) {
                              detail::Array<std::uint32_t, FaceId> regions(face_count());
                              for (std::uint32_t face = 0; face < regions.size(); ++face)
                                regions[FaceId{face}] = face;
                              regions[FaceId::outer] = detail::no<>;
                              detail::find_regions(*map_, regions, workers, selected);
                            });
}

Rows Overlay::crossings(const Control& control) const {
  return detail::found_rows(map_, control,
                            [&](detail::Workers& workers, std::vector<detail::SelectedElements>& selected) {
                              detail::find_crossings(*map_, false, workers, selected);
                            });
}

Rows Overlay::crossing_pairs(const Control& control) const {
  return detail::found_rows(map_, control,
                            [&](detail::Workers& workers, std::vector<detail::SelectedElements>& selected) {
                              detail::find_crossings(*map_, true, workers, selected);
                            });
}

std::span<const Remark> Overlay::remarks() const { return map_->remarks; }
double Overlay::resolution() const { return map_->grid.step(); }

std::size_t Overlay::face_count() const { return map_->dcel.face_count(); }
std::size_t Overlay::vertex_count() const { return map_->dcel.noded_vertex.size(); }
std::size_t Overlay::half_edge_count() const { return map_->dcel.half_edges.size(); }

std::vector<FeatureIndex> Overlay::label(FaceId face, std::size_t layer) const {
  const detail::Cover& cover = map_->covers.at(layer);
  std::vector<FeatureIndex> features;
  cover.sets.for_each(cover.of_face[face], [&](FeatureIndex feature) { features.push_back(feature); });
  return features;
}

std::vector<HalfEdgeId> Overlay::outer_boundary(FaceId face) const {
  if (face == FaceId::outer) return {};
  return std::move(detail::cycles_of(map_->dcel, face, 1)[0]);
}

std::vector<std::vector<HalfEdgeId>> Overlay::holes(FaceId face) const {
  auto cycles = detail::cycles_of(map_->dcel, face, half_edge_count());
  if (face != FaceId::outer) cycles.erase(cycles.begin());
  return cycles;
}

FaceId Overlay::face(HalfEdgeId edge) const { return map_->dcel.faces[edge]; }
HalfEdgeId Overlay::twin(HalfEdgeId edge) const { return map_->dcel.twin(edge); }
HalfEdgeId Overlay::next(HalfEdgeId edge) const { return map_->dcel.next(edge); }
VertexId Overlay::origin(HalfEdgeId edge) const { return map_->dcel.origin(edge); }

std::vector<Point> Overlay::points(HalfEdgeId edge) const {
  const detail::Chain chain = map_->dcel.half_edges[edge].chain;
  std::vector<Point> points{map_->dcel.noded.at(chain.first)};
  for (std::uint32_t offset = chain.first; offset != chain.last;)
    points.push_back(map_->dcel.noded.at(offset += chain.step()));
  return points;
}

Point Overlay::position(VertexId vertex) const { return map_->dcel.position(vertex); }

std::vector<HalfEdgeId> Overlay::edges_around(VertexId vertex) const {
  std::vector<HalfEdgeId> edges;
  for (std::uint32_t edge = map_->dcel.fan_begin(vertex); edge < map_->dcel.fan_end(vertex); ++edge)
    edges.push_back(HalfEdgeId{edge});
  return edges;
}

}  // namespace overlace
