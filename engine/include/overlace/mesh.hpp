// Triangulations, and what follows from the Delaunay triangulation. Every decision is exact, so
// repeated, collinear and cocircular points and rings that touch are ordinary input. No result
// depends on the number of threads.
//
// All functions throw std::invalid_argument for a coordinate that is not finite, std::length_error
// past 2^29 points in one Delaunay triangulation or 2^32 in a mesh, and Cancelled if told to.
#pragma once
#include <array>

#include "overlace/overlay.hpp"

namespace overlace {

// Positions in a list of points. A triangle runs anticlockwise and has a positive area.
using Triangle = std::array<std::uint32_t, 3>;
using Link = std::array<std::uint32_t, 2>;

struct Mesh {
  std::vector<Point> points;
  std::vector<double> z, m;  // empty, or one for each point
  std::vector<Triangle> triangles;
  // From triangulate(): the feature or face of each triangle, ascending.
  std::vector<std::uint32_t> labels;
  // From triangulate(): the features that were repaired, and those that gave no triangle.
  std::vector<Remark> remarks;
};

enum class Triangulation {
  // A sweep into y-monotone pieces, and a linear pass over each: O(n log n), holes included.
  // A single ring that is star-shaped about its middle needs no sweep.
  monotone,
  // Constrained Delaunay: the smallest angle is as large as it can be. Costs what delaunay() does.
  delaunay,
};

// Triangulates the polygons of each feature; points and lines are ignored.
//  1. The triangles cover the feature exactly, and two of them meet in a whole side or a corner.
//  2. Their corners are the feature's vertices: each place once, bit for bit, none added or left out.
//     So features that share a border have the same sides along it, and a polygon with n vertices
//     and h holes, none touching, has n + 2h - 2 triangles.
//  3. A feature whose rings cross, overlap, touch themselves or are wrongly nested is first repaired
//     as by Overlay::dissolve(); 1 and 2 then hold for the repaired shape.
Mesh triangulate(const Layer& layer, Triangulation method = Triangulation::monotone,
                 const Control& control = {});
// The same for a single feature.
Mesh triangulate(std::span<const Polygon> polygons, Triangulation method = Triangulation::monotone);
// Triangulates every bounded face into one mesh, in which neighbours share their points and every
// edge in or around such a face is a side. Labels are FaceIds, for Overlay::label(). It has no z or m.
Mesh triangulate(const Overlay& overlay, Triangulation method = Triangulation::monotone,
                 const Control& control = {});

// Of several points in one place, the first that has a height, or else the first, stands for all.
struct Samples {
  std::span<const Point> points;
  std::span<const double> z = {};  // empty, or one for each point: NaN where unknown
  // Lines and rings that become sides of triangles. Their vertices are samples too.
  const Layer* breaklines = nullptr;
};

// The Delaunay triangulation of the samples' convex hull; no triangle if they lie on one line.
//  1. No triangle's circumcircle has a point inside it, unless a breakline hides that point.
//  2. Mesh::points starts with Samples::points, in order, and goes on with the breaklines' vertices.
//  3. If breaklines cross, they are first noded as by Overlay, which adds the crossings as vertices.
//  4. If any sample has a height, all get one: interpolated, or the nearest beyond the others' hull.
// O(n log n) on any points. A breakline adds time in proportion to the edges that it crosses.
Mesh delaunay(const Samples& samples, const Control& control = {});

// The height of the surface delaunay(samples) at each place: linear within a triangle, exactly a
// sample's own at that sample, and NaN where there is no triangle or no height. The surface ends
// at the convex hull of the points that have a height: others beyond it are left out, and breaklines are cut
// there.
std::vector<double> interpolate(const Samples& samples, std::span<const Point> places,
                                const Control& control = {});

// Each of these contains the next.
enum class Graph {
  delaunay,
  gabriel,  // pairs with no other point in or on the circle that has them as its diameter
  emst,     // a Euclidean minimum spanning tree
};

// The graph's edges in ascending order, lower end first. Of several points in one place only the
// first has edges. Points on one line give the path along it. O(n log n).
std::vector<Link> proximity_graph(std::span<const Point> points, Graph graph, const Control& control = {});

// Feature i is the part of the frame that is nearest to point i; points in one place get one shape.
// The cells are valid, fit as an overlay's rows do, and fill the frame. Their corners are rounded,
// and those within 2^-44 of their magnitude of each other become one. A cell outside the frame, or
// too thin for doubles, is empty. O(n log n).
// Throws std::invalid_argument for a frame without area, or a coordinate beyond 1e300.
Layer voronoi(std::span<const Point> points, const Box& frame, const Control& control = {});

}  // namespace overlace
