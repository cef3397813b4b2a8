#include "coverage/region_mesh.hpp"

#include <numeric>

#include "kernel/circles.hpp"
#include "mesh/triangulator.hpp"
#include "overlace/internal/predicates.hpp"

namespace overlace::detail {
namespace {

// Three points for each triangle.
std::vector<Point> triangles_within(const RegionOutline& outline, Workers& workers) {
  const std::vector<OutlineSide>& sides = outline.sides;
  if (sides.size() == 3) return {sides[0].segment.from, sides[1].segment.from, sides[2].segment.from};
  std::vector<Ring> cycles(outline.cycle_ends.size());
  for (u32 cycle = 0, side = 0; cycle < cycles.size(); ++cycle) {
    cycles[cycle].reserve(outline.cycle_ends[cycle] - side);
    for (; side < outline.cycle_ends[cycle]; ++side) cycles[cycle].push_back(sides[side].segment.from);
  }
  // Flipping the sweep's triangles takes quadratic time at worst, but is quicker for a few.
  Mesh mesh;
  Triangulator triangulator(sides.size() > 64 ? Triangulation::delaunay : Triangulation::monotone, workers,
                            mesh);
  if (!triangulator.add_face(cycles, 0)) throw std::logic_error("a region's outline crosses itself");
  std::vector<Point> corners;
  corners.reserve(3 * mesh.triangles.size());
  for (const Triangle& triangle : mesh.triangles)
    for (const u32 corner : triangle) corners.push_back(mesh.points[corner]);
  return corners;
}

}  // namespace

RegionMesh::RegionMesh(const RegionOutline& outline, Workers& workers)
    : outline_(outline), metric_(*outline.metric), workers_(workers) {
  nodes_.reserve(2 * outline.sides.size());
  u32 begin = 0;
  for (const u32 end : outline.cycle_ends) {
    for (u32 i = begin; i < end; ++i) nodes_.push_back({side(i).segment.from, (i > begin ? i : end) - 1, i});
    begin = end;
  }
  link(triangles_within(outline, workers));
  for (u32 edge = 0; edge < twins_.size(); ++edge)
    if (twins_[edge] < edge) suspects_.push_back(edge);
  flip_suspects();
  changed_.resize(nodes_.size());
  std::iota(changed_.begin(), changed_.end(), 0);
  add_feet();
}

// Each segment is there twice: as two edges, or as an edge and a side of the outline.
void RegionMesh::link(std::span<const Point> corners) {
  struct Entry {
    Point low, high;
    u32 id;
  };
  const auto edges = static_cast<u32>(corners.size());
  std::vector<Entry> entries;
  entries.reserve(edges + nodes_.size());
  const auto add = [&](Point a, Point b) {
    if (before(b, a)) std::swap(a, b);
    entries.push_back({a, b, static_cast<u32>(entries.size())});
  };
  for (u32 edge = 0; edge < edges; ++edge) add(corners[edge], corners[next(edge)]);
  for (const OutlineSide& each : outline_.sides) add(each.segment.from, each.segment.to);
  std::sort(entries.begin(), entries.end(), [](const Entry& a, const Entry& b) {
    return a.low == b.low ? before(a.high, b.high) : before(a.low, b.low);
  });
  twins_.assign(edges, no<>);
  origins_.resize(edges);
  edge_from_.resize(nodes_.size());
  for (std::size_t i = 0; i + 1 < entries.size(); i += 2) {
    const auto [edge, other] = std::minmax(entries[i].id, entries[i + 1].id);
    if (other >= edges) {
      edge_from_[other - edges] = edge;
    } else {
      twins_[edge] = other;
      twins_[other] = edge;
    }
  }
  for (u32 node = 0; node < nodes_.size(); ++node)
    for (u32 edge = edge_from_[node]; edge != no<>; edge = twins_[previous(edge)]) origins_[edge] = node;
}

void RegionMesh::set_edge(u32 edge, u32 node, u32 twin) {
  origins_[edge] = node;
  twins_[edge] = twin;
  if (twin != no<>) {
    twins_[twin] = edge;
  } else {
    edge_from_[node] = edge;
    changed_.push_back(node);
  }
}

// Of four points on one circle the smallest gets the diagonal, as if it lay a little inside.
bool RegionMesh::should_flip(u32 edge) const {
  if (twins_[edge] == no<>) return false;
  const Point a = from(edge), b = to(edge), c = from(previous(edge)), d = from(previous(twins_[edge]));
  const auto round = [&](Point p) { return Point{p.x * metric_.aspect(), p.y}; };
  const int inside = in_circle(round(a), round(b), round(c), round(d));
  return inside > 0 || (inside == 0 && before(std::min(c, d, before), std::min(a, b, before)));
}

void RegionMesh::flip_suspects() {
  while (!suspects_.empty()) {
    const u32 edge = suspects_.back();
    suspects_.pop_back();
    if (!should_flip(edge)) continue;
    const u32 other = twins_[edge];
    const u32 around[] = {next(edge), previous(edge), next(other), previous(other)};
    u32 nodes[4], beyond[4];
    for (int i = 0; i < 4; ++i) nodes[i] = origins_[around[i]], beyond[i] = twins_[around[i]];
    for (int i = 0; i < 4; ++i) set_edge(around[i], nodes[(i + 1) % 4], beyond[(i + 1) % 4]);
    origins_[edge] = nodes[3];
    origins_[other] = nodes[1];
    suspects_.insert(suspects_.end(), std::begin(around), std::end(around));
  }
}

// A point that rounding has put outside its triangle's angle is left out.
bool RegionMesh::split_all(std::span<const Split> splits) {
  const std::size_t earlier = nodes_.size();
  for (const auto& [start, at] : splits) {
    const u32 edge = edge_from_[start], far = next(edge), added = static_cast<u32>(origins_.size());
    const Point apex = to(far);
    if (orient(from(edge), at, apex) <= 0 || orient(at, to(edge), apex) <= 0) continue;
    const u32 node = static_cast<u32>(nodes_.size()), source = nodes_[start].leaving;
    nodes_.push_back({at, source, source});
    edge_from_.push_back(added);
    origins_.resize(added + 3);
    twins_.resize(added + 3);
    set_edge(added, node, no<>);
    set_edge(added + 1, origins_[far], twins_[far]);
    set_edge(added + 2, origins_[previous(edge)], far);
    origins_[far] = node;
    changed_.push_back(start);
    suspects_.insert(suspects_.end(), {previous(edge), added + 1, far});
    flip_suspects();
  }
  return nodes_.size() > earlier;
}

// Each round decides from the mesh as the last one left it, so the order of the nodes does not matter. Added
// nodes get no feet, and a vertex gets at most one on each side, so the rounds end.
void RegionMesh::add_feet() {
  std::vector<Split> splits;
  do {
    workers_.poll();
    splits.clear();
    std::sort(changed_.begin(), changed_.end());
    changed_.erase(std::unique(changed_.begin(), changed_.end()), changed_.end());
    for (const u32 node : changed_) {
      const u32 edge = edge_from_[node];
      const Node& apex = origin(previous(edge));
      const double base = length(edge), height = metric_.twice_area(from(edge), to(edge), apex.at) / base;
      if (apex.is_added() || height >= metric_.width()) continue;
      // A chord to an end this near to the foot is at most 1% longer than the perpendicular.
      const double along = base * metric_.share_along({from(edge), to(edge)}, apex.at);
      if (std::min(along, base - along) <= height / 8 + 8) continue;
      const Segment& source = side(nodes_[node].leaving).segment;
      splits.push_back({node, between(source.from, source.to, metric_.share_along(source, apex.at))});
    }
    changed_.clear();
  } while (split_all(splits));
}

std::array<u32, 6> RegionMesh::sides_at(u32 triangle) const {
  const Node &a = origin(3 * triangle), &b = origin(3 * triangle + 1), &c = origin(3 * triangle + 2);
  return {a.arriving, a.leaving, b.arriving, b.leaving, c.arriving, c.leaving};
}

bool RegionMesh::refine_around(std::span<const u32> triangles) {
  Array<u32> starts;
  for (const u32 triangle : triangles) {
    std::pair<double, Point> longest{metric_.width() / 8, {}};
    u32 best = no<>;
    for (u32 corner = 3 * triangle; corner < 3 * triangle + 3; ++corner) {
      u32 arriving = previous(corner);
      while (twins_[arriving] != no<>) arriving = previous(twins_[arriving]);
      for (const u32 edge : {arriving, edge_from_[origins_[corner]]}) {
        const std::pair rank(length(edge), from(edge));
        if (rank > longest) longest = rank, best = origins_[edge];
      }
    }
    if (best != no<>) starts.push_back(best);
  }
  sort_unique(starts);
  std::vector<Split> splits;
  for (const u32 node : starts) splits.push_back({node, between(nodes_[node].at, to(edge_from_[node]), 0.5)});
  if (!split_all(splits)) return false;
  add_feet();
  return true;
}

}  // namespace overlace::detail
