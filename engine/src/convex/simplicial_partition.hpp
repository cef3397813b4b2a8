// A hierarchy of convex cells over points, of which no line crosses many.
#pragma once
#include "convex/cell_outline.hpp"

namespace overlace::detail {

struct SimplicialPartition {
  // What to do with a cell.
  enum class Verdict { skip, take, open };

  struct Cell {
    std::uint32_t begin, end;  // its places in `points`
    std::uint32_t halves = 0;  // the first of two consecutive cells, or 0 for a leaf
    CellOutline outline = {};
  };

  explicit SimplicialPartition(std::span<const Point> input);

  // Opens cells as judge(cell) says, and calls take(cell) on those to take and scan(place) for the
  // points of opened leaves.
  template <class Judge, class Take, class Scan>
  void search(const Judge& judge, const Take& take, const Scan& scan, std::uint32_t index = 0) const {
    const Cell& cell = cells[index];
    const Verdict verdict = judge(index);
    if (verdict == Verdict::take) take(index);
    if (verdict != Verdict::open) return;
    if (cell.halves) {
      search(judge, take, scan, cell.halves);
      search(judge, take, scan, cell.halves + 1);
    } else {
      for (std::uint32_t place = cell.begin; place < cell.end; ++place) scan(place);
    }
  }

  // For the points with side(point) >= 0.
  template <class Side>
  Verdict against(std::uint32_t cell, const Side& side) const {
    const auto [least, greatest] = cells[cell].outline.sides(side);
    return greatest < 0 ? Verdict::skip : least >= 0 ? Verdict::take : Verdict::open;
  }

  std::vector<Cell> cells;           // the root first, and each before its halves
  std::vector<Point> points;         // by place
  std::vector<std::uint32_t> order;  // by place: the position in the input
};

}  // namespace overlace::detail
