#include "snapping/snap_sites.hpp"

#include <tuple>

#include "overlace/internal/boxes.hpp"
#include "snapping/segment_ruler.hpp"

namespace overlace::detail {
namespace {

// A round looks two distances further. With three for shifting the loose sites and two for routing, that is
// within snap_influence.
constexpr int rounds_for_loose_ends = 3, rounds_for_others = 6;

// Whether a path turns by more than 30 degrees at b.
bool is_sharp(Point a, Point b, Point c) {
  const Point in{b.x - a.x, b.y - a.y}, out{c.x - b.x, c.y - b.y};
  return in.x * out.x + in.y * out.y < std::sqrt(3.0) * std::abs(in.x * out.y - in.y * out.x);
}

// The noded paths as vertices with their neighbours.
class SnapGraph {
 public:
  SnapGraph(const Noded& noded, u32 end_path, const Grid& grid, Workers& workers)
      : noded_(noded), grid_(grid), standings_(noded.positions.size(), no<>) {
    for (u32 path = 0; path < end_path; ++path) add_path(path);
    workers.sort(edges, std::less<>());
    edges.truncate(std::unique(edges.begin(), edges.end()));
    neighbours = Lists<u32>(standings_.size(), [&](const auto& add) {
      for (const auto& [a, b] : edges) add(a, b), add(b, a);
    });
    for (u32 vertex = 0; vertex < standings_.size(); ++vertex)
      if (standings_[vertex] != no<>) vertices.push_back(vertex);
  }

  Point at(u32 vertex) const { return grid_.scaled(noded_.positions[vertex]); }
  bool is_loose(u32 vertex) const { return neighbours.length(vertex) < 2; }
  // Corners come first, then earlier layers, then junctions. A hash keeps the chains of precedence short.
  bool outranks(u32 a, u32 b) const {
    const auto rank = [&](u32 vertex) {
      const Pixel pixel = grid_.pixel(noded_.positions[vertex]);
      return std::tuple(standings_[vertex], neighbours.length(vertex) < 3, hash(pixel), at(vertex));
    };
    return rank(a) < rank(b);
  }

  Array<u32> vertices;
  Array<std::array<u32, 2>> edges;
  Lists<u32> neighbours;

 private:
  void add_path(u32 path) {
    const PathInfo& info = noded_.paths.info[path];
    const u32 first = noded_.paths.starts[path], last = noded_.paths.starts[path + 1] - 1;
    for (u32 offset = first; offset <= last; ++offset) {
      const u32 vertex = noded_.vertices[offset];
      const bool is_end = first == last || (!info.is_ring() && (offset == first || offset == last));
      const bool is_corner =
          is_end || is_sharp(at(noded_.vertices[offset > first ? offset - 1 : last - 1]), at(vertex),
                             at(noded_.vertices[offset < last ? offset + 1 : first + 1]));
      standings_[vertex] = std::min(standings_[vertex], u32{!is_corner} << 16 | info.layer);
      if (offset == last) continue;
      const u32 next = noded_.vertices[offset + 1];
      edges.push_back({std::min(vertex, next), std::max(vertex, next)});
    }
  }

  const Noded& noded_;
  const Grid& grid_;
  Array<u32> standings_;
};

class SiteChooser {
 public:
  SiteChooser(const SnapGraph& graph, double distance, Workers& workers)
      : graph_(graph),
        distance_(distance),
        workers_(workers),
        tree_(
            graph.vertices.size(),
            [&](std::size_t i) {
              return Box{graph.at(graph.vertices[i]), graph.at(graph.vertices[i])};
            },
            workers),
        states_(graph.neighbours.starts.size() - 1, State::waiting) {}

  // Each with the vertex that it stands for.
  std::vector<std::pair<u32, Point>> choose() {
    std::vector<std::pair<u32, Point>> sites;
    const Array<u32> ends = choose_among([&](u32 it) { return graph_.is_loose(it); }, rounds_for_loose_ends);
    if (!ends.empty()) sites = landings_of(ends);
    for (const auto& [end, site] : sites) {
      any_near(site, [&](u32 vertex) {
        states_[vertex] = State::covered;
        return false;
      });
    }
    for (const u32 vertex :
         choose_among([&](u32 it) { return states_[it] == State::waiting; }, rounds_for_others))
      sites.emplace_back(vertex, graph_.at(vertex));
    return sites;
  }

 private:
  enum class State : std::uint8_t { waiting, undecided, chosen, covered };

  // Whether some vertex within the distance passes the test.
  template <class Test>
  bool any_near(Point point, const Test& test) const {
    bool found = false;
    const Box around = widened({point, point}, distance_);
    tree_.filter([&](const Box& box) { return !found && boxes_meet(around, box); },
                 [&](u32 index) {
                   const u32 vertex = graph_.vertices[index];
                   found = found || (distance_between(point, graph_.at(vertex)) <= distance_ && test(vertex));
                 });
    return found;
  }

  // Gives a new state to the undecided vertices that pass a test, which sees only the old states.
  template <class Test>
  void decide(Array<u32>& undecided, State state, const Test& test) {
    Array<std::uint8_t> passes(undecided.size());
    workers_.for_each(undecided.size(), 1024, [&](std::size_t i) { passes[i] = test(undecided[i]); });
    for (std::size_t i = 0; i < undecided.size(); ++i)
      if (passes[i]) states_[undecided[i]] = state;
    undecided.truncate(std::remove_if(undecided.begin(), undecided.end(),
                                      [&](u32 vertex) { return states_[vertex] == state; }));
  }

