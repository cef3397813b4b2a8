// Seeded shapes with detail at every scale.
#pragma once
#include <cmath>
#include <numbers>
#include <random>

#include "overlace/geometry.hpp"

namespace overlace::test {

// An island whose shore is about as rough as a real one: random midpoint displacement of the radius.
inline Ring island(std::size_t size, Point centre, std::mt19937_64& random) {
  std::uniform_real_distribution<double> swing(-1, 1);
  std::vector<double> radii(size + 1, 1);
  const auto roughen = [&](const auto& self, std::size_t low, std::size_t high, double height) -> void {
    if (high - low < 2) return;
    const std::size_t middle = (low + high) / 2;
    radii[middle] = (radii[low] + radii[high]) / 2 + height * swing(random);
    self(self, low, middle, height * 0.58);
    self(self, middle, high, height * 0.58);
  };
  roughen(roughen, 0, size, 0.3);
  Ring ring(size);
  for (std::size_t i = 0; i < size; ++i) {
    const double angle = 2 * std::numbers::pi * static_cast<double>(i) / static_cast<double>(size);
    ring[i] = {centre.x + radii[i] * std::cos(angle), centre.y + radii[i] * std::sin(angle)};
  }
  return ring;
}

// A track with steps of up to one unit, which turns by up to `agility` radians at each, and may cross itself.
inline Ring track(std::size_t size, Point start, double agility, std::mt19937_64& random) {
  std::uniform_real_distribution<double> swing(-1, 1);
  Ring line{start};
  for (double heading = std::numbers::pi * swing(random); line.size() < size;) {
    heading += agility * swing(random);
    const double step = 0.55 + 0.45 * swing(random);
    line.push_back({line.back().x + step * std::cos(heading), line.back().y + step * std::sin(heading)});
  }
  return line;
}

}  // namespace overlace::test
