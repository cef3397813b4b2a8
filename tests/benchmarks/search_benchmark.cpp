// Windows and point location against Boost.Geometry's R-tree, and counting points in polygons against
// prepared GEOS. All on one thread. Sections: edges, diagonals, count, trees.
#include <algorithm>
#include <numeric>
#include <random>

#include "benchmarks/search_peer.hpp"
#include "benchmarks/support/geos_shapes.hpp"
#include "benchmarks/support/heap.hpp"
#include "benchmarks/support/measure.hpp"
#include "benchmarks/support/workloads.hpp"
#include "overlace/range_counting.hpp"
#include "overlace/search.hpp"

namespace overlace::test {
namespace {

using Found = std::vector<std::uint32_t>;

std::vector<Point> scatter(const Box& box, std::size_t count) {
  std::mt19937 random(count);
  std::uniform_real_distribution<double> x(box.min.x, box.max.x), y(box.min.y, box.max.y);
  std::vector<Point> points(count);
  for (Point& p : points) p = {x(random), y(random)};
  return points;
}

Box extent_of(const Layer& layer) {
  Box box;
  for (const Point p : layer.points()) box.add(p);
  return box;
}

std::vector<Segment> subdivision_segments(const Layer& layer) {
  std::vector<Segment> segments;
  const Overlay overlay(std::span(&layer, 1));
  for (std::uint32_t i = 0; i < overlay.half_edge_count(); ++i) {
    if (overlay.twin(HalfEdgeId{i}) < HalfEdgeId{i}) continue;
    const std::vector<Point> points = overlay.points(HalfEdgeId{i});
    for (std::size_t j = 1; j < points.size(); ++j) segments.push_back({points[j - 1], points[j]});
  }
  return segments;
}

// Squares around random points on the segments.
std::vector<Box> windows_along(const std::vector<Segment>& segments, double side, std::size_t count) {
  std::vector<Box> windows;
  for (const auto [which, along] : scatter({{0, 0}, {static_cast<double>(segments.size()), 1}}, count)) {
    const auto [from, to] = segments[static_cast<std::size_t>(which)];
    const Point centre{std::lerp(from.x, to.x, along), std::lerp(from.y, to.y, along)};
    windows.push_back(
        {{centre.x - side / 2, centre.y - side / 2}, {centre.x + side / 2, centre.y + side / 2}});
  }
  return windows;
}

struct Answers {
  double seconds_each;
  std::size_t count, checksum;
};

template <class Query, class Ask>
Answers time_queries(const std::vector<Query>& queries, const Ask& ask) {
  Answers answers{};
  Found found;
  const double seconds = best_seconds([&] {
    answers = {};
    for (const Query& query : queries) {
      found.clear();
      ask(query, found);
      answers.count += found.size();
      answers.checksum = std::accumulate(found.begin(), found.end(), answers.checksum);
    }
  });
  answers.seconds_each = seconds / static_cast<double>(queries.size());
  return answers;
}

template <class Index>
struct Built {
  explicit Built(const std::vector<Segment>& segments) : edges(static_cast<double>(segments.size())) {
    const double before = heap_bytes();
    // The fastest of several, since the first also pays for fresh memory.
    for (int run = 0; run < 3; ++run) {
      index.reset();
      seconds = std::min(seconds, best_seconds([&] { index = std::make_unique<Index>(segments); }, 1));
    }
    bytes = heap_bytes() - before;
  }

  Answers ask(const std::vector<Box>& windows) const {
    return time_queries(windows, [&](const Box& box, Found& found) { index->window(box, found); });
  }
  Answers ask(const std::vector<Point>& points) const {
    return time_queries(points, [&](Point p, Found& found) {
      if (const auto segment = index->above(p)) found.push_back(*segment);
    });
  }

  std::unique_ptr<Index> index;
  double edges, seconds = HUGE_VAL, bytes;
};

struct Contest {
  Contest(const std::string& name, const std::vector<Segment>& segments)
      : ours(segments), plain(segments), boost(segments) {
    print_header(name + ": " + std::to_string(segments.size()) + " edges",
                 {"", "Overlace", "Boost R-tree", "the same with our exact test"});
    print_comparison("build", ours.seconds, {plain.seconds, boost.seconds});
    print_row({"bytes per edge", figure(ours.bytes / ours.edges), figure(plain.bytes / plain.edges),
               figure(boost.bytes / boost.edges)});
  }

