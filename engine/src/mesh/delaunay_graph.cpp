// Divide and conquer (Guibas and Stolfi, 1985), cutting across the longer side (Dwyer, 1987).
#include "kernel/circles.hpp"
#include "kernel/finite.hpp"
#include "mesh/bucket_sort.hpp"
#include "mesh/site_graph.hpp"
#include "overlace/internal/median_split.hpp"
#include "overlace/internal/predicates.hpp"

namespace overlace::detail {
namespace {

constexpr std::uint32_t sites_per_task = 1 << 14;

void require_room(std::size_t sites) {
  if (sites > 1 << 29) throw std::length_error("a Delaunay triangulation holds at most 2^29 points");
}

// West to east, or that order turned by a right angle, which the predicates cannot tell apart.
struct CutOrder {
  bool by_y;
  bool operator()(Point a, Point b) const { return by_y ? before({a.y, -a.x}, {b.y, -b.x}) : before(a, b); }
  bool operator()(const Site& a, const Site& b) const { return (*this)(a.at, b.at); }
};

struct SiteHalves {
  CutOrder order;
  std::uint32_t first_size;
};

// Splits four or more sites at the middle of their box or, if that is lopsided, at the median.
SiteHalves halve_sites(std::span<Site> sites) {
  Box box;
  for (const Site& site : sites) box.add(site.at);
  const Axis axis = longer_axis(box);
  const CutOrder order{axis == &Point::y};
  const double middle = box.min.*axis / 2 + box.max.*axis / 2;
  const std::size_t low = split_at_pivot(
      sites, [&](const Site& site) { return site.at.*axis < middle; }, order);
  return {order, static_cast<std::uint32_t>(low)};
}

// Triangulates a range of sites, using only the arcs set aside for that range. There are six for each site,
// which is more than a plane graph can need.
class DelaunayBuilder {
 public:
  using Arc = SiteGraph::Arc;
  struct Job {
    SiteGraph& graph;
    Workers& workers;
    double share;
    std::atomic<std::size_t> sites_done = 0;
  };

  DelaunayBuilder(Job& job, std::uint32_t first_site)
      : job_(job), graph_(job.graph), fresh_(6 * first_site) {}

  // Returns an arc with the unbounded face on its left.
  Arc build_shared(std::uint32_t begin, std::uint32_t end) {
    if (end - begin <= sites_per_task) {
      const Arc hull = build(begin, end);
      for (; fresh_ < 6 * end; fresh_ += 2) spare_.push_back(fresh_);
      const auto done = static_cast<double>(job_.sites_done += end - begin);
      if (job_.share > 0)
        job_.workers.report_progress(job_.share * done / static_cast<double>(graph_.sites.size()));
      return hull;
    }
    const SiteHalves halves = halve_sites(range(begin, end));
    const std::uint32_t middle = begin + halves.first_size;
    DelaunayBuilder second(job_, middle);
    Arc hulls[2];
    job_.workers.for_each(2, 1, [&](std::size_t half) {
      hulls[half] = half ? second.build_shared(middle, end) : build_shared(begin, middle);
    });
    spare_.append(second.spare_);
    return merge(hulls[0], hulls[1], halves.order);
  }

 private:
  static Arc reverse(Arc arc) { return SiteGraph::reverse(arc); }
  std::span<Site> range(std::uint32_t begin, std::uint32_t end) {
    return std::span(graph_.sites).subspan(begin, end - begin);
  }

  Arc allocate() {
    if (spare_.empty()) return (fresh_ += 2) - 2;
    const Arc arc = spare_.back();
    spare_.pop_back();
    return arc;
  }

  Arc connect(Arc tail, Arc head) {
    const Arc arc = allocate();
    graph_.connect(arc, tail, head);
    return arc;
  }

  Arc build(std::uint32_t begin, std::uint32_t end) {
    if (end - begin <= 3) return build_smallest(begin, end);
    const SiteHalves halves = halve_sites(range(begin, end));
    const Arc first = build(begin, begin + halves.first_size);
    return merge(first, build(begin + halves.first_size, end), halves.order);
  }

  Arc build_smallest(std::uint32_t begin, std::uint32_t end) {
    const std::span<Site> sites = range(begin, end);
    std::sort(sites.begin(), sites.end(), CutOrder{false});
    const Arc first = allocate();
    graph_.start(first, begin);
    graph_.start(reverse(first), begin + 1);
    if (sites.size() == 2) return first;
    const Arc second = allocate();
    graph_.start_beside(second, reverse(first));
    graph_.start(reverse(second), begin + 2);
    const int turn = orient(sites[0].at, sites[1].at, sites[2].at);
    if (turn != 0) connect(reverse(second), first);
    return turn > 0 ? reverse(first) : first;
  }

