#include "coverage/triangle_shares.hpp"

#include "overlace/internal/predicates.hpp"

namespace overlace::detail {
namespace {

// The owner of the side at the node that makes the smaller angle with the way to a point.
Owner owner_towards(const RegionMesh& mesh, const RegionMesh::Node& node, Point point) {
  const OutlineSide &arriving = mesh.side(node.arriving), &leaving = mesh.side(node.leaving);
  if (arriving.owner == leaving.owner) return leaving.owner;
  const auto along = [&](Point end) {
    const LocalScale scale = mesh.metric().at(node.at);
    return scale.share_along({node.at, end}, point) * scale.length(node.at, end);
  };
  return along(arriving.segment.from) > along(leaving.segment.to) ? arriving.owner : leaving.owner;
}

double distance_to_sides(const RegionMesh& mesh, const RegionMesh::Node& node, Point point) {
  const double leaving = mesh.metric().distance(mesh.side(node.leaving).segment, point);
  return node.is_added() ? leaving
                         : std::min(leaving, mesh.metric().distance(mesh.side(node.arriving).segment, point));
}

// Beside a long side, the distance grows in proportion along the chord, and one step is exact. The second
// allows for short sides.
void cut_chord(const RegionMesh& mesh, const RegionMesh::Node& start, const RegionMesh::Node& end,
               ChordShares& shares) {
  double share = 0.5;
  for (int step = 0; step < 2; ++step) {
    const Point point = between(start.at, end.at, share);
    const double from_start = distance_to_sides(mesh, start, point) / share;
    const double from_end = distance_to_sides(mesh, end, point) / (1 - share);
    if (from_start + from_end > 0)
      share = std::clamp(from_end / (from_start + from_end), 0x1p-30, 1 - 0x1p-30);
    shares.clearance = from_start * share;
  }
  shares.cut = between(start.at, end.at, share);
}

ChordShares shares_of_edge(const RegionMesh& mesh, u32 edge) {
  const RegionMesh::Node &start = mesh.origin(edge), &end = mesh.origin(RegionMesh::next(edge));
  if (mesh.twin(edge) == no<>) return {mesh.side(start.leaving).owner, mesh.side(start.leaving).owner, {}, 0};
  ChordShares shares{owner_towards(mesh, start, end.at), owner_towards(mesh, end, start.at), {}, 0};
  const bool forward = before(start.at, end.at);
  if (shares.first != shares.second) cut_chord(mesh, forward ? start : end, forward ? end : start, shares);
  return shares;
}

}  // namespace

ChordShares EdgeShares::operator[](u32 edge) const {
  ChordShares& shares = known_[edge];
  if (shares.clearance >= 0) return shares;
  shares = shares_of_edge(mesh_, edge);
  if (const u32 twin = mesh_.twin(edge); twin != no<>)
    known_[twin] = {shares.second, shares.first, shares.cut, shares.clearance};
  return shares;
}

// NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): the stops are filled as they are counted
TriangleShares::TriangleShares(const EdgeShares& edges, u32 triangle)
    : mesh_(edges.mesh()), triangle_(triangle) {
  // Starting at the smallest corner makes ties independent of how the mesh was numbered.
  const std::array<Point, 3> corners = mesh_.corners(triangle);
  u32 edge = 3 * triangle + static_cast<u32>(std::ranges::min_element(corners, before) - corners.begin());
  Owner last = nobody;
  for (int i = 0; i < 3; ++i, edge = RegionMesh::next(edge)) {
    const ChordShares shares = edges[edge];
    stops_[size_++] = {mesh_.from(edge), last, shares.first, no<>, 0};
    if (shares.first != shares.second)
      stops_[size_++] = {shares.cut, shares.first, shares.second, edge, shares.clearance};
    last = shares.second;
  }
  stops_[0].before = last;
  centre_ = stops_[0].at;
  for (const Stop& stop : stops())
    if (stop.divides() && dividers_++ == 0) centre_ = stop.at;
  if (dividers_ > 2) choose_centre();
}

// To the nearest of its sides at the triangle's corners.
double TriangleShares::distance_to_owner(Owner owner, Point point) const {
  double least = std::numeric_limits<double>::infinity();
  u32 last = no<>;
  for (const u32 index : mesh_.sides_at(triangle_)) {
    if (std::exchange(last, index) != index && mesh_.side(index).owner == owner)
      least = std::min(least, mesh_.metric().distance(mesh_.side(index).segment, point));
  }
  return least;
}

// Of the cuts and the incentre, the one whose furthest owner is nearest.
void TriangleShares::choose_centre() {
  double best = std::numeric_limits<double>::infinity();
  const auto offer = [&](Point point) {
    double furthest = 0;
    for (const Stop& stop : stops())
      if (stop.divides()) furthest = std::max(furthest, distance_to_owner(stop.after, point));
    if (furthest < best) best = furthest, centre_ = point;
  };
  for (const Stop& stop : stops())
    if (stop.divides()) offer(stop.at);
  std::array<Point, 3> corners = mesh_.corners(triangle_);
  std::ranges::sort(corners, before);
  const auto [a, b, c] = corners;
  const Metric& metric = mesh_.metric();
  const double ab = metric.length(a, b), bc = metric.length(b, c), ca = metric.length(c, a);
  offer(between(between(a, b, ca / (bc + ca)), c, ab / (ab + bc + ca)));
}

double TriangleShares::dividing_length() const {
  double length = 0;
  for (const Stop& stop : stops())
    if (stop.divides()) length += mesh_.metric().length(stop.at, centre_);
  return length;
}

bool TriangleShares::stays_within(double distance) const {
  const std::array<u32, 6> sides = mesh_.sides_at(triangle_);
  for (std::size_t i = 0; i < size_; ++i) {
    if (stops_[i].at == centre_ || after(i) == centre_) continue;
    const auto holds_share = [&](u32 index) {
      const OutlineSide& side = mesh_.side(index);
      const auto is_near = [&](Point point) {
        return mesh_.metric().is_within(side.segment, point, distance);
      };
      return side.owner == stops_[i].after && is_near(centre_) && is_near(stops_[i].at) && is_near(after(i));
    };
    if (std::ranges::none_of(sides, holds_share)) return false;
  }
  return true;
}

}  // namespace overlace::detail
