// Seeded layers aimed at where overlays break.
#pragma once
#include <random>

#include "overlace/geometry.hpp"

namespace overlace::test {

class RandomMaps {
 public:
  enum class Style {
    lattice,  // a tiny integer grid, full of coincidences
    decimal,  // the same in tenths, so that they hold only nearly
    uniform,  // general position
    one_bit,  // copies of a few points, moved by a few last bits
    turned,   // copies turned by about 1e-15
    fan,      // nearly parallel edges
    pixels,   // shapes only a few steps of the engine's grid wide
    styles,
  };

  // The seed also chooses a style, a scale from 1e-9 to 1e15, and a shift.
  explicit RandomMaps(unsigned seed);
  RandomMaps(unsigned seed, Style style);  // at scale 1, around zero

  // Mostly invalid: rings cross themselves and each other.
  Layer polygons(std::size_t features);
  Layer triangles(std::size_t features);
  Layer lines(std::size_t features);
  Layer points(std::size_t features);
  Point point();
  // A point beside an edge of the layers but further than `clearance` from all; false if the try failed.
  bool probe(std::span<const Layer> layers, double clearance, Point& point);

  std::size_t below(std::size_t limit) { return random_() % limit; }
  double unit() { return std::uniform_real_distribution<double>(0, 1)(random_); }
  std::mt19937_64& engine() { return random_; }

 private:
  Ring path(std::size_t size);
  Point plain_point();

  std::mt19937_64 random_;
  Style style_;
  double scale_ = 1;
  Point shift_{0, 0};
  int cells_;
  std::vector<Point> pool_;
};

// Guarantee 4's bound.
double nearness_bound(std::span<const Layer> layers);
double distance_to_paths(const Layer& layer, Point point);

}  // namespace overlace::test
