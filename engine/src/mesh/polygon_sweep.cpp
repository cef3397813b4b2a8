#include "mesh/polygon_sweep.hpp"

namespace overlace::detail {
namespace {

// Ties go west first, as if the line were tilted a little: no edge is horizontal.
bool swept_before(Point a, Point b) { return before({a.y, a.x}, {b.y, b.x}); }

}  // namespace

void PolygonSweep::clear() {
  corners_.clear();
  shell_of_ring_.clear();
  points_given_ = 0;
  has_flat_ring_ = may_touch_itself_ = false;
}

std::span<PolygonSweep::Corner> PolygonSweep::link_corners(std::span<const Point> points) {
  const auto first = static_cast<std::uint32_t>(corners_.size());
  const auto ring = static_cast<std::uint32_t>(shell_of_ring_.size());
  std::uint32_t end = first;
  for (std::size_t i = 0; i < points.size(); ++i, ++points_given_) {
    if (i > 0 && points[i] == points[i - 1]) continue;
    corners_.push_back({points[i], end - 1, end + 1, ring, points_given_, nullptr});
    ++end;
  }
  if (end > first && corners_.back().at == points[0]) corners_.pop_back(), --end;
  if (end > first) corners_[first].previous = end - 1, corners_.back().next = first;
  return std::span(corners_).subspan(first);
}

void PolygonSweep::add_ring(std::span<const Point> points, PathKind kind) {
  const std::span<Corner> ring = link_corners(points);
  const bool shell = kind == PathKind::shell;
  shell_of_ring_.push_back(shell ? static_cast<std::uint32_t>(shell_of_ring_.size()) : shell_of_ring_.back());
  const auto lowest = std::min_element(
      ring.begin(), ring.end(), [](const Corner& a, const Corner& b) { return swept_before(a.at, b.at); });
  const int turn =
      ring.empty() ? 0 : orient(corners_[lowest->previous].at, lowest->at, corners_[lowest->next].at);
  has_flat_ring_ |= turn == 0;
  if ((turn > 0) != shell)
    for (Corner& corner : ring) std::swap(corner.previous, corner.next);
}

void PolygonSweep::add_cycle(std::span<const Point> points) {
  link_corners(points);
  shell_of_ring_.push_back(0);
  may_touch_itself_ = true;
}

bool PolygonSweep::run(Mesh& mesh, std::vector<Link>* border) {
  if (has_flat_ring_) return false;
  events_.resize(corners_.size());
  for (std::uint32_t i = 0; i < corners_.size(); ++i) events_[i] = {corners_[i].at, i};
  sort_(
      events_, [](const Event& event) { return event.at.y; },
      [](const Event& a, const Event& b) { return swept_before(a.at, b.at); });

  const std::size_t old_points = mesh.points.size(), old_triangles = mesh.triangles.size();
  line_.clear();
  pieces_.reset(mesh);
  sources_.clear();
  border_ = border;
  if (border) border->clear();
  for (std::size_t begin = 0, end = 0; begin < events_.size(); begin = end) {
    std::uint32_t first = events_[begin].corner;
    at_ = events_[begin].at;
    for (++end; end < events_.size() && events_[end].at == at_; ++end)
      first = std::min(first, events_[end].corner);
    vertex_ = static_cast<std::uint32_t>(mesh.points.size());
    mesh.points.push_back(at_);
    sources_.push_back(corners_[first].source);
    if (end - begin == 1 && pass_along(corners_[first])) continue;
    if (pass_junction(std::span(events_).subspan(begin, end - begin))) continue;
    mesh.points.resize(old_points);
    mesh.triangles.resize(old_triangles);
    return false;
  }
  return true;
}

// Handles the common case, in which one edge ends, the next goes on upwards, and nothing else is here.
// Returns false in any other case.
bool PolygonSweep::pass_along(const Corner& corner) {
  if (!corner.arriving) return false;
  RisingEdge& edge = *corner.arriving;
  const std::uint32_t onward = edge.opens ? corner.previous : corner.next;
  if (swept_before(corners_[onward].at, at_) || edge.west->side_of(at_) >= 0 || edge.east->side_of(at_) <= 0)
    return false;
  pieces_.extend((edge.opens ? edge : *edge.west).strip, vertex_, edge.opens);
  record(edge);
  aim(edge, onward);
  return true;
}

// Any number of edges end here, start here or run through.
bool PolygonSweep::pass_junction(std::span<const Event> events) {
  departures_.clear();
  rings_here_.clear();
  RisingEdge* west = nullptr;
  for (const Event& event : events) {
    const Corner& corner = corners_[event.corner];
    if (swept_before(at_, corners_[corner.previous].at)) departures_.push_back({corner.previous, true});
    if (swept_before(at_, corners_[corner.next].at)) departures_.push_back({corner.next, false});
    if (corner.arriving) west = corner.arriving->west;
    rings_here_.push_back(corner.ring);
  }
  if (!west) west = &line_.west_of(at_);
  for (int side; (side = west->side_of(at_)) >= 0; west = west->west)
    if (side > 0) return false;

  Strip eastern;
  if (!arrive(*west, 2 * events.size() - departures_.size(), eastern)) return false;
  if (rings_here_.size() > 1 && !may_touch_itself_) {
    std::sort(rings_here_.begin(), rings_here_.end());
    if (std::adjacent_find(rings_here_.begin(), rings_here_.end()) != rings_here_.end()) return false;
  }
  return depart(*west, eastern);
}

// Takes the edges that meet the vertex off the line; `ending` of them must end here. If the interior
// goes on east of the vertex, `eastern` becomes that strip.
bool PolygonSweep::arrive(RisingEdge& west, std::size_t ending, Strip& eastern) {
  int side = west.east->side_of(at_);
  if (west.opens && side == 0) pieces_.extend(west.strip, vertex_, false);
  if (west.opens && side != 0) eastern = pieces_.split(west.strip, vertex_);
  while (side == 0) {
    RisingEdge& edge = *west.east;
    if (edge.high == at_) {
      --ending;
    } else {
      departures_.push_back({edge.high_corner, edge.opens});
      rings_here_.push_back(corners_[edge.high_corner].ring);
    }
    side = edge.east->side_of(at_);
    if (edge.opens && side == 0) pieces_.close(edge.strip, vertex_);
    if (edge.opens && side != 0) pieces_.extend(eastern = edge.strip, vertex_, true);
    record(edge);
    line_.erase(edge);
  }
  return side > 0 && ending == 0;
}

// Puts the edges that leave the vertex on the line.
bool PolygonSweep::depart(RisingEdge& west, const Strip& eastern) {
  // Edges that run together are ordered so that the interior is on their outer sides.
  const auto further_west = [&](Departure a, Departure b) {
    const int turn = orient(at_, corners_[a.high_corner].at, corners_[b.high_corner].at);
    return turn ? turn < 0 : b.opens && !a.opens;
  };
  if (departures_.size() != 2) {
    std::sort(departures_.begin(), departures_.end(), further_west);
  } else if (further_west(departures_[1], departures_[0])) {
    std::swap(departures_[0], departures_[1]);
  }

  RisingEdge* last = &west;
  for (const Departure& departure : departures_) {
    RisingEdge& edge = line_.insert_after(*last);
    edge.opens = departure.opens;
    aim(edge, departure.high_corner);
    if (!may_follow(*last, edge)) return false;
    if (edge.opens) edge.strip = &departure == &departures_.back() ? eastern : pieces_.open(vertex_);
    last = &edge;
  }
  if (departures_.empty() && west.opens) MonotonePieces::merge(west.strip, eastern);
  return may_follow(*last, *last->east);
}

void PolygonSweep::aim(RisingEdge& edge, std::uint32_t high_corner) {
  edge.low = at_;
  edge.low_vertex = vertex_;
  edge.high = corners_[high_corner].at;
  edge.high_corner = high_corner;
  corners_[high_corner].arriving = &edge;
}

void PolygonSweep::record(const RisingEdge& edge) {
  if (border_)
    border_->push_back(edge.opens ? Link{vertex_, edge.low_vertex} : Link{edge.low_vertex, vertex_});
}

// Inside and outside take turns along the line, and a strip lies within one shell and its own holes.
bool PolygonSweep::may_follow(const RisingEdge& west, const RisingEdge& east) const {
  const auto shell = [&](const RisingEdge& edge) { return shell_of_ring_[corners_[edge.high_corner].ring]; };
  return west.opens != east.opens && (!west.opens || shell(west) == shell(east));
}

}  // namespace overlace::detail
