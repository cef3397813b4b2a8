// The vertices that simplify() keeps, beside GEOS's plain Douglas-Peucker on each border. That ignores the
// map around it, so it is given only the three vertices that a ring needs. Arguments choose among the maps.
#include "benchmarks/support/geos_shapes.hpp"
#include "benchmarks/support/measure.hpp"
#include "benchmarks/support/workloads.hpp"
#include "overlace/borders.hpp"

using namespace overlace;
using namespace overlace::test;

namespace {

std::vector<Ring> borders_in(const Layer& layer) {
  const Overlay map({&layer, 1});
  std::vector<Ring> borders;
  for (std::uint32_t i = 0; i < map.half_edge_count(); ++i)
    if (const HalfEdgeId edge{i}; edge < map.twin(edge)) borders.push_back(map.points(edge));
  return borders;
}

double segment_count(const std::vector<Ring>& borders) {
  double count = 0;
  for (const Ring& border : borders) count += static_cast<double>(border.size() - 1);
  return count;
}

double douglas_peucker_count(const std::vector<Ring>& borders, double distance) {
  double count = 0;
  for (const Ring& border : borders) {
    const GeosShape given = geos_line(border);
    const GeosShape thinned(GEOSSimplify(given.get(), distance));
    count += std::max(GEOSGetNumCoordinates(thinned.get()) - 1, border[0] == border.back() ? 3 : 1);
  }
  return count;
}

void compare_on(const std::string& name, std::initializer_list<double> distances) {
  const Layer layer = load_workload(name);
  if (layer.size() == 0) return;
  const std::vector<Ring> borders = borders_in(layer);
  for (const double distance : distances) {
    Layer result;
    const double seconds = best_seconds(
        [&] { result = simplify(layer, {.distance = distance, .control = {.threads = 1}}).layer; });
    const double kept = segment_count(borders_in(result)), peer = douglas_peucker_count(borders, distance);
    print_row({"`" + name + "`, by " + figure(distance), duration(seconds), figure(segment_count(borders)),
               figure(kept), figure(peer), figure(kept / peer)});
  }
}

}  // namespace

int main(int argc, char** argv) {
  print_header("Simplifying, on one thread",
               {"Map and distance", "Time", "Segments", "Kept", "Douglas-Peucker", "Ratio"});
  if (wanted(argc, argv, "counties")) compare_on("counties", {0.01, 0.1, 1});
  if (wanted(argc, argv, "parcels50k")) compare_on("parcels50k", {1, 10});
  if (wanted(argc, argv, "coast")) compare_on("coast", {0.001, 0.01, 0.1});
}