  template <class Query>
  void run(std::string name, const std::vector<Query>& queries) const {
    const Answers a = ours.ask(queries), b = plain.ask(queries), c = boost.ask(queries);
    require_agreement(a.count == b.count && a.checksum == b.checksum && a.checksum == c.checksum, name);
    if (std::is_same_v<Query, Box>) name += " finding " + figure(1.0 * a.count / queries.size());
    print_comparison(name, a.seconds_each, {b.seconds_each, c.seconds_each});
  }

  Built<SegmentIndex> ours;
  Built<BoostSegmentIndex<true>> plain;
  Built<BoostSegmentIndex<false>> boost;
};

void real_edges(const std::string& name) {
  const Layer layer = load_workload(name);
  if (layer.size() == 0) return;
  const std::vector<Segment> segments = subdivision_segments(layer);
  double length = 0;
  for (const auto& [from, to] : segments) length += std::hypot(to.x - from.x, to.y - from.y);
  length /= static_cast<double>(segments.size());

  const Contest contest(name, segments);
  for (const int size : {4, 20, 100})
    contest.run("window", windows_along(segments, size * length, 100'000 / size));
  contest.run("locate anywhere", scatter(extent_of(layer), 25'000));
  std::vector<Point> near;
  for (const Box& box : windows_along(segments, 4 * length, 25'000)) near.push_back(box.min);
  contest.run("locate near an edge", near);
}

std::vector<Segment> diagonals(std::size_t count) {
  std::vector<Segment> segments;
  for (const Point p : scatter({{0, 0}, {1, 0.1}}, count))
    segments.push_back({{p.x + p.y, p.y}, {p.x + 2 - p.y, 2 - p.y}});
  return segments;
}

void long_diagonals() {
  const std::vector<Segment> segments = diagonals(50'000);
  const Contest contest("long diagonals", segments);
  const double before = heap_bytes();
  Found found;
  const double settling = best_seconds(
      [&] {
        for (const Box& box : windows_along(segments, 1e-4, 2000)) contest.ours.index->window(box, found);
      },
      1);
  const double bytes = contest.ours.bytes + heap_bytes() - before;
  print_comparison("the first 2,000 windows, which build the added trees", settling, {NAN, NAN});
  print_row({"bytes per edge by then", figure(bytes / contest.ours.edges), "-", "-"});
  contest.run("window", windows_along(segments, 1e-4, 100));
  contest.run("locate", scatter({{1, 0.5}, {1.5, 1}}, 100));
}

// The polygons are prepared, and either they or the points go in an STRtree.
std::vector<std::size_t> geos_counts(const std::vector<GeosShape>& polygons,
                                     const std::vector<GeosShape>& points, bool index_points) {
  std::vector<std::size_t> counts(polygons.size());
  std::vector<const GEOSPreparedGeometry*> prepared(polygons.size());
  for (std::size_t i = 0; i < polygons.size(); ++i) prepared[i] = GEOSPrepare(polygons[i].get());
  const std::vector<GeosShape>& indexed = index_points ? points : polygons;
  const std::vector<GeosShape>& asking = index_points ? polygons : points;
  GEOSSTRtree* tree = GEOSSTRtree_create(10);
  for (const GeosShape& shape : indexed)
    GEOSSTRtree_insert(tree, shape.get(), const_cast<GeosShape*>(&shape));
  using Hits = std::vector<const GeosShape*>;
  const auto collect = [](void* item, void* hits) {
    static_cast<Hits*>(hits)->push_back(static_cast<GeosShape*>(item));
  };
  Hits hits;
  for (const GeosShape& shape : asking) {
    hits.clear();
    GEOSSTRtree_query(tree, shape.get(), collect, &hits);
    for (const GeosShape* hit : hits) {
      const auto polygon = (index_points ? &shape : hit) - polygons.data();
      counts[polygon] += GEOSPreparedIntersects(prepared[polygon], (index_points ? *hit : shape).get()) == 1;
    }
  }
  GEOSSTRtree_destroy(tree);
  for (const GEOSPreparedGeometry* geometry : prepared) GEOSPreparedGeom_destroy(geometry);
  return counts;
}

void count_points() {
  const Layer provinces = load_workload("hexagons");
  if (provinces.size() == 0) return;
  const std::vector<Point> points = scatter(extent_of(provinces), 1'000'000);
  const std::vector<GeosShape> geos_provinces = geos_features(provinces);
  std::vector<GeosShape> geos_points(points.size());
  std::transform(points.begin(), points.end(), geos_points.begin(), geos_point);

  std::vector<std::size_t> counts(provinces.size());
  const auto note = [&](FeatureIndex feature, std::span<const std::uint32_t> inside) {
    counts[feature] = inside.size();
  };
  const double ours =
      best_seconds([&] { match_points(provinces, points, Boundary::all, note, {.threads = 1}); });
  const auto geos = [&](bool index_points) {
    return best_seconds(
        [&] { require_agreement(geos_counts(geos_provinces, geos_points, index_points) == counts, "GEOS"); },
        2);
  };
  const double partition = best_seconds(
      [&] {
        const PartitionTree tree(points);
        for (FeatureIndex i = 0; i < provinces.size(); ++i)
          require_agreement(tree.in_polygons(provinces.polygons(i)).count() == counts[i], "partition tree");
      },
      1);
  print_header("A million points in the world's provinces, indexes included",
               {"", "Overlace", "GEOS, tree of polygons", "GEOS, tree of points", "our partition tree"});
  print_comparison("count", ours, {geos(false), geos(true), partition});
}

// Queries find about ten items at either size, so their time shows the logarithmic term.
template <class Tree, class Make, class Ask>
void tree_growth(const std::string& name, const Make& make, const Ask& ask) {
  std::vector<std::string> cells{name};
  for (const std::size_t count : {30'000, 300'000}) {
    const auto items = make(count);
    const double before = heap_bytes(), n = static_cast<double>(count);
    std::optional<Tree> tree;
    cells.push_back(duration(best_seconds([&] { tree.emplace(items); }, 1)));
    cells.push_back(figure((heap_bytes() - before) / n));
    const auto query = [&](Point p, Found& found) { ask(*tree, p, 10 / n, found); };
    cells.push_back(duration(time_queries(scatter({{0, 0}, {1, 1}}, 20'000), query).seconds_each));
  }
  print_row(cells);
}

void classic_trees() {
  print_header("The trees at n = 30,000 and 10 n",
               {"", "build", "bytes each", "query", "build, 10 n", "bytes each, 10 n", "query, 10 n"});
  const auto points = [](std::size_t count) { return scatter({{0, 0}, {1, 1}}, count); };
  const auto intervals = [&](std::size_t count) {
    std::vector<Interval> result;
    for (const Point p : points(count)) result.push_back({p.x, p.x + 20 * p.y / static_cast<double>(count)});
    return result;
  };
  const auto levels = [&](std::size_t count) {
    std::vector<Segment> result;
    for (const Point p : points(count)) result.push_back({{p.x - 0.5, p.y}, {p.x + 0.5, p.y}});
    return result;
  };
  const auto flat_window = [](const auto& tree, Point p, double share, Found& found) {
    tree.window({{p.x / 2, p.y}, {p.x / 2 + 0.5, p.y + 2 * share}}, found);
  };
  tree_growth<IntervalTree>("interval tree", intervals,
                            [](const auto& tree, Point p, double, Found& found) { tree.stab(p.x, found); });
  tree_growth<PrioritySearchTree>("priority search tree", points,
                                  [](const auto& tree, Point p, double share, Found& found) {
                                    tree.left_of(p.x, {p.y, p.y + 2 * share}, found);
                                  });
  tree_growth<RangeTree>("range tree", points, flat_window);
  tree_growth<SegmentTree>("segment tree", levels, [](const auto& tree, Point p, double share, Found& found) {
    tree.crossing(p.x, {p.y, p.y + share}, found);
  });
  tree_growth<AxisParallelIndex>("axis-parallel windows", levels, flat_window);
}

}  // namespace
}  // namespace overlace::test

int main(int argc, char** argv) {
  using namespace overlace::test;
  if (wanted(argc, argv, "edges"))
    for (const char* name : {"hexagons", "parcels50k"}) real_edges(name);
  if (wanted(argc, argv, "diagonals")) long_diagonals();
  if (wanted(argc, argv, "count")) count_points();
  if (wanted(argc, argv, "trees")) classic_trees();
}
