// Hobby's snap rounding on the user's grid. The paths are noded already, so their vertices are all
// the hot cells. A decimal step has no exact double, which is why the result is noded once more.
#include <tuple>

#include "kernel/packed_tree.hpp"
#include "overlace/internal/boxes.hpp"
#include "overlace/internal/predicates.hpp"
#include "snapping/snapping.hpp"

namespace overlace::detail {
namespace {

// Between map units and steps. A step such as 0.03 is taken as 3 / 100: dividing by 100 gives the
// double that reads as so many hundredths, which multiplying by 0.03 may not.
class StepScale {
 public:
  explicit StepScale(double step) : numerator_(step) {
    double power = 1;
    for (int digits = 0; digits <= 22; ++digits, power *= 10) {
      const double whole = std::round(step * power);
      if (whole / power != step) continue;
      if (whole < 1e6) std::tie(numerator_, denominator_) = std::pair(whole, power);
      break;
    }
  }
  Point in_steps(Point p) const { return {p.x * denominator_ / numerator_, p.y * denominator_ / numerator_}; }
  Point in_units(Point p) const { return {p.x * numerator_ / denominator_, p.y * numerator_ / denominator_}; }

 private:
  double numerator_, denominator_ = 1;
};

Point cell_of(Point p) {
  const auto half_up = [](double value) { return std::floor(value) + (value - std::floor(value) >= 0.5); };
  return {half_up(p.x), half_up(p.y)};
}

// The box lacks its top and right sides.
bool meets_cells(Point west, Point east, const Box& box) {
  if (east.x < box.min.x || west.x >= box.max.x || std::max(west.y, east.y) < box.min.y ||
      std::min(west.y, east.y) >= box.max.y)
    return false;
  if (west.x == east.x || west.y == east.y) return true;
  if (west.y < east.y)
    return orient(west, east, {box.min.x, box.max.y}) > 0 && orient(west, east, {box.max.x, box.min.y}) < 0;
  return orient(west, east, box.min) <= 0 && orient(west, east, box.max) > 0;
}

}  // namespace

Soup snap_to_grid(Noded noded, double step, Workers& workers) {
  const StepScale scale(step);
  Array<std::uint8_t> used(noded.positions.size(), 0);
  Array<Point> cells;
  for (const u32 vertex : noded.vertices) {
    if (std::exchange(used[vertex], 1)) continue;
    const Point p = scale.in_steps(noded.positions[vertex]);
    if (!(std::max(std::abs(p.x), std::abs(p.y)) < 0x1p45))
      throw std::invalid_argument("the grid is too fine: a coordinate is more than 2^45 steps from zero");
    cells.push_back(cell_of(p));
  }
  workers.sort(cells, [](Point a, Point b) { return before(a, b); });
  cells.truncate(std::unique(cells.begin(), cells.end()));
  Array<Box> boxes;
  for (const Point cell : cells)
    boxes.push_back({{cell.x - 0.5, cell.y - 0.5}, {cell.x + 0.5, cell.y + 0.5}});
  const PackedTree hot(boxes, workers);
  boxes = {};

  return reroute(noded, workers, [&](u32 path, Route& route) {
    Array<Point> met;
    for (u32 offset = noded.paths.starts[path];; ++offset) {
      const Point from = scale.in_steps(noded.at(offset)), start = cell_of(from);
      route.moved(offset, scale.in_units(start));
      if (offset + 1 == noded.paths.starts[path + 1]) break;
      const Point to = scale.in_steps(noded.at(offset + 1)), finish = cell_of(to);
      const auto steps_to = [&](Point cell) {
        return std::abs(cell.x - start.x) + std::abs(cell.y - start.y);
      };
      if (steps_to(finish) < 2) continue;
      met.clear();
      const Point west = std::min(from, to), east = std::max(from, to);
      const Box around = box_around({from, to});
      hot.filter([&](const Box& box) { return boxes_meet(around, box) && meets_cells(west, east, box); },
                 [&](u32 cell) {
                   if (cells[cell] != start && cells[cell] != finish) met.push_back(cells[cell]);
                 });
      std::sort(met.begin(), met.end(), [&](Point a, Point b) { return steps_to(a) < steps_to(b); });
      for (const Point cell : met) route.through(offset, scale.in_units(cell));
    }
  });
}

}  // namespace overlace::detail
