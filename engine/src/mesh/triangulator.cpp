#include "mesh/triangulator.hpp"

#include <map>

#include "mesh/site_graph.hpp"

namespace overlace::detail {
namespace {

// Moves a piece of a mesh to the end of the whole. The piece keeps its capacity, for reuse.
void move_onto(Mesh& whole, Mesh& part) {
  const std::size_t first = whole.points.size();
  if (first + part.points.size() > std::numeric_limits<std::uint32_t>::max())
    throw std::length_error("a mesh holds fewer than 2^32 points");
  for (Triangle& triangle : part.triangles)
    for (std::uint32_t& corner : triangle) corner += static_cast<std::uint32_t>(first);
  const auto move = [&](auto member) {
    (whole.*member).insert((whole.*member).end(), (part.*member).begin(), (part.*member).end());
    (part.*member).clear();
  };
  move(&Mesh::points), move(&Mesh::z), move(&Mesh::m);
  move(&Mesh::triangles), move(&Mesh::labels), move(&Mesh::remarks);
}

}  // namespace

bool Triangulator::add_feature(const Layer& layer, FeatureIndex feature, std::uint32_t label) {
  if (method_ == Triangulation::monotone && layer.path_count(feature) == 1) {
    if (const Path ring = layer.path(feature, 0); ring.kind == PathKind::shell && star_.run(ring, mesh_)) {
      mesh_.labels.resize(mesh_.triangles.size(), label);
      return true;
    }
  }
  sweep_.clear();
  z_.clear();
  m_.clear();
  for (std::size_t i = 0; i < layer.path_count(feature); ++i) {
    const Path path = layer.path(feature, i);
    if (path.kind < PathKind::shell) continue;
    sweep_.add_ring(path.points, path.kind);
    z_.insert(z_.end(), path.z.begin(), path.z.end());
    m_.insert(m_.end(), path.m.begin(), path.m.end());
  }
  if (!add_swept(label)) return false;
  if (!z_.empty())
    for (const std::uint32_t source : sweep_.sources()) mesh_.z.push_back(z_[source]);
  if (!m_.empty())
    for (const std::uint32_t source : sweep_.sources()) mesh_.m.push_back(m_[source]);
  return true;
}

bool Triangulator::add_face(std::span<const Ring> cycles, std::uint32_t label) {
  sweep_.clear();
  for (const Ring& cycle : cycles) sweep_.add_cycle(cycle);
  return add_swept(label);
}

bool Triangulator::add_swept(std::uint32_t label) {
  const auto first_point = static_cast<std::uint32_t>(mesh_.points.size());
  const bool delaunay = method_ == Triangulation::delaunay;
  if (!sweep_.run(mesh_, delaunay ? &border_ : nullptr)) return false;
  if (delaunay) {
    mesh_.triangles.resize(mesh_.labels.size());
    add_delaunay_triangles(first_point);
  }
  mesh_.labels.resize(mesh_.triangles.size(), label);
  return true;
}

// Starts afresh from the vertices and the border that the sweep has checked: flipping the sweep's
// long, thin triangles instead can take quadratic time.
void Triangulator::add_delaunay_triangles(std::uint32_t first_point) {
  Array<Site> sites(mesh_.points.size() - first_point);
  for (std::uint32_t i = 0; i < sites.size(); ++i) sites[i] = {mesh_.points[first_point + i], i};
  for (Link& edge : border_) edge = {edge[0] - first_point, edge[1] - first_point};
  SiteGraph graph = delaunay_graph(std::move(sites), workers_);
  if (!constrain(graph, border_, workers_)) throw std::logic_error("a checked border crosses itself");

  // The interior is what can be reached from the border's left. From here on, the mark `outside`
  // means that a triangle has been visited.
  Array<SiteGraph::Arc> pending;
  for (SiteGraph::Arc arc = 0; arc < graph.arc_count(); ++arc)
    if (graph.marks[arc] & SiteGraph::fixed) pending.push_back(arc);
  while (!pending.empty()) {
    SiteGraph::Arc arc = pending.back();
    pending.pop_back();
    if (!graph.has_triangle(arc)) continue;
    const auto [a, b, c] = graph.triangle_ids(arc);
    mesh_.triangles.push_back({first_point + a, first_point + b, first_point + c});
    for (int side = 0; side < 3; ++side, arc = graph.next(arc)) {
      if (!(graph.marks[arc] & SiteGraph::fixed)) pending.push_back(SiteGraph::reverse(arc));
      graph.marks[arc] |= SiteGraph::outside;
    }
  }
}

// Blocks are claimed in order and joined as soon as those before them are, so that few wait in memory.
Mesh triangulate_each(const MeshWork& work, Triangulation method, const Control& control) {
  Workers workers(control);
  Mesh whole;
  reserve_large(whole.points, work.vertices);
  reserve_large(whole.triangles, work.triangles);
  reserve_large(whole.labels, work.triangles);
  const std::size_t blocks = block_count(work.items, work.grain);
  std::map<std::size_t, Mesh> waiting;
  std::atomic<std::size_t> claimed = 0, joined = 0;
  std::mutex joining;

  const auto run = [&](std::size_t) {
    Mesh part;
    Triangulator triangulator(method, workers, part);
    for (std::size_t block; (block = claimed++) < blocks;) {
      for (std::size_t item = block * work.grain; item < std::min(work.items, (block + 1) * work.grain);
           ++item)
        work.add(triangulator, static_cast<std::uint32_t>(item));
      {
        const std::lock_guard lock(joining);
        if (block == joined) {
          move_onto(whole, part);
          while (auto next = waiting.extract(++joined)) move_onto(whole, next.mapped());
        } else {
          waiting.emplace(block, std::exchange(part, {}));
        }
      }
      workers.report_progress(static_cast<double>(joined) / static_cast<double>(blocks));
    }
  };
  workers.for_each(blocks > 1 ? workers.count() : 1, 1, run);
  return whole;
}

}  // namespace overlace::detail
