// A cell's corners are the circumcentres of the triangles around its site. Each corner is rounded once,
// for all its cells, so if every cell is still simple and anticlockwise they tile the frame.
#include "kernel/circles.hpp"
#include "kernel/union_find.hpp"
#include "mesh/polling.hpp"
#include "mesh/polygon_sweep.hpp"
#include "mesh/site_graph.hpp"

namespace overlace {
namespace {

using detail::SiteGraph;

constexpr double max_voronoi_coordinate = 1e300;
constexpr std::size_t cells_per_report = 1 << 12;

double largest_coordinate(Point p) { return std::max(std::abs(p.x), std::abs(p.y)); }

// Four sites that are too far away to own any of the frame. With them every real cell is bounded.
void add_far_sites(detail::Array<detail::Site>& sites, Box box) {
  for (const detail::Site& site : sites) box.add(site.at);
  const double magnitude = std::max(largest_coordinate(box.min), largest_coordinate(box.max));
  if (!(magnitude <= max_voronoi_coordinate)) throw std::invalid_argument("a coordinate is beyond 1e300");
  const double gap = 4 * std::max(box.max.x - box.min.x, box.max.y - box.min.y);
  for (const double x : {box.min.x - gap, box.max.x + gap})
    for (const double y : {box.min.y - gap, box.max.y + gap}) sites.push_back({{x, y}, SiteGraph::none});
}

struct CellCorners {
  detail::Array<Point> centres;
  detail::Array<std::uint32_t> of_arc;  // the centre of the triangle on its left
};

// Cocircular sites have several triangles with one centre, which rounding would scatter.
void merge_near_centres(const SiteGraph& graph, CellCorners& corners) {
  detail::UnionFind same(corners.centres.size());
  for (SiteGraph::Arc arc = 0; arc < graph.arc_count(); arc += 2) {
    if (!graph.has_triangle(arc) || !graph.has_triangle(SiteGraph::reverse(arc))) continue;
    const std::uint32_t left = corners.of_arc[arc], right = corners.of_arc[SiteGraph::reverse(arc)];
    const Point a = corners.centres[left], b = corners.centres[right];
    const double magnitude = std::max(largest_coordinate(a), largest_coordinate(graph.from(arc)));
    if (largest_coordinate({a.x - b.x, a.y - b.y}) <= 0x1p-44 * magnitude) same.unite(left, right);
  }
  for (std::uint32_t i = 0; i < corners.centres.size(); ++i)
    corners.centres[i] = corners.centres[same.find(i)];
}

CellCorners cell_corners(const SiteGraph& graph) {
  CellCorners corners{{}, detail::Array<std::uint32_t>(graph.arcs.size())};
  corners.centres.reserve(2 * graph.sites.size());
  for (SiteGraph::Arc arc = 0; arc < graph.arc_count(); ++arc) {
    if (!graph.leads_triangle(arc)) continue;
    for (const SiteGraph::Arc side : {arc, graph.next(arc), graph.previous(arc)})
      corners.of_arc[side] = static_cast<std::uint32_t>(corners.centres.size());
    corners.centres.push_back(
        detail::circumcentre(graph.from(arc), graph.to(arc), graph.to(graph.next(arc))));
  }
  merge_near_centres(graph, corners);
  return corners;
}

// Keeps the part of a ring where sign * (p.*axis) <= sign * limit (Sutherland and Hodgman, 1974).
// A cut is computed from the edge's inner end, so the cells on both sides of it get the same point.
void clip_cell(Ring& ring, double Point::*axis, double sign, double limit) {
  const auto beyond = [&](Point p) { return sign * p.*axis > sign * limit; };
  if (std::none_of(ring.begin(), ring.end(), beyond)) return;
  Ring kept;
  Point previous = ring.back();
  for (const Point p : ring) {
    if (beyond(previous) != beyond(p)) {
      const Point in = beyond(p) ? previous : p, out = beyond(p) ? p : previous;
      const double share = (limit - in.*axis) / (out.*axis - in.*axis);
      kept.push_back({std::lerp(in.x, out.x, share), std::lerp(in.y, out.y, share)});
      kept.back().*axis = limit;
    }
    if (!beyond(p)) kept.push_back(p);
    previous = p;
  }
  ring = std::move(kept);
}

// Closed and from its smallest point, or empty.
void trace_cell(const SiteGraph& graph, const CellCorners& corners, std::uint32_t site, const Box& frame,
                Ring& ring) {
  ring.clear();
  SiteGraph::Arc arc = graph.arc_from[site];
  do ring.push_back(corners.centres[corners.of_arc[arc]]);
  while ((arc = graph.turn_left(arc)) != graph.arc_from[site]);
  for (const auto axis : {&Point::x, &Point::y}) {
    clip_cell(ring, axis, -1, frame.min.*axis);
    clip_cell(ring, axis, 1, frame.max.*axis);
  }
  ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
  if (ring.size() > 1 && ring.front() == ring.back()) ring.pop_back();
  if (ring.size() < 3) return ring.clear();
  std::rotate(ring.begin(), std::min_element(ring.begin(), ring.end()), ring.end());
  ring.push_back(ring.front());
}

// For a ring from trace_cell(). Nearly all turn left at each corner and go east and back once.
bool is_simple_anticlockwise(const Ring& ring) {
  if (ring.empty()) return true;
  if (detail::orient(ring[ring.size() - 2], ring[0], ring[1]) <= 0) return false;
  bool convex = true;
  for (std::size_t i = 1; convex && i + 1 < ring.size(); ++i) {
    const bool turns_east = detail::before(ring[i], ring[i - 1]) && detail::before(ring[i], ring[i + 1]);
    convex = !turns_east && detail::orient(ring[i - 1], ring[i], ring[i + 1]) > 0;
  }
  if (convex) return true;
  detail::PolygonSweep sweep;
  Mesh unused;
  sweep.add_ring(ring, PathKind::shell);
  return sweep.run(unused);
}

// Rounding can fold a cell that is a few steps of a double wide. Then the overlay nodes them all,
// and whatever several cells cover goes to the first. Changes `cell_of` to suit the result.
Layer untangled_cells(const Layer& cells, std::vector<FeatureIndex>& cell_of, const Control& control) {
  const Rows flat = Overlay({&cells, 1}, {.control = control}).select({.overlaps = Overlaps::flat}, control);
  Layer pieces, result;
  OverlayOptions options{.groups = {{}}, .control = control};
  for (std::size_t row = 0; row < flat.size(); ++row) {
    flat.trace(row, pieces);
    options.groups[0].push_back(flat.features(row, 0)[0]);
  }
  const Rows rows = Overlay({&pieces, 1}, options).dissolve(0, control);
  std::vector<FeatureIndex> moved(cells.size(), result.add_feature());
  for (std::size_t row = 0; row < rows.size(); ++row) {
    moved[rows.features(row, 0)[0]] = static_cast<FeatureIndex>(result.size());
    rows.trace(row, result);
  }
  for (FeatureIndex& cell : cell_of) cell = moved[cell];
  return result;
}

// A feature for each site, in the graph's order. Returns whether all are valid.
bool trace_cells(const SiteGraph& graph, const Box& frame, detail::Workers& workers, Layer& cells) {
  const CellCorners corners = cell_corners(graph);
  cells.reserve(7 * graph.sites.size());
  Ring ring;
  bool valid = true;
  for (std::uint32_t site = 0; site < graph.sites.size(); ++site) {
    if (site % cells_per_report == 0)
      workers.report_progress(0.6 + 0.3 * site / static_cast<double>(graph.sites.size()));
    cells.add_feature();
    if (graph.sites[site].id == SiteGraph::none) continue;
    trace_cell(graph, corners, site, frame, ring);
    valid = valid && is_simple_anticlockwise(ring);
    cells.add_path({PathKind::shell, ring});
  }
  return valid;
}

}  // namespace

Layer voronoi(std::span<const Point> points, const Box& frame, const Control& control) {
  if (!(frame.min.x < frame.max.x && frame.min.y < frame.max.y))
    throw std::invalid_argument("a frame needs its least x and y below its greatest");
  detail::Workers workers(control);
  std::vector<FeatureIndex> cell_of;
  Layer cells;
  bool valid = true;
  {
    detail::Array<detail::Site> sites = detail::distinct_sites(points, {}, &cell_of);
    add_far_sites(sites, frame);
    const SiteGraph graph = delaunay_graph(std::move(sites), workers, 0.5);
    std::vector<FeatureIndex> site_of(points.size());
    for (std::uint32_t site = 0; site < graph.sites.size(); ++site)
      if (graph.sites[site].id != SiteGraph::none) site_of[graph.sites[site].id] = site;
    for (FeatureIndex& cell : cell_of) cell = site_of[cell];
    valid = trace_cells(graph, frame, workers, cells);
  }
  if (!valid) cells = untangled_cells(cells, cell_of, polling(workers, control.threads));

  Layer result;
  result.reserve(cells.points().size());
  for (const FeatureIndex cell : cell_of) result.add_feature(cells, cell);
  workers.report_progress(1);
  return result;
}

}  // namespace overlace