  // The arc of a hull that leaves its first site in this order.
  template <class Order>
  Arc extreme(Arc hull, const Order& order) const {
    while (order(graph_.to(hull), graph_.from(hull))) hull = graph_.next(hull);
    for (Arc back; order(graph_.from(back = graph_.previous(hull)), graph_.from(hull));) hull = back;
    return hull;
  }

  // Joins two triangulations, from their lower common tangent upwards.
  Arc merge(Arc west, Arc east, CutOrder order) {
    west = extreme(west, [&](Point a, Point b) { return order(b, a); });
    east = extreme(east, order);
    for (;;) {
      if (orient(graph_.from(west), graph_.to(west), graph_.from(east)) > 0) {
        west = graph_.next(west);
      } else if (const Arc back = graph_.previous(east);
                 orient(graph_.from(back), graph_.to(back), graph_.from(west)) > 0) {
        east = back;
      } else {
        break;
      }
    }
    const Arc tangent = connect(west, east);
    for (Arc base = tangent;;) {  // from west to east
      const Point a = graph_.from(base), b = graph_.to(base);
      const Arc left = candidate<&SiteGraph::Record::left>(base, a, b);
      const Arc right = candidate<&SiteGraph::Record::right>(reverse(base), a, b);
      if (left == SiteGraph::none && right == SiteGraph::none) return reverse(tangent);
      if (left == SiteGraph::none ||
          (right != SiteGraph::none && in_circle(a, b, graph_.to(left), graph_.to(right)) > 0)) {
        base = connect(base, graph_.next(right));
      } else {
        base = connect(reverse(left), graph_.next(base));
      }
    }
  }

  // The arc at one end of the base ab that may be a side of the triangle above it, if any.
  // Removes the arcs that such a triangle rules out.
  template <Arc SiteGraph::Record::*turn>
  Arc candidate(Arc base, Point a, Point b) {
    Arc arc = graph_.arcs[base].*turn;
    if (orient(a, b, graph_.to(arc)) <= 0) return SiteGraph::none;
    for (Arc after; (after = graph_.arcs[arc].*turn) != base; arc = after) {
      if (in_circle(a, b, graph_.to(arc), graph_.to(after)) <= 0) break;
      graph_.remove(arc);
      spare_.push_back(arc & ~Arc{1});
    }
    return arc;
  }

  Job& job_;
  SiteGraph& graph_;
  Arc fresh_;
  Array<Arc> spare_;
};

}  // namespace

Array<Site> distinct_sites(std::span<const Point> points, std::span<const double> z,
                           std::vector<std::uint32_t>* stand_ins) {
  require_room(points.size());
  check_finite(points);
  Array<Site> sites(points.size());
  for (std::uint32_t i = 0; i < points.size(); ++i) sites[i] = {points[i], i};
  const auto rank = [&](const Site& site) {
    return std::pair(!z.empty() && std::isnan(z[site.id]), site.id);
  };
  BucketSort<Site>()(
      sites, [](const Site& site) { return site.at.x; },
      [&](const Site& a, const Site& b) { return a.at == b.at ? rank(a) < rank(b) : before(a.at, b.at); });

  if (stand_ins) stand_ins->resize(points.size());
  std::size_t kept = 0;
  for (const Site site : sites) {
    if (kept == 0 || sites[kept - 1].at != site.at) sites[kept++] = site;
    if (stand_ins) (*stand_ins)[site.id] = sites[kept - 1].id;
  }
  sites.resize(kept);
  return sites;
}

SiteGraph delaunay_graph(Array<Site> sites, Workers& workers, double share) {
  require_room(sites.size());
  SiteGraph graph{std::move(sites)};
  const auto count = static_cast<std::uint32_t>(graph.sites.size());
  if (count < 2) return graph;
  graph.arcs.assign(6 * graph.sites.size(), {});
  DelaunayBuilder::Job job{graph, workers, share};
  const SiteGraph::Arc hull = DelaunayBuilder(job, 0).build_shared(0, count);

  graph.marks.assign(graph.arcs.size(), 0);
  for (SiteGraph::Arc arc = hull; !graph.marks[arc]; arc = graph.next(arc))
    graph.marks[arc] = SiteGraph::outside;
  graph.arc_from.resize(count);
  for (SiteGraph::Arc arc = 0; arc < graph.arc_count(); ++arc)
    if (graph.used(arc)) graph.arc_from[graph.origin(arc)] = arc;
  return graph;
}

}  // namespace overlace::detail
