// Self-overlay and lines against polygons, in memory, beside GEOS on one thread.
// Arguments choose among "discs" and "lines".
#include <cmath>
#include <numbers>
#include <random>

#include "benchmarks/support/geos_shapes.hpp"
#include "benchmarks/support/measure.hpp"
#include "benchmarks/support/workloads.hpp"
#include "overlace/overlay.hpp"

using namespace overlace;
using namespace overlace::test;

namespace {

class GeosIndex {
 public:
  explicit GeosIndex(const std::vector<GeosShape>& shapes) : shapes_(shapes) {
    prepared_.reserve(shapes.size());
    for (const GeosShape& shape : shapes) {
      prepared_.push_back(GEOSPrepare(shape.get()));
      GEOSSTRtree_insert(tree_, shape.get(), &prepared_.back());
    }
  }
  ~GeosIndex() {
    GEOSSTRtree_destroy(tree_);
    for (const GEOSPreparedGeometry* prepared : prepared_) GEOSPreparedGeom_destroy(prepared);
  }

  // Calls visit(shape, prepared) for those that meet the query.
  template <class Visit>
  void for_meeting(const GEOSGeometry* query, const Visit& visit) {
    using Item = const GEOSPreparedGeometry**;
    std::vector<Item> near;
    GEOSSTRtree_query(
        tree_, query,
        [](void* item, void* list) {
          static_cast<std::vector<Item>*>(list)->push_back(static_cast<Item>(item));
        },
        &near);
    for (const Item item : near)
      if (GEOSPreparedIntersects(*item, query)) visit(shapes_[item - prepared_.data()].get(), *item);
  }

 private:
  const std::vector<GeosShape>& shapes_;
  std::vector<const GEOSPreparedGeometry*> prepared_;
  GEOSSTRtree* tree_ = GEOSSTRtree_create(10);
};

// Calls visit(rows, row, shape) for each traced row.
template <class Visit>
void overlay_rows(const std::vector<Layer>& layers, const Selection& selection, unsigned threads,
                  const Visit& visit) {
  const Control control{threads};
  const Rows rows = Overlay(layers, {.control = control}).select(selection, control);
  Layer shape;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    shape.clear();
    rows.trace(row, shape);
    visit(rows, row, shape);
  }
}

void show_against(double geos, const std::string& job, const std::function<void(unsigned threads)>& own,
                  const std::function<bool()>& agrees) {
  for (const unsigned threads : {0U, 1U}) {
    const double seconds = best_seconds([&] { own(threads); });
    require_agreement(agrees(), job);
    print_comparison(job + (threads ? ", on one thread" : ""), seconds, {geos});
  }
}

void compare_discs() {
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> place(0, 165'000), size(250, 750);
  std::vector<Layer> layers(1);
  for (int i = 0; i < 100'000; ++i) {
    const double x = place(random), y = place(random), radius = size(random);
    Ring ring;
    for (int k = 0; k < 32; ++k)
      ring.push_back({x + radius * std::cos(k * std::numbers::pi / 16),
                      y + radius * std::sin(k * std::numbers::pi / 16)});
    layers[0].add_feature(MultiPolygon{{ring}});
  }
  std::size_t own_labels = 0, geos_labels = 0;
  const auto own = [&](unsigned threads) {
    own_labels = 0;
    overlay_rows(layers, {.overlaps = Overlaps::flat}, threads,
                 [&](const Rows& rows, std::size_t row, const Layer& shape) {
                   for (std::size_t p = 0; p < shape.path_count(0); ++p)
                     own_labels +=
                         shape.path(0, p).kind == PathKind::shell ? rows.features(row, 0).size() : 0;
                 });
  };

  // The usual recipe: node the outlines, polygonize, and look up a point of each face.
  const std::vector<GeosShape> discs = geos_features(layers[0]);
  const double geos = best_seconds([&] {
    std::vector<GEOSGeometry*> outlines;
    outlines.reserve(discs.size());
    for (const GeosShape& disc : discs) outlines.push_back(GEOSBoundary(disc.get()));
    const GeosShape heap(
        GEOSGeom_createCollection(GEOS_GEOMETRYCOLLECTION, outlines.data(), outlines.size()));
    const GeosShape noded(GEOSUnaryUnion(heap.get()));
    const GEOSGeometry* edges = noded.get();
    const GeosShape faces(GEOSPolygonize(&edges, 1));
    GeosIndex index(discs);
    geos_labels = 0;
    for (int i = 0; i < GEOSGetNumGeometries(faces.get()); ++i)
      index.for_meeting(GeosShape(GEOSPointOnSurface(GEOSGetGeometryN(faces.get(), i))).get(),
                        [&](auto, auto) { ++geos_labels; });
  });
  show_against(geos, "flat self-union of 100,000 discs", own, [&] { return own_labels == geos_labels; });
}

void compare_lines() {
  std::vector<Layer> layers{{}, load_workload("parcels50k")};
  if (layers[1].size() == 0) return;
  Box frame;
  for (const Point p : layers[1].points()) frame.add(p);
  std::mt19937_64 random(2);
  std::uniform_real_distribution<double> unit(0, 1);
  std::vector<GeosShape> tracks;
  for (int i = 0; i < 100'000; ++i) {
    Ring track{{std::lerp(frame.min.x, frame.max.x, unit(random)),
                std::lerp(frame.min.y, frame.max.y, unit(random))}};
    for (double heading = 7 * unit(random); track.size() <= 10; heading += unit(random) - 0.5)
      track.push_back({track.back().x + 30 * std::cos(heading), track.back().y + 30 * std::sin(heading)});
    layers[0].add_feature();
    layers[0].add_path({PathKind::line, track});
    tracks.push_back(geos_line(track));
  }
  double own_length = 0, geos_length = 0;
  const auto own = [&](unsigned threads) {
    own_length = 0;
    overlay_rows(layers, {Operation::intersection}, threads,
                 [&](const Rows&, std::size_t, const Layer& shape) {
                   for (std::size_t p = 0; p < shape.path_count(0); ++p) {
                     const std::span<const Point> line = shape.path(0, p).points;
                     for (std::size_t i = 1; i < line.size(); ++i)
                       own_length += std::hypot(line[i].x - line[i - 1].x, line[i].y - line[i - 1].y);
                   }
                 });
  };

  const std::vector<GeosShape> parcels = geos_features(layers[1]);
  const double geos = best_seconds([&] {
    GeosIndex index(parcels);
    geos_length = 0;
    for (const GeosShape& track : tracks) {
      index.for_meeting(track.get(), [&](const GEOSGeometry* parcel, auto) {
        double length = 0;
        GEOSLength(GeosShape(GEOSIntersection(track.get(), parcel)).get(), &length);
        geos_length += length;
      });
    }
  });
  show_against(geos, "a million line segments in parcels50k", own,
               [&] { return std::abs(own_length - geos_length) < 1e-9 * geos_length; });
}

}  // namespace

int main(int argc, char** argv) {
  print_header("Pieces", {"Job", "Overlace", "GEOS"});
  if (wanted(argc, argv, "discs")) compare_discs();
  if (wanted(argc, argv, "lines")) compare_lines();
}
