// The engine without files. Arguments choose among "hostile" and the workloads' names.
#include <cmath>
#include <numbers>
#include <random>
#include <thread>

#include "benchmarks/support/measure.hpp"
#include "benchmarks/support/workloads.hpp"
#include "overlace/internal/parallel.hpp"
#include "overlace/overlay.hpp"

using namespace overlace;
using namespace overlace::test;

namespace {

// Everything but the files: node, label, select, and trace every row.
std::size_t unite(const std::vector<Layer>& layers, unsigned threads) {
  const Control control{threads};
  const Rows rows = Overlay(layers, {.control = control}).select({}, control);
  std::atomic<std::size_t> points = 0;
  detail::Workers(control).for_blocks(rows.size(), 256, [&](std::size_t begin, std::size_t end) {
    Layer shape;
    for (std::size_t row = begin; row < end; ++row) {
      shape.clear();
      rows.trace(row, shape);
      points += shape.points().size();
    }
  });
  return points;
}

void compare_threads(const std::vector<std::string>& workloads) {
  print_header("The engine's union on one thread and on two",
               {"Workload", "One", "Two", "Speed-up", "Two separate jobs"});
  for (const std::string& name : workloads) {
    const std::vector<Layer> layers{load_workload(name, "a"), load_workload(name, "b")};
    if (layers[0].size() == 0) continue;
    std::size_t points[2] = {};
    // What the machine gives two threads that never wait for each other.
    const auto unite_twice = [&] {
      std::thread other([&] { unite(layers, 1); });
      unite(layers, 1);
      other.join();
    };
    // In turns, so that a slow spell of the machine meets them all.
    double one = HUGE_VAL, two = HUGE_VAL, pair = HUGE_VAL;
    for (int round = 0; round < 7; ++round) {
      one = std::min(one, best_seconds([&] { points[0] = unite(layers, 1); }, 1));
      two = std::min(two, best_seconds([&] { points[1] = unite(layers, 2); }, 1));
      pair = std::min(pair, best_seconds(unite_twice, 1));
    }
    require_agreement(points[0] == points[1], name);
    print_row({name, duration(one), duration(two), ratio(one, two), ratio(2 * one, pair)});
  }
}

Ring rectangle(double x, double y, double width, double height) {
  return {{x, y}, {x + width, y}, {x + width, y + height}, {x, y + height}};
}

void add_ring(Layer& layer, const Ring& ring) { layer.add_feature(MultiPolygon{{ring}}); }

// Each makes about n segments in the first layer, with O(n) crossings and O(n) output.
void diagonals(double n, std::vector<Layer>& layers) {
  for (int i = 0; i < n / 4; ++i)
    add_ring(layers[0], {{i + 0.0, 0}, {i + 0.5, 0}, {i + 0.5 + n, n}, {i + n, n}});
  add_ring(layers[1], rectangle(-1, n / 2, 2 * n, n));
}

void star(double n, std::vector<Layer>& layers) {
  for (int i = 0; i < n / 2; i += 2)
    add_ring(layers[0], {{i + 0.0, n}, {i + 1.0, n}, {-i - 1.0, -n}, {-i + 0.0, -n}});
  add_ring(layers[1], rectangle(-n, n / 2, 2 * n, n));
}

void spiral(double n, std::vector<Layer>& layers) {
  Ring ring(static_cast<std::size_t>(n));
  for (std::size_t i = 0; i < ring.size() / 2; ++i) {
    const double angle = static_cast<double>(i) * std::numbers::pi / 4, radius = 10 + static_cast<double>(i);
    ring[i] = {radius * std::cos(angle), radius * std::sin(angle)};
    ring[ring.size() - 1 - i] = {(radius + 4) * std::cos(angle), (radius + 4) * std::sin(angle)};
  }
  add_ring(layers[0], ring);
  add_ring(layers[1], rectangle(0.3, 0.3, n, n));
}

void nested_squares(double n, std::vector<Layer>& layers) {
  for (int i = 1; i <= n / 4; ++i) add_ring(layers[0], rectangle(-i, -i, 2 * i, 2 * i));
  add_ring(layers[1], rectangle(-0.5, -0.5, 1, 1));
}

void checkerboard(double n, std::vector<Layer>& layers) {
  MultiPolygon black, shifted;
  for (int x = 0, side = static_cast<int>(std::sqrt(n / 4)); x < side; ++x) {
    for (int y = x % 2; y < side; y += 2) {
      black.push_back({rectangle(x, y, 1, 1)});
      shifted.push_back({rectangle(x + 0.5, y + 0.5, 1, 1)});
    }
  }
  layers[0].add_feature(black);
  layers[1].add_feature(shifted);
}

void comb(double n, std::vector<Layer>& layers) {
  Ring ring{{n, -1}, {0, -1}};
  for (int i = 0; i < n / 2; i += 2)
    ring.insert(ring.end(), {{i + 0.0, n}, {i + 1.0, n}, {i + 1.0, 0}, {i + 2.0, 0}});
  add_ring(layers[0], ring);
  add_ring(layers[1], rectangle(-1, n / 3, 2 * n, n / 3));
}

void city(double n, std::vector<Layer>& layers) {
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> within(0, std::sqrt(n));
  for (int i = 0; i < n / 4; ++i)
    add_ring(layers[i % 2], rectangle(3e6 + within(random), 1e6 + within(random), 1, 1));
  add_ring(layers[1], {{0, 0}, {8e6, 1e5}, {7e6, 5e6}, {1e5, 4e6}});
}

void show_growth() {
  print_header("Hostile shapes: union at n = 50,000 segments and at 10 n", {"Shape", "n", "10 n", "Growth"});
  const std::pair<const char*, decltype(&city)> shapes[] = {
      {"long parallel diagonals", diagonals}, {"a star through one point", star}, {"a spiral", spiral},
      {"nested squares", nested_squares},     {"a checkerboard", checkerboard},   {"a comb", comb},
      {"a city in a continent", city}};
  for (const auto& [name, make] : shapes) {
    double seconds[2];
    for (const int larger : {0, 1}) {
      std::vector<Layer> layers(2);
      make(larger ? 500'000 : 50'000, layers);
      seconds[larger] = best_seconds([&] { unite(layers, 0); });
    }
    print_row({name, duration(seconds[0]), duration(seconds[1]), ratio(seconds[1], seconds[0])});
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (wanted(argc, argv, "hostile")) show_growth();
  std::vector<std::string> workloads;
  for (const char* name : {"buffers", "parcels50k", "hexagons", "coast", "dirty"})
    if (wanted(argc, argv, name)) workloads.emplace_back(name);
  if (!workloads.empty()) compare_threads(workloads);
}
