#include "noding/crossing_limit.hpp"

#include <random>
#include <stdexcept>
#include <string>

#include "kernel/crossing.hpp"

namespace overlace::detail {
namespace {

double estimate_crossings(const Tile& tile, const Soup& soup, const Grid& grid) {
  std::mt19937_64 random(1);
  const auto any_segment = [&] {
    const Run& run = tile.runs[random() % tile.runs.size()];
    const u32 first = run.first + (run.size > 2 ? static_cast<u32>(random() % (run.size - 1)) : 0);
    return GridSegment{grid.pixel(soup.points[first]), grid.pixel(soup.points[first + (run.size > 1)])};
  };
  const std::size_t samples = std::min<std::size_t>(2 * tile.vertices, 1 << 19);
  Array<Pixel> found;
  for (std::size_t i = 0; i < samples; ++i) {
    const GridSegment a = any_segment(), b = any_segment();
    if (!properly_cross(a, b)) continue;
    if (const Pixel pixel = crossing(a, b).pixel(); tile.core.contains(pixel)) found.push_back(pixel);
  }
  std::sort(found.begin(), found.end());
  double seen_once = 0, seen_twice = 0;
  for (const Pixel *first = found.begin(), *last; first != found.end(); first = last) {
    last = std::upper_bound(first, std::as_const(found).end(), *first);
    seen_once += last - first == 1;
    seen_twice += last - first == 2;
  }
  if (seen_once < 100) return 0;  // too few to scale up
  // Many pairs may share a point, as in a star. Chao's estimator, which infers the number of distinct
  // values from those that a sample holds once and twice, allows for that.
  const double segments = double(tile.vertices - tile.runs.size());
  return std::min(seen_once / double(samples) * segments * segments / 2,
                  seen_once * seen_once / (2 * seen_twice + 2));
}

}  // namespace

void CrossingLimit::check(double crossings) const {
  if (crossings > static_cast<double>(most_))
    throw std::length_error("the input's segments cross in more than " + std::to_string(most_) + " points");
}

void CrossingLimit::check_estimate(std::span<const Tile> tiles, const Soup& soup, const Grid& grid) const {
  double crossings = 0;
  for (const Tile& tile : tiles) {
    // Half the estimate, so that its error never refuses what would fit.
    if (tile.vertices > 1 << 13) check(crossings += estimate_crossings(tile, soup, grid) / 2);
  }
}

}  // namespace overlace::detail
