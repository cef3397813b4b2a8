// Inputs that leave one CRS together, so that the borders between them stay shared too.
#pragma once
#include "crs/proj_system.hpp"
#include "layers/input/raw_layer.hpp"

namespace overlace::driver {

class ReprojectionGroup {
 public:
  explicit ReprojectionGroup(const Crs& crs) : chart_(*definition_of(crs)) {}

  // Found once, holding a few chunks of `points` at a time. Only the junctions are kept.
  const JunctionFinder& find_junctions(std::size_t points, detail::Workers& workers);
  // Adds the vertices that may lie on an edge: the layer's, and their twins across the map's seam.
  void add_vertices(const Layer& layer, std::vector<Point>& vertices) const;

  std::vector<std::shared_ptr<RawLayer>> layers;

 private:
  void add_twins(const Layer& layer, std::vector<Point>& twins) const;

  Chart chart_;
  std::mutex finding_;
  std::optional<JunctionFinder> junctions_;
};

}  // namespace overlace::driver
