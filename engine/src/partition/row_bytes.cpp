// Estimates whether the rows of a map fit in memory, and whether dividing it would help.
#include "overlace/internal/partition.hpp"
#include "selection/select.hpp"

namespace overlace::detail {
namespace {

// As measured on piles of discs, boxes, lines and points.
constexpr double bytes_per_row = 120, bytes_per_edge_of_row = 20, bytes_per_stacked_row = 24,
                 bytes_per_listed_feature = 16;

class RowCounter {
 public:
  RowCounter(const Subdivision& map, const Selection& selection)
      : map_(map),
        dcel_(map.dcel),
        rule_(selection.operation, map.layers.size()),
        overlaps_(selection.overlaps) {
    for (std::size_t layer = 0; layer < map.layers.size(); ++layer)
      if (rule_.keys_rows_by(layer)) keyed_.push_back(layer);
    sources_.resize(map.layers.size());
  }

  double bytes() { return of_faces() + of_lines() + of_points(); }

 private:
  double depth(std::size_t layer, FaceId face) const {
    return static_cast<double>(map_.covers[layer].sets.size(map_.covers[layer].of_face[face]));
  }

  // An upper bound on the rows at a place, from the features that cover both faces and the lines or points
  // in sources_.
  struct Pile {
    double combinations = 1, spare_features = 0;
  };
  Pile pile(FaceId face, FaceId other) const {
    Pile found;
    for (const std::size_t layer : keyed_) {
      const double features =
          std::max(1.0, std::min(depth(layer, face), depth(layer, other)) + sources_[layer]);
      found.combinations *= features;
      found.spare_features += features - 1;
    }
    return found;
  }
  double of_flat_row(const Pile& here) const {
    return here.spare_features * bytes_per_listed_feature +
           (overlaps_ == Overlaps::stack ? (here.combinations - 1) * bytes_per_stacked_row : 0);
  }

  double of_faces() const {
    double bytes = 0, most_rows = 0;
    for (u32 i = 0; i < dcel_.face_count(); ++i) {
      const FaceId face{i};
      const Pile here = pile(face, face);
      if (here.combinations == 1 || term_of(map_, rule_, face).empty()) continue;
      if (overlaps_ != Overlaps::flat) most_rows = std::max(most_rows, here.combinations);
      if (overlaps_ != Overlaps::pairs) {
        bytes += of_flat_row(here);
        continue;
      }
      // An edge borders the rows that do not go on across it.
      for (const HalfEdgeId edge : dcel_.borders[face])
        bytes += (here.combinations - pile(face, dcel_.faces[dcel_.twin(edge)]).combinations) *
                 bytes_per_edge_of_row;
    }
    return bytes + most_rows * bytes_per_row;
  }

  // The rows that the lines or points in sources_ give. It then clears sources_.
  double of_place(FaceId face, bool starts_rows) {
    const Pile here = pile(face, face);
    std::ranges::fill(sources_, 0);
    if (overlaps_ != Overlaps::pairs) return of_flat_row(here);
    return (here.combinations - 1) * (starts_rows ? bytes_per_row : bytes_per_edge_of_row);
  }

  double of_lines() {
    const auto is_line = [](const PathInfo& path) { return path.kind == PathKind::line; };
    if (std::ranges::none_of(dcel_.noded.paths.info, is_line)) return 0;
    double bytes = 0;
    for (u32 i = 0; i < dcel_.half_edges.size(); ++i) {
      const HalfEdgeId edge{i};
      if (dcel_.twin(edge) < edge) continue;
      bool has_line = false, has_start = false;
      for (const DirectedUse side : dcel_.uses_on[edge]) {
        if (!is_line(dcel_.info(side))) continue;
        has_line = true;
        has_start |= dcel_.use_starts[dcel_.uses[side.use()].path] == side.use();
        ++sources_[dcel_.info(side).layer];
      }
      if (has_line) bytes += of_place(dcel_.faces[edge], has_start);
    }
    return bytes;
  }

  double of_points() {
    double bytes = 0;
    for (const auto* point = dcel_.point_paths.begin(); point != dcel_.point_paths.end();) {
      const VertexId vertex = point->vertex;
      for (; point != dcel_.point_paths.end() && point->vertex == vertex; ++point)
        ++sources_[dcel_.noded.paths.info[point->path].layer];
      const bool alone = dcel_.fan_begin(vertex) == dcel_.fan_end(vertex);
      bytes +=
          of_place(alone ? dcel_.lone_faces[vertex] : dcel_.faces[HalfEdgeId{dcel_.fan_begin(vertex)}], true);
    }
    return bytes;
  }

  const Subdivision& map_;
  const Dcel& dcel_;
  Rule rule_;
  Overlaps overlaps_;
  std::vector<std::size_t> keyed_;
  std::vector<double> sources_;  // by layer: the lines or points in the place under study
};

bool paths_span_the_map(const Subdivision& map) {
  const Noded& noded = map.dcel.noded;
  const auto size_of = [](const Box& box) { return std::max(box.max.x - box.min.x, box.max.y - box.min.y); };
  Box all;
  double least_mean = std::numeric_limits<double>::infinity();
  for (std::size_t layer = 0; layer < map.layers.size(); ++layer) {
    const u32 first = noded.paths.first_of(layer), end = noded.paths.first_of(layer + 1);
    double sum = 0;
    for (u32 path = first; path < end; ++path) {
      Box box;
      for (u32 offset = noded.paths.starts[path]; offset < noded.paths.starts[path + 1]; ++offset)
        box.add(noded.at(offset));
      sum += size_of(box);
      all.add(box);
    }
    if (end > first) least_mean = std::min(least_mean, sum / (end - first));
  }
  return least_mean >= size_of(all) / 4;
}

}  // namespace

double row_bytes(const Overlay& overlay, const Selection& selection) {
  return RowCounter(Access::subdivision(overlay), selection).bytes();
}
double row_bytes(const Partition& partition, const Selection& selection) {
  return RowCounter(*partition.map_, selection).bytes();
}

bool is_one_pile(const Overlay& overlay) { return paths_span_the_map(Access::subdivision(overlay)); }
bool is_one_pile(const Partition& partition) { return paths_span_the_map(*partition.map_); }

}  // namespace overlace::detail
