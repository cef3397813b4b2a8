// The Gabriel graph and the spanning tree are both found among the Delaunay edges.
#include "kernel/circles.hpp"
#include "kernel/union_find.hpp"
#include "mesh/bucket_sort.hpp"
#include "mesh/site_graph.hpp"
#include "overlace/internal/predicates.hpp"

namespace overlace {
namespace {

using detail::SiteGraph;

// If any point left of the arc lies in the circle that has the arc as its diameter, then so does the apex of
// the arc's triangle. So only the apex is tested.
bool apex_is_clear(const SiteGraph& graph, SiteGraph::Arc arc) {
  if (!graph.has_triangle(arc)) return true;
  const Point apex = graph.to(graph.turn_left(arc));
  return detail::dot_sign(apex, graph.from(arc), apex, graph.to(arc)) > 0;
}

// Kruskal, 1956. Edges of one length go by their place in the graph, whatever the points' order.
void keep_spanning_tree(const SiteGraph& graph, detail::Array<SiteGraph::Arc>& edges,
                        detail::Workers& workers) {
  struct Candidate {
    Segment ends;
    SiteGraph::Arc arc;
  };
  detail::Array<Candidate> candidates;
  candidates.reserve(edges.size());
  for (const SiteGraph::Arc arc : edges) candidates.push_back({{graph.from(arc), graph.to(arc)}, arc});
  workers.sort(candidates, [](const Candidate& a, const Candidate& b) {
    const int longer = detail::compare_lengths(a.ends.from, a.ends.to, b.ends.from, b.ends.to);
    return longer ? longer < 0 : a.arc < b.arc;
  });
  detail::UnionFind trees(graph.sites.size());
  edges.clear();
  for (const Candidate& edge : candidates)
    if (trees.unite(graph.origin(edge.arc), graph.target(edge.arc))) edges.push_back(edge.arc);
}

}  // namespace

std::vector<Link> proximity_graph(std::span<const Point> points, Graph kind, const Control& control) {
  detail::Workers workers(control);
  const SiteGraph graph = delaunay_graph(detail::distinct_sites(points), workers, 0.6);
  detail::Array<SiteGraph::Arc> edges;
  for (SiteGraph::Arc arc = 0; arc < graph.arc_count(); arc += 2) {
    if (!graph.used(arc)) continue;
    if (kind == Graph::delaunay ||
        (apex_is_clear(graph, arc) && apex_is_clear(graph, SiteGraph::reverse(arc))))
      edges.push_back(arc);
  }
  if (kind == Graph::emst) keep_spanning_tree(graph, edges, workers);

  detail::Array<Link> links;
  links.reserve(edges.size());
  for (const SiteGraph::Arc arc : edges) {
    const std::uint32_t a = graph.sites[graph.origin(arc)].id, b = graph.sites[graph.target(arc)].id;
    links.push_back({std::min(a, b), std::max(a, b)});
  }
  detail::BucketSort<Link>()(
      links, [](const Link& link) { return static_cast<double>(link[0]); }, std::less());
  workers.report_progress(1);
  return {links.begin(), links.end()};
}

}  // namespace overlace