  template <class Test>
  Array<u32> choose_among(const Test& is_candidate, int rounds) {
    Array<u32> undecided, chosen;
    for (const u32 vertex : graph_.vertices)
      if (is_candidate(vertex)) undecided.push_back(vertex), states_[vertex] = State::undecided;
    chosen.append(undecided);
    for (int round = 0; round < rounds; ++round) {
      decide(undecided, State::chosen, [&](u32 vertex) {
        return !any_near(graph_.at(vertex), [&](u32 other) {
          return other != vertex && states_[other] == State::undecided && graph_.outranks(other, vertex);
        });
      });
      decide(undecided, State::covered, [&](u32 vertex) {
        return any_near(graph_.at(vertex), [&](u32 other) { return states_[other] == State::chosen; });
      });
    }
    chosen.truncate(std::remove_if(chosen.begin(), chosen.end(),
                                   [&](u32 vertex) { return states_[vertex] == State::covered; }));
    return chosen;
  }

  // A loose end, and the vertices of its line up to the first junction or the first that is not near it.
  std::vector<u32> tail_of(u32 end) const {
    std::vector<u32> tail{end};
    for (u32 previous = end, here = end; graph_.neighbours.length(here) == (here == end ? 1U : 2U);) {
      const std::span<const u32> around = graph_.neighbours[here];
      const u32 next = around[around[0] == previous];
      if (graph_.neighbours.length(next) > 2 || distance_between(graph_.at(end), graph_.at(next)) > distance_)
        break;
      previous = std::exchange(here, next);
      tail.push_back(next);
    }
    std::sort(tail.begin(), tail.end());
    return tail;
  }

  // A vertex beats an edge, and the nearer beats the further. The ends that this one covers must stay
  // covered.
  Point landing_of(u32 end, const PackedTree& edges) const {
    const Point start = graph_.at(end);
    const std::vector<u32> tail = tail_of(end);
    const auto in_tail = [&](u32 vertex) { return std::ranges::binary_search(tail, vertex); };
    std::vector<Point> ends;
    any_near(start, [&](u32 vertex) {
      if (graph_.is_loose(vertex)) ends.push_back(graph_.at(vertex));
      return false;
    });
    std::tuple<int, double, Point> best{2, 0, start};
    const auto offer = [&](int kind, Point place) {
      if (std::ranges::all_of(ends, [&](Point it) { return distance_between(it, place) <= distance_; }))
        best = std::min(best, std::tuple(kind, distance_between(start, place), place));
    };
    const Box around = widened({start, start}, distance_);
    edges.filter([&](const Box& box) { return boxes_meet(around, box); },
                 [&](u32 edge) {
                   const auto [a, b] = graph_.edges[edge];
                   for (const u32 vertex : {a, b})
                     if (!in_tail(vertex) && !graph_.is_loose(vertex)) offer(0, graph_.at(vertex));
                   if (in_tail(a) || in_tail(b)) return;
                   const SegmentRuler ruler(std::min(graph_.at(a), graph_.at(b)),
                                            std::max(graph_.at(a), graph_.at(b)));
                   if (const double along = ruler.along(start); along > 0 && along < ruler.length)
                     offer(1, ruler.at(along));
                 });
    return std::get<2>(best);
  }

  std::vector<std::pair<u32, Point>> landings_of(std::span<const u32> ends) const {
    const PackedTree edges(
        graph_.edges.size(),
        [&](std::size_t i) {
          return box_around({graph_.at(graph_.edges[i][0]), graph_.at(graph_.edges[i][1])});
        },
        workers_);
    std::vector<std::pair<u32, Point>> landings(ends.size());
    workers_.for_each(ends.size(), 256, [&](std::size_t i) {
      landings[i] = {ends[i], landing_of(ends[i], edges)};
    });
    return landings;
  }

  const SnapGraph& graph_;
  double distance_;
  Workers& workers_;
  PackedTree tree_;
  Array<State> states_;
};

}  // namespace

SnapSites::SnapSites(const Noded& noded, u32 end_path, const Grid& grid, double distance, Workers& workers)
    : targets_(noded.positions.size(), {std::nan(""), 0}) {
  const SnapGraph graph(noded, end_path, grid, workers);
  for (const auto& [vertex, site] : SiteChooser(graph, distance, workers).choose())
    sites_.push_back(targets_[vertex] = site);
  tree_.emplace(
      sites_.size(),
      [&](std::size_t i) {
        return Box{sites_[i], sites_[i]};
      },
      workers);
  workers.for_each(graph.vertices.size(), 1024, [&](std::size_t i) {
    const u32 vertex = graph.vertices[i];
    if (!std::isnan(targets_[vertex].x)) return;
    const Point point = graph.at(vertex);
    std::pair<double, Point> best{2 * distance, point};
    tree_->search([&](const Box& box) { return gap(point, box); }, best.first,
                  [&](u32 site) {
                    best = std::min(best, {distance_between(point, sites_[site]), sites_[site]});
                  });
    targets_[vertex] = best.second;
  });
}

}  // namespace overlace::detail
