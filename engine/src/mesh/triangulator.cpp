#include "mesh/triangulator.hpp"

#include "mesh/site_graph.hpp"

namespace overlace::detail {
namespace {

// Empties the parts as it goes, so that little is held twice.
template <class Item>
void gather_member(std::vector<Mesh>& parts, Mesh& whole, std::vector<Item> Mesh::*member) {
  std::size_t total = 0;
  for (const Mesh& part : parts) total += (part.*member).size();
  (whole.*member).reserve(total);
  for (Mesh& part : parts) {
    const std::vector<Item> items = std::move(part.*member);
    (whole.*member).insert((whole.*member).end(), items.begin(), items.end());
  }
}

Mesh join_meshes(std::vector<Mesh> parts) {
  if (parts.size() == 1) return std::move(parts[0]);
  std::size_t points = 0;
  for (Mesh& part : parts) {
    for (Triangle& triangle : part.triangles)
      for (std::uint32_t& corner : triangle) corner += static_cast<std::uint32_t>(points);
    points += part.points.size();
  }
  if (points > std::numeric_limits<std::uint32_t>::max())
    throw std::length_error("a mesh holds fewer than 2^32 points");
  Mesh whole;
  gather_member(parts, whole, &Mesh::points);
  gather_member(parts, whole, &Mesh::z);
  gather_member(parts, whole, &Mesh::m);
  gather_member(parts, whole, &Mesh::triangles);
  gather_member(parts, whole, &Mesh::labels);
  gather_member(parts, whole, &Mesh::remarks);
  return whole;
}

}  // namespace

bool Triangulator::add_feature(const Layer& layer, FeatureIndex feature, std::uint32_t label) {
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
  std::vector<Site> sites(mesh_.points.size() - first_point);
  for (std::uint32_t i = 0; i < sites.size(); ++i) sites[i] = {mesh_.points[first_point + i], i};
  for (Link& edge : border_) edge = {edge[0] - first_point, edge[1] - first_point};
  SiteGraph graph = delaunay_graph(std::move(sites), workers_);
  if (!constrain(graph, border_, workers_)) throw std::logic_error("a checked border crosses itself");

  // The interior is what can be reached from the border's left. `outside` now marks what is done.
  std::vector<SiteGraph::Arc> pending;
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

Mesh triangulate_each(std::size_t items, std::size_t grain, Triangulation method, const Control& control,
                      const std::function<void(Triangulator&, std::uint32_t)>& add) {
  Workers workers(control);
  std::vector<Mesh> parts(block_count(items, grain));
  std::atomic<std::size_t> done = 0;
  workers.for_blocks(items, grain, [&](std::size_t begin, std::size_t end) {
    Triangulator triangulator(method, workers, parts[begin / grain]);
    for (std::size_t item = begin; item < end; ++item) add(triangulator, static_cast<std::uint32_t>(item));
    workers.reach(static_cast<double>(done += end - begin) / static_cast<double>(items));
  });
  return join_meshes(std::move(parts));
}

}  // namespace overlace::detail
