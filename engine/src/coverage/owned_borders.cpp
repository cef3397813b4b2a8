#include "coverage/owned_borders.hpp"

#include <map>
#include <tuple>

#include "noding/noder.hpp"

namespace overlace::detail {

namespace {

// The noder bends a segment through the vertices within two pixels of it.
constexpr double knot_size = 4, knot_lattice = 8;

Array<Point> knots_in(const Dcel& dcel, const Grid& grid) {
  Array<Point> knots;
  for (u32 i = 0; i < dcel.half_edges.size(); ++i) {
    if (dcel.uses_on.length(HalfEdgeId{i}) < 2) continue;
    for_segments_of(dcel, HalfEdgeId{i}, [&](Point from, Point to) {
      if (LocalScale().length(grid.scaled(from), grid.scaled(to)) <= knot_size)
        knots.push_back(grid.scaled(from));
    });
  }
  sort_unique(knots);
  return knots;
}

}  // namespace

void OwnedBorders::untie(std::span<const Point> knots) {
  if (knots.empty()) return;
  const auto rounded = [](double value) { return knot_lattice * std::round(value / knot_lattice); };
  for (Point& point : points_)
    if (std::ranges::binary_search(knots, point)) point = {rounded(point.x), rounded(point.y)};
}

void OwnedBorders::add_edge(const Dcel& dcel, const Grid& grid, HalfEdgeId edge, Owner left, Owner right) {
  const std::size_t earlier = points_.size();
  for_points_of(dcel, edge, [&](Point point) { points_.push_back(grid.scaled(point)); });
  lines_.push_back({left, right, static_cast<u32>(points_.size() - earlier)});
}

void OwnedBorders::add_line(std::span<const BorderStep> steps) {
  const std::size_t earlier = points_.size();
  points_.push_back(steps[0].from);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const double slack = i + 1 < steps.size() ? std::min(steps[i].to_slack, steps[i + 1].from_slack) : 0;
    if (slack == 0 || LocalScale().distance(Segment{steps[i].from, steps[i + 1].to}, steps[i].to) > slack)
      points_.push_back(steps[i].to);
  }
  lines_.push_back({steps[0].left, steps[0].right, static_cast<u32>(points_.size() - earlier)});
}

void OwnedBorders::add_steps(std::vector<BorderStep> steps) {
  for (BorderStep& step : steps)
    if (step.left > step.right)
      step = {step.right, step.left, step.to, step.from, step.to_slack, step.from_slack};
  const auto start_of = [](const BorderStep& step) {
    return std::tuple(step.left, step.right, step.from.x, step.from.y);
  };
  std::ranges::sort(steps, {}, start_of);
  std::vector<u32> following(steps.size(), no<>);
  std::vector<bool> follows(steps.size()), done(steps.size());
  for (u32 i = 0; i < steps.size(); ++i) {
    const std::tuple end(steps[i].left, steps[i].right, steps[i].to.x, steps[i].to.y);
    const auto next = static_cast<u32>(std::ranges::lower_bound(steps, end, {}, start_of) - steps.begin());
    if (next < steps.size() && start_of(steps[next]) == end) following[i] = next, follows[next] = true;
  }
  std::vector<BorderStep> line;
  for (const bool loops : {false, true}) {
    for (u32 first = 0; first < steps.size(); ++first) {
      if (done[first] || follows[first] != loops) continue;
      line.clear();
      for (u32 i = first; i != no<> && !done[i]; i = following[i]) line.push_back(steps[i]), done[i] = true;
      add_line(line);
    }
  }
}

void OwnedBorders::append(const OwnedBorders& more) {
  points_.insert(points_.end(), more.points_.begin(), more.points_.end());
  lines_.insert(lines_.end(), more.lines_.begin(), more.lines_.end());
}

// The borders around a face agree on its owner, but for those that rounding has crossed or pressed together.
// Each counts its length for the owner on this side and against the other, so that two borders on one edge
// cancel the owner who lay between them.
Owner OwnedBorders::owner_of(const Dcel& dcel, const Metric& metric, FaceId face) const {
  const auto for_claims = [&](const auto& visit) {
    for (const HalfEdgeId edge : dcel.borders[face]) {
      for (const DirectedUse use : dcel.uses_on[edge]) {
        const Line& line = lines_[dcel.info(use).feature];
        use.forward() ? visit(edge, line.left, line.right) : visit(edge, line.right, line.left);
      }
    }
  };
  Owner low = nobody, high = 0;
  for_claims([&](HalfEdgeId, Owner near, Owner) { low = std::min(low, near), high = std::max(high, near); });
  if (low == high) return low;
  std::map<Owner, Int128> votes;
  for_claims([&](HalfEdgeId edge, Owner near, Owner far) {
    const Int128 length = pixel_length(dcel, metric, edge);
    votes[near] += length;
    votes[far] -= length;
  });
  return std::ranges::max_element(votes, {}, [](const auto& vote) { return vote.second; })->first;
}

OwnedMap OwnedBorders::to_map(const Metric& metric, Workers& workers) const {
  const Grid& grid = metric.grid();
  check_id_range(points_.size(), "vertices");
  Soup soup;
  for (u32 line = 0; line < lines_.size(); ++line) {
    soup.paths.info.push_back({line, line, no<>, 0, PathKind::line});
    soup.paths.starts.push_back(lines_[line].size);
  }
  soup.points.resize(counts_to_starts(soup.paths.starts));
  std::ranges::transform(points_, soup.points.begin(), [&](Point point) { return grid.unscaled(point); });

  OwnedMap map{build_dcel(node(std::move(soup), grid, {}, workers), workers), {}, false};
  const Dcel& dcel = map.dcel;
  map.owners.resize(dcel.face_count());
  workers.for_each(dcel.face_count(), 1024, [&](std::size_t index) {
    const FaceId face{static_cast<u32>(index)};
    map.owners[face] = face == FaceId::outer ? nobody : owner_of(dcel, metric, face);
  });
  map.is_settled = dcel.noded.vertices.size() == points_.size();
  for (u32 offset = 0; map.is_settled && offset < points_.size(); ++offset)
    map.is_settled = dcel.noded.at(offset) == grid.unscaled(points_[offset]);
  for (u32 i = 0; map.is_settled && i < dcel.half_edges.size(); ++i)
    map.is_settled =
        map.owners[dcel.faces[HalfEdgeId{i}]] != map.owners[dcel.faces[dcel.twin(HalfEdgeId{i})]];
  map.knots = knots_in(dcel, grid);
  map.is_settled &= map.knots.empty();
  return map;
}

}  // namespace overlace::detail
