// The triangulation of samples and breaklines, and heights from it.
#include <cmath>
#include <optional>

#include "kernel/finite.hpp"
#include "mesh/heights.hpp"
#include "mesh/polling.hpp"
#include "mesh/within_hull.hpp"

namespace overlace {
namespace {

using detail::SiteGraph;
using detail::Workers;

constexpr double surface_share = 0.8;  // of the progress, for the unconstrained triangulation

struct Surface {
  Mesh mesh;  // without triangles
  SiteGraph graph;
};

template <class Visit>
void for_each_breakline(const Layer& layer, const Visit& visit) {
  for (FeatureIndex feature = 0; feature < layer.size(); ++feature)
    for (std::size_t i = 0; i < layer.path_count(feature); ++i) visit(layer.path(feature, i));
}

// Returns nothing if breaklines cross.
std::optional<Surface> constrained_surface(const Samples& samples, const Layer& breaklines,
                                           Workers& workers) {
  Mesh mesh{.z = {samples.z.begin(), samples.z.end()}};
  detail::reserve_large(mesh.points, samples.points.size() + breaklines.points().size());
  mesh.points.assign(samples.points.begin(), samples.points.end());
  if (breaklines.has_z()) mesh.z.resize(mesh.points.size(), std::nan(""));
  std::vector<Link> segments;
  for_each_breakline(breaklines, [&](const Path& path) {
    const auto first = static_cast<std::uint32_t>(mesh.points.size());
    mesh.points.insert(mesh.points.end(), path.points.begin(), path.points.end());
    mesh.z.insert(mesh.z.end(), path.z.begin(), path.z.end());
    const auto last = static_cast<std::uint32_t>(mesh.points.size() - 1);
    for (std::uint32_t i = first; i < last; ++i) segments.push_back({i, i + 1});
    if (path.kind >= PathKind::shell) segments.push_back({last, first});
  });
  if (!mesh.z.empty()) mesh.z.resize(mesh.points.size(), std::nan(""));

  std::vector<std::uint32_t> stand_ins;
  SiteGraph graph =
      delaunay_graph(detail::distinct_sites(mesh.points, mesh.z, segments.empty() ? nullptr : &stand_ins),
                     workers, surface_share);
  for (Link& segment : segments) segment = {stand_ins[segment[0]], stand_ins[segment[1]]};
  if (!constrain(graph, segments, workers)) return std::nullopt;
  return Surface{std::move(mesh), std::move(graph)};
}

// The same lines, with a vertex wherever they meet.
Layer noded_breaklines(const Layer& breaklines, Workers& workers, unsigned threads) {
  Layer lines, noded;
  for_each_breakline(breaklines, [&](Path path) {
    Ring points(path.points.begin(), path.points.end());
    std::vector<double> z(path.z.begin(), path.z.end());
    if (path.kind >= PathKind::shell) {
      points.push_back(path.points[0]);
      if (!z.empty()) z.push_back(path.z[0]);
    }
    // The overlay would drop a line that stays in one place.
    const bool single = std::adjacent_find(points.begin(), points.end(), std::not_equal_to()) == points.end();
    Layer& target = single ? noded : lines;
    target.add_feature();
    target.add_path({PathKind::line, points, z});
  });
  const Control control = polling(workers, threads);
  const Rows rows = Overlay({&lines, 1}, {.control = control}).select({.overlaps = Overlaps::flat}, control);
  for (std::size_t row = 0; row < rows.size(); ++row) rows.trace(row, noded);
  return noded;
}

// Gives the points without a height one from the surface of the others.
void drape(Mesh& mesh, Workers& workers) {
  std::vector<Point> bare;
  for (std::size_t i = 0; i < mesh.z.size(); ++i)
    if (std::isnan(mesh.z[i])) bare.push_back(mesh.points[i]);
  if (bare.empty() || bare.size() == mesh.z.size()) return;
  detail::Array<detail::Site> known = detail::distinct_sites(mesh.points, mesh.z);
  known.truncate(std::remove_if(known.begin(), known.end(),
                                [&](const detail::Site& site) { return std::isnan(mesh.z[site.id]); }));
  const std::vector<double> heights = heights_at(delaunay_graph(std::move(known), workers), mesh.z, bare,
                                                 detail::BeyondHull::nearest, workers);
  auto height = heights.begin();
  for (double& z : mesh.z)
    if (std::isnan(z)) z = *height++;
}

void check_heights(const Samples& samples) {
  if (!samples.z.empty() && samples.z.size() != samples.points.size())
    throw std::invalid_argument("samples need one z for each point, or none");
}

Surface surface_of(const Samples& samples, Workers& workers, unsigned threads) {
  const Layer none;
  const Layer& breaklines = samples.breaklines ? *samples.breaklines : none;
  std::optional<Surface> surface = constrained_surface(samples, breaklines, workers);
  if (!surface)
    surface = constrained_surface(samples, noded_breaklines(breaklines, workers, threads), workers);
  if (!surface) throw std::logic_error("noded breaklines cross");
  drape(surface->mesh, workers);
  return std::move(*surface);
}

}  // namespace

Mesh delaunay(const Samples& samples, const Control& control) {
  check_heights(samples);
  Workers workers(control);
  auto [mesh, graph] = surface_of(samples, workers, control.threads);
  detail::reserve_large(mesh.triangles, 2 * graph.sites.size());
  for (SiteGraph::Arc arc = 0; arc < graph.arc_count(); ++arc)
    if (graph.leads_triangle(arc)) mesh.triangles.push_back(graph.triangle_ids(arc));
  workers.report_progress(1);
  return std::move(mesh);
}

std::vector<double> interpolate(const Samples& samples, std::span<const Point> places,
                                const Control& control) {
  detail::check_finite(places);
  detail::check_finite(samples.points);
  check_heights(samples);
  Workers workers(control);
  const std::optional<detail::OwnedSamples> within = detail::within_known_hull(samples);
  const auto [mesh, graph] = surface_of(within ? within->view() : samples, workers, control.threads);
  std::vector<double> heights = mesh.z.empty()
                                    ? std::vector<double>(places.size(), std::nan(""))
                                    : heights_at(graph, mesh.z, places, detail::BeyondHull::unknown, workers);
  workers.report_progress(1);
  return heights;
}

}  // namespace overlace
