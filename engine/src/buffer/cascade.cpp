// Winding numbers that are never negative can be added, so one noding unites any number of regions. But it
// finds every crossing, and where buffers are piled deep nearly all of those lie inside the union. So regions
// are taken along a Hilbert curve, in batches that end when their crossings would cost more than their
// vertices. Each batch leaves only its outline, and the outlines are united in the same way. Sparse regions
// make one batch, and the densest a cascade of logarithmic depth. The estimates decide the time, never the
// region.
#include "buffer/cascade.hpp"

#include <bit>

#include "buffer/jobs.hpp"
#include "kernel/array.hpp"
#include "overlace/internal/hilbert.hpp"
#include "overlace/internal/progress.hpp"

namespace overlace::detail {
namespace {

double rough_length(Point a, Point b) { return std::max(std::abs(b.x - a.x), std::abs(b.y - a.y)); }

// Estimates crossings from the length of curve in each cell of a hashed grid: two segments of lengths a and
// b, dropped at random in a unit cell, cross with a chance of about a * b / 2.
class CrossingEstimate {
 public:
  // Cells are as wide as the distance, or as the mean segment if that is longer.
  CrossingEstimate(double distance, double total_length, std::size_t vertices)
      : scale_(1 / std::max({distance, total_length / double(vertices), 0x1p-1020})),
        cells_(std::bit_ceil(std::clamp<std::size_t>(vertices, 64, 1 << 20)), Cell{0, 0}) {}

  void clear() { ++generation_; }
  // Returns the crossings with all that was added before, and of the curve with itself.
  double add(const Ring& curve) {
    double crossings = 0;
    for_segments(curve, [&](float& held, float length) {
      crossings += held * length / 2;
      held += length;
    });
    return crossings;
  }
  double crossings_with(const Ring& curve) {
    double crossings = 0;
    for_segments(curve, [&](const float& held, float length) { crossings += held * length / 2; });
    return crossings;
  }

 private:
  struct Cell {
    u32 generation;
    float length;
  };

  template <class Visit>
  void for_segments(const Ring& curve, const Visit& visit) {
    // Adding 1.5 * 2^52 rounds to a whole number.
    const auto index = [&](double sum) { return std::bit_cast<std::uint64_t>(sum / 2 * scale_ + 0x1.8p52); };
    for (std::size_t i = 1; i < curve.size(); ++i) {
      const Point a = curve[i - 1], b = curve[i];
      const std::uint64_t hash =
          (index(a.x + b.x) * 0x9e3779b97f4a7c15 + index(a.y + b.y)) * 0xbf58476d1ce4e5b9;
      Cell& cell = cells_[hash >> 40 & (cells_.size() - 1)];
      if (cell.generation != generation_) cell = {generation_, 0};
      visit(cell.length, static_cast<float>(std::min(1.0, rough_length(a, b) * scale_)));
    }
  }

  double scale_;
  Array<Cell> cells_;
  u32 generation_ = 0;
};

double rough_length(std::span<const Ring> curves) {
  double length = 0;
  for (const Ring& curve : curves)
    for (std::size_t i = 1; i < curve.size(); ++i) length += rough_length(curve[i - 1], curve[i]);
  return length;
}

// The order depends on the coordinates alone.
void sort_by_place(std::vector<Curves>& regions) {
  Box frame;
  for (const Curves& region : regions) frame.add(region[0][0]);
  const HilbertCurve hilbert(frame);
  std::vector<std::pair<std::uint64_t, Curves>> placed;
  placed.reserve(regions.size());
  for (Curves& region : regions) {
    const std::uint64_t place = hilbert(region[0][0]);
    placed.emplace_back(place, std::move(region));
  }
  std::sort(placed.begin(), placed.end());
  for (std::size_t i = 0; i < regions.size(); ++i) regions[i] = std::move(placed[i].second);
}

// Joins consecutive regions, at least four at a time so that the cascade stays shallow.
std::vector<Curves> batches_of(std::vector<Curves> regions, double distance) {
  constexpr std::size_t fewest = 4;
  // By measurement on coasts and roads. Curves gather along the outline, where they cross far more often than
  // at random, and a small batch also stays in the cache.
  constexpr double weight = 32;
  std::size_t all_vertices = 0;
  double all_length = 0;
  for (const Curves& region : regions)
    all_vertices += vertex_count(region), all_length += rough_length(region);
  CrossingEstimate estimate(distance, all_length, all_vertices);
  std::vector<Curves> batches(1);
  std::size_t members = 0;
  double spare = 0;  // the batch's vertices less its weighted crossings
  for (Curves& region : regions) {
    const auto vertices = static_cast<double>(vertex_count(region));
    spare += vertices;
    for (const Ring& curve : region) spare -= weight * estimate.crossings_with(curve);
    if (++members > fewest && spare < 0) {
      batches.emplace_back();
      estimate.clear();
      members = 1;
      spare = vertices;
    }
    for (Ring& curve : region) estimate.add(batches.back().emplace_back(std::move(curve)));
  }
  return batches;
}

}  // namespace

bool is_crowded(std::span<const Ring> curves, double distance) {
  // A cascade nodes each vertex about this often, and a crossing costs about as much as a vertex.
  constexpr double passes = 4;
  const std::size_t vertices = vertex_count(curves);
  if (vertices < 64) return false;
  CrossingEstimate estimate(distance, rough_length(curves), vertices);
  double crossings = 0;
  for (const Ring& curve : curves) crossings += estimate.add(curve);
  return crossings > passes * double(vertices);
}

MultiPolygon unite(std::vector<Curves> regions, double distance, const Control& control) {
  std::erase(regions, Curves{});
  if (regions.size() > 1) sort_by_place(regions);
  double left = 1;  // of the progress
  while (regions.size() > 1) {
    regions = batches_of(std::move(regions), distance);
    if (regions.size() == 1) break;
    std::vector<std::size_t> sizes(regions.size());
    std::ranges::transform(regions, sizes.begin(), vertex_count);
    share_jobs(sizes, share_of(control, 1 - left, 1 - left / 2), [&](std::size_t i, const Control& own) {
      regions[i] = curves_of(positive_region(std::move(regions[i]), own));
    });
    left /= 2;
  }
  return regions.empty() ? MultiPolygon{}
                         : positive_region(std::move(regions[0]), share_of(control, 1 - left, 1));
}

}  // namespace overlace::detail
