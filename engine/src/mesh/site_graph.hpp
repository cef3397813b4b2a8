// A plane graph over distinct points, as the ring of edges around each (Guibas and Stolfi, 1985,
// without the dual). Unlike a list of triangles, it also holds points that lie on one line.
#pragma once
#include "kernel/array.hpp"
#include "overlace/internal/parallel.hpp"
#include "overlace/mesh.hpp"

namespace overlace::detail {

struct Site {
  Point at;
  std::uint32_t id;  // the caller's number for it
};

struct SiteGraph {
  // A directed edge. Its reverse differs in the lowest bit.
  using Arc = std::uint32_t;
  static constexpr std::uint32_t none = ~std::uint32_t{0};

  struct Record {
    std::uint32_t origin = none;  // a position in `sites`; none while the arc is unused
    Arc left = 0, right = 0;      // the next from that origin, anticlockwise and clockwise
  };
  enum Mark : std::uint8_t { outside = 1, fixed = 2 };  // the unbounded face is on the left; a constraint

  Array<Site> sites;
  Array<Record> arcs;
  Array<std::uint8_t> marks;  // by arc
  Array<Arc> arc_from;        // by site, if there are two or more

  static Arc reverse(Arc arc) { return arc ^ 1; }
  Arc arc_count() const { return static_cast<Arc>(arcs.size()); }
  bool used(Arc arc) const { return arcs[arc].origin != none; }
  std::uint32_t origin(Arc arc) const { return arcs[arc].origin; }
  std::uint32_t target(Arc arc) const { return origin(reverse(arc)); }
  Point from(Arc arc) const { return sites[origin(arc)].at; }
  Point to(Arc arc) const { return sites[target(arc)].at; }
  Arc turn_left(Arc arc) const { return arcs[arc].left; }
  Arc turn_right(Arc arc) const { return arcs[arc].right; }
  // Along the face on the left.
  Arc next(Arc arc) const { return turn_right(reverse(arc)); }
  Arc previous(Arc arc) const { return reverse(turn_left(arc)); }

  bool has_triangle(Arc arc) const { return used(arc) && !(marks[arc] & outside); }
  // True for one of each triangle's three arcs.
  bool leads_triangle(Arc arc) const { return has_triangle(arc) && arc < next(arc) && arc < previous(arc); }
  Triangle triangle_ids(Arc arc) const {
    return {sites[origin(arc)].id, sites[target(arc)].id, sites[target(turn_left(arc))].id};
  }

  // Makes an unused arc the only one at its origin.
  void start(Arc arc, std::uint32_t site) { arcs[arc] = {site, arc, arc}; }
  // Makes an unused arc leave the origin of `right`, next to its left.
  void start_beside(Arc arc, Arc right) {
    const Arc left = turn_left(right);
    arcs[arc] = {origin(right), left, right};
    arcs[right].left = arcs[left].right = arc;
  }
  // Makes an unused edge cross the face on the left of both arcs, from the origin of one to the other's.
  void connect(Arc arc, Arc tail, Arc head) {
    start_beside(arc, tail);
    start_beside(reverse(arc), head);
  }
  void remove(Arc edge) {
    for (const Arc arc : {edge, reverse(edge)}) {
      Record& record = arcs[arc];
      arcs[record.left].right = record.right;
      arcs[record.right].left = record.left;
      record.origin = none;
    }
  }
};

// A site for each place, numbered by the point that stands for it: the first with a height in `z`,
// or else the first. If asked, stand_ins gets that number for every point.
Array<Site> distinct_sites(std::span<const Point> points, std::span<const double> z = {},
                           std::vector<std::uint32_t>* stand_ins = nullptr);

// The Delaunay graph of distinct sites, which it reorders. Their given order does not matter.
// Progress rises to `share`, if that is positive.
SiteGraph delaunay_graph(Array<Site> sites, Workers& workers, double share = 0);

// Makes a Delaunay graph the constrained Delaunay graph of these segments between sites' ids, and marks
// their arcs, in the direction given, as fixed. Returns false, part-way, if two of them cross.
bool constrain(SiteGraph& graph, std::span<const Link> segments, Workers& workers);

}  // namespace overlace::detail
