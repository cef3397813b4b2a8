#include "noding/contacts.hpp"

#include "kernel/packed_tree.hpp"
#include "kernel/pixel_window.hpp"
#include "noding/sides.hpp"
#include "noding/sweep.hpp"

namespace overlace::detail {

void ContactFinder::test_contact(u32 vertex, u32 edge) {
  const auto [from, to, use] = graph_->edges[edge];
  const Pixel pixel = graph_->pixels[vertex];
  if (within(graph_->segment(edge), pixel, clearance) && vertex != from && vertex != to && from != to &&
      core_.contains(pixel))
    contacts_.push_back({vertex, edge});
}

bool ContactFinder::add_crossing(const RationalPoint& point) {
  const Pixel pixel = point.pixel();
  if (!core_.contains(pixel) || !graph_->add_crossing(pixel)) return false;
  limit_->check(static_cast<double>(graph_->pixels.size() - graph_->representatives.size()));
  return true;
}

void ContactFinder::test_pair(u32 first, u32 second) {
  const TileGraph::Edge &p = graph_->edges[first], &q = graph_->edges[second];
  const GridSegment a = graph_->segment(first), b = graph_->segment(second);
  const Sides of_b(a, b, clearance), of_a(b, a, clearance);
  // These tests have no branches, because pairs that share a vertex and pairs that do not come in no
  // predictable order.
  const bool p_from_shared = (p.from == q.from) | (p.from == q.to),
             p_to_shared = (p.to == q.from) | (p.to == q.to);
  const bool q_from_shared = (q.from == p.from) | (q.from == p.to),
             q_to_shared = (q.to == p.from) | (q.to == p.to);
  const bool p_from = of_a.from_unsure() & !p_from_shared, p_to = of_a.to_unsure() & !p_to_shared;
  const bool q_from = of_b.from_unsure() & !q_from_shared, q_to = of_b.to_unsure() & !q_to_shared;
  const bool may_cross = !(p_from_shared | p_to_shared | of_a.one_side() | of_b.one_side());
  if (!(may_cross | p_from | p_to | q_from | q_to)) return;

  if (p_from) test_contact(p.from, second);
  if (p_to) test_contact(p.to, second);
  if (q_from) test_contact(q.from, first);
  if (q_to) test_contact(q.to, first);
  if (may_cross && properly_cross(a, b) && add_crossing(crossing(a, b))) budget_ += patience_;
}

// Most boxes that meet belong to two edges that follow each other, and those can only come near each
// other by folding back. Testing for that here keeps them out of the scan.
void ContactFinder::test_joints() {
  const TileGraph& graph = *graph_;
  for (u32 vertex = 0, end = std::min<u32>(static_cast<u32>(graph.links.size()), 0x8000); vertex < end;
       ++vertex) {
    const TileGraph::Links& links = graph.links[vertex];
    if (links.degree != 2) continue;
    const auto far_end = [&](u32 edge) {
      const u32 from = graph.edges[edge].from;
      (from == vertex ? edge_boxes_[edge].joint : edge_boxes_[edge].other_joint) =
          static_cast<std::int16_t>(vertex);
      return graph.pixels[from ^ graph.edges[edge].to ^ vertex];
    };
    if (may_fold_back(far_end(links.edges[0]), graph.pixels[vertex], far_end(links.edges[1]), clearance))
      test_pair(links.edges[0], links.edges[1]);
  }
}

bool ContactFinder::scan_edges(const BoxShrinker& shrink) {
  const TileGraph& graph = *graph_;
  edge_boxes_.resize(graph.edges.size());
  for (u32 edge = 0; edge < edge_boxes_.size(); ++edge) {
    SmallBox& box = edge_boxes_[edge];
    shrink(graph.pixels[graph.edges[edge].from], graph.pixels[graph.edges[edge].to], clearance, box);
    box.joint = box.other_joint = -1;
  }
  test_joints();
  scan_.index(edge_boxes_);
  budget_ = patience_ * static_cast<std::int64_t>(edge_boxes_.size());
  return scan_.for_pairs(budget_, [&](u32 first, u32 second) { test_pair(first, second); });
}

// The box of an edge that is crossed very often holds far more crossings than lie along it.
bool ContactFinder::search_crossings() {
  const auto first_crossing = static_cast<u32>(graph_->representatives.size());
  const auto point = [](Pixel pixel) {
    return Point{static_cast<double>(pixel.x), static_cast<double>(pixel.y)};
  };
  const auto box_of = [&](std::size_t i) {
    const Point p = point(graph_->pixels[first_crossing + i]);
    return Box{p, p};
  };
  const PackedTree tree(graph_->pixels.size() - first_crossing, box_of, workers_);
  for (u32 edge = 0; edge < edge_boxes_.size() && budget_ > 0; ++edge) {
    const GridSegment segment = graph_->segment(edge);
    const PixelWindow window(Segment{point(segment.from), point(segment.to)});
    tree.filter([&](const Box& box) { return --budget_, window.meets(box); },
                [&](u32 i) { test_contact(first_crossing + i, edge); });
  }
  return budget_ > 0;
}

bool ContactFinder::scan_crossings(const BoxShrinker& shrink) {
  const auto first_crossing = static_cast<u32>(graph_->representatives.size());
  if (graph_->pixels.size() - first_crossing > 32 * edge_boxes_.size()) return search_crossings();
  crossing_boxes_.assign(graph_->pixels.size() - first_crossing, {});
  for (u32 i = 0; i < crossing_boxes_.size(); ++i)
    shrink(graph_->pixels[first_crossing + i], graph_->pixels[first_crossing + i], 0, crossing_boxes_[i]);
  if (crossing_boxes_.size() < box_lanes) {
    // With so few crossings, testing each against all edges is quicker than indexing them.
    for (u32 i = 0; i < crossing_boxes_.size(); ++i)
      scan_.for_boxes_meeting(crossing_boxes_[i], budget_,
                              [&](u32 edge) { test_contact(first_crossing + i, edge); });
    return true;
  }
  scan_.index(crossing_boxes_);
  for (u32 edge = 0; edge < edge_boxes_.size() && budget_ > 0; ++edge)
    scan_.for_points_in(edge_boxes_[edge], budget_, [&](u32 i) { test_contact(first_crossing + i, edge); });
  return budget_ > 0;
}

void ContactFinder::sweep() {
  contacts_.clear();
  Array<GridSegment> segments(graph_->edges.size());
  for (u32 edge = 0; edge < segments.size(); ++edge) segments[edge] = graph_->segment(edge);
  sweep_meetings(segments, workers_,
                 [&](const RationalPoint& point, std::span<const u32>) { add_crossing(point); });
  sweep_near(segments, graph_->pixels, clearance, workers_,
             [&](u32 vertex, u32 edge) { test_contact(vertex, edge); });
}

std::span<const Contact> ContactFinder::find(TileGraph& graph, const PixelBox& core,
                                             const CrossingLimit& limit) {
  graph_ = &graph;
  core_ = core;
  limit_ = &limit;
  contacts_.clear();
  if (graph.edges.empty()) return {};
  const BoxShrinker shrink(graph.frame);
  // A tile is this large only if its segments were too long to divide it, and scanning is slow on those.
  if (graph.edges.size() > 1 << 17 || !scan_edges(shrink) || !scan_crossings(shrink)) sweep();
  sort_unique(contacts_);
  return contacts_;
}

}  // namespace overlace::detail
