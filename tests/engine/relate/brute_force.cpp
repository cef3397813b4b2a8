#include "brute_force.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>

#include "kernel/exact.hpp"
#include "overlace/internal/ring_nesting.hpp"

namespace overlace::test {
namespace {

using detail::Exact;

// The denominator is positive.
struct Ratio {
  Ratio(double value = 0) : top(value), bottom(1), near(value) {}
  Ratio(const Exact& t, const Exact& b)
      : top(b.sign() < 0 ? -t : t), bottom(b.sign() < 0 ? -b : b), near(quotient(top, bottom)) {}

  friend Ratio operator+(const Ratio& a, const Ratio& b) {
    return {a.top * b.bottom + b.top * a.bottom, a.bottom * b.bottom};
  }
  friend Ratio operator-(const Ratio& a, const Ratio& b) {
    return {a.top * b.bottom - b.top * a.bottom, a.bottom * b.bottom};
  }
  friend Ratio operator*(const Ratio& a, const Ratio& b) { return {a.top * b.top, a.bottom * b.bottom}; }
  friend Ratio operator/(const Ratio& a, const Ratio& b) { return {a.top * b.bottom, a.bottom * b.top}; }
  // Rounding keeps the order of numbers that it leaves distinct.
  friend std::partial_ordering operator<=>(const Ratio& a, const Ratio& b) {
    return a.near != b.near ? a.near <=> b.near : (a.top * b.bottom - b.top * a.bottom).sign() <=> 0;
  }
  friend bool operator==(const Ratio& a, const Ratio& b) { return (a <=> b) == 0; }

  Exact top, bottom;
  double near;
};

struct Spot {
  Ratio x, y;
};

enum Where { interior, boundary, exterior };

// One cell of the decomposition. That of a trapezoid has no ends.
struct Cell {
  int dimension;
  std::array<Where, 2> where;
  std::array<bool, 2> off_area;  // whether the cell is outside each feature's closed area
  Spot from, to;
  double size;
};

class Slabs {
 public:
  Slabs(const Layer& first, FeatureIndex a, const Layer& second, FeatureIndex b) {
    add_feature(first, a, 0);
    add_feature(second, b, 1);
    for (const Edge& e : edges_)
      for (const Edge* f = edges_.data(); f < &e; ++f) add_crossing(e, *f);
    sort_distinct(xs_);
    std::vector<Level> left;
    for (std::size_t i = 0; i < xs_.size(); ++i) {
      std::vector<Level> right = i + 1 < xs_.size() ? cut_slab(xs_[i], xs_[i + 1]) : std::vector<Level>();
      cut_upright(xs_[i], left, right);
      left = std::move(right);
    }
  }

  std::vector<Cell> cells;

 private:
  // From its lesser end. A point is an edge without length.
  struct Edge {
    Point low, high;
    int side, path, turn;
    PathKind kind;
  };
  // The edges that run together across a slab, and whether each area lies above them.
  struct Level {
    std::array<Ratio, 2> y;
    std::array<bool, 2> above;
  };

  static void sort_distinct(std::vector<Ratio>& values) {
    std::sort(values.begin(), values.end());
    values.erase(std::unique(values.begin(), values.end()), values.end());
  }
  static Ratio y_at(const Edge& e, const Ratio& x) {
    const Exact run = Exact(e.high.x) - e.low.x;
    return {run * e.low.y * x.bottom + (x.top - x.bottom * e.low.x) * (Exact(e.high.y) - e.low.y),
            run * x.bottom};
  }

  void add_feature(const Layer& layer, FeatureIndex feature, int side) {
    for (int i = 0; i < static_cast<int>(layer.path_count(feature)); ++i) {
      const Path path = layer.path(feature, i);
      kinds_[side].push_back(path.kind);
      const std::size_t count = edges_.size();
      for_each_segment(path, [&](Point p, Point q) {
        if (p != q) edges_.push_back({std::min(p, q), std::max(p, q), side, i, p < q ? 1 : -1, path.kind});
      });
      if (edges_.size() == count && path.kind < PathKind::shell)
        edges_.push_back({path.points[0], path.points[0], side, i, 0, PathKind::point});
      if (path.kind == PathKind::line)
        ends_[side].insert(ends_[side].end(), {path.points[0], path.points.back()});
      for (const Point p : path.points) xs_.emplace_back(p.x);
    }
  }

  void add_crossing(const Edge& e, const Edge& f) {
    const Exact ux = Exact(e.high.x) - e.low.x, uy = Exact(e.high.y) - e.low.y;
    const Exact vx = Exact(f.high.x) - f.low.x, vy = Exact(f.high.y) - f.low.y, cross = ux * vy - uy * vx;
    if (cross.sign() == 0) return;
    const Exact along = (Exact(f.low.x) - e.low.x) * vy - (Exact(f.low.y) - e.low.y) * vx;
    const Ratio x(cross * e.low.x + along * ux, cross);
    if (x > std::max(e.low.x, f.low.x) && x < std::min(e.high.x, f.high.x)) xs_.push_back(x);
  }

  bool in_area(int side, const std::vector<int>& windings) const {
    bool earlier_part = false, part = false;
    for (std::size_t path = 0; path < windings.size(); ++path) {
      if (kinds_[side][path] == PathKind::shell) {
        earlier_part |= part;
        part = windings[path] != 0;
      }
      if (kinds_[side][path] == PathKind::hole && windings[path] != 0) part = false;
    }
    return earlier_part || part;
  }

  static double length(const Spot& p, const Spot& q) {
    return std::hypot((p.x - q.x).near, (p.y - q.y).near);
  }

  std::vector<Level> cut_slab(const Ratio& x0, const Ratio& x1) {
    std::map<std::pair<Ratio, Ratio>, std::vector<const Edge*>> across;
    for (const Edge& e : edges_)
      if (x0 >= e.low.x && x1 <= e.high.x) across[{y_at(e, x0), y_at(e, x1)}].push_back(&e);
    std::vector<Level> levels;
    std::array windings{std::vector<int>(kinds_[0].size()), std::vector<int>(kinds_[1].size())};
    for (const auto& [y, edges] : across) {
      const std::array<bool, 2> below = levels.empty() ? std::array{false, false} : levels.back().above;
      if (!levels.empty()) {
        const double sides = (y.first - levels.back().y[0]).near + (y.second - levels.back().y[1]).near;
        cells.push_back({2,
                         {below[0] ? interior : exterior, below[1] ? interior : exterior},
                         {},
                         {},
                         {},
                         sides * (x1 - x0).near / 2});
      }
      std::array<bool, 2> line{};
      for (const Edge* e : edges) {
        windings[e->side][e->path] += e->turn;
        line[e->side] |= e->kind == PathKind::line;
      }
      levels.push_back({{y.first, y.second}, {in_area(0, windings[0]), in_area(1, windings[1])}});
      Cell cell{1, {}, {}, {x0, y.first}, {x1, y.second}, 0};
      cell.size = length(cell.from, cell.to);
      for (const int side : {0, 1}) {
        const bool above = levels.back().above[side];
        cell.where[side] = above != below[side] ? boundary : above || line[side] ? interior : exterior;
        cell.off_area[side] = !above && !below[side];
      }
      cells.push_back(cell);
    }
    return levels;
  }

  // The cell from y0 to y1 on an upright line, which is a node if they are equal.
  void add_upright_cell(const Ratio& x, const Ratio& y0, const Ratio& y1, const std::vector<Level>& left,
                        const std::vector<Level>& right,
                        const std::vector<std::pair<const Edge*, Spot>>& spans) {
    Cell cell{y0 == y1 ? 0 : 1, {}, {}, {x, y0}, {x, y1}, (y1 - y0).near};
    for (const int side : {0, 1}) {
      bool some = false, all = true, line = false, point = false;
      for (const auto& [levels, end] : {std::pair(&left, 1), std::pair(&right, 0)}) {
        for (std::size_t i = 0; i <= levels->size(); ++i) {
          if ((i > 0 && (*levels)[i - 1].y[end] > y0) || (i < levels->size() && (*levels)[i].y[end] < y1))
            continue;
          const bool inside = i > 0 && (*levels)[i - 1].above[side];
          some |= inside;
          all &= inside;
        }
      }
      for (const auto& [edge, span] : spans) {
        if (edge->side != side || span.x > y0 || span.y < y1) continue;
        line |= edge->kind == PathKind::line;
        point |= edge->kind == PathKind::point;
      }
      const auto ends =
          std::ranges::count_if(ends_[side], [&](Point p) { return x == p.x && y0 == p.y && y1 == p.y; });
      cell.where[side] = all ? interior : some || ends % 2 ? boundary : line || point ? interior : exterior;
      cell.off_area[side] = !some;
      if (cell.dimension == 0 && point && !some && !line) cell.size = 1;
    }
    cells.push_back(cell);
  }

  void cut_upright(const Ratio& x, const std::vector<Level>& left, const std::vector<Level>& right) {
    std::vector<std::pair<const Edge*, Spot>> spans;  // the lowest and highest y of each edge on the line
    std::vector<Ratio> ys;
    for (const Edge& e : edges_) {
      if (x < e.low.x || x > e.high.x) continue;
      const Ratio low = e.low.x == e.high.x ? e.low.y : y_at(e, x),
                  high = e.low.x == e.high.x ? e.high.y : low;
      spans.push_back({&e, {low, high}});
      ys.insert(ys.end(), {low, high});
    }
    sort_distinct(ys);
    for (std::size_t i = 0; i < ys.size(); ++i) {
      add_upright_cell(x, ys[i], ys[i], left, right, spans);
      if (i > 0) add_upright_cell(x, ys[i - 1], ys[i], left, right, spans);
    }
  }

  std::vector<Edge> edges_;
  std::array<std::vector<PathKind>, 2> kinds_;
  std::array<std::vector<Point>, 2> ends_;
  std::vector<Ratio> xs_;
};

Ratio squared_distance(const Spot& p, const Cell& cell) {
  const Ratio ux = cell.to.x - cell.from.x, uy = cell.to.y - cell.from.y;
  const Ratio vx = p.x - cell.from.x, vy = p.y - cell.from.y;
  if (cell.dimension == 0) return vx * vx + vy * vy;
  const Ratio along = ux * vx + uy * vy, square = ux * ux + uy * uy, cross = ux * vy - uy * vx;
  // The cell's ends are cells too.
  return along > 0.0 && along < square ? cross * cross / square : vx * vx + vy * vy;
}

}  // namespace

bool Verdict::has(Relation relation) const {
  const auto fits = [&](const char* pattern) {
    for (int i = 0; i < 9; ++i) {
      const int entry = matrix[i / 3][i % 3];
      const char wanted = pattern[i];
      if (wanted == 'T' ? entry < 0 : wanted == 'F' ? entry >= 0 : wanted != '*' && entry != wanted - '0')
        return false;
    }
    return true;
  };
  const auto [a, b] = dimensions;
  switch (relation) {
    case Relation::intersects:
      return !fits("FF*FF****");
    case Relation::contains:
      return fits("T*****FF*");
    case Relation::within:
      return fits("T*F**F***");
    case Relation::covers:
      return fits("T*****FF*") || fits("*T****FF*") || fits("***T**FF*") || fits("****T*FF*");
    case Relation::covered_by:
      return fits("T*F**F***") || fits("*TF**F***") || fits("**FT*F***") || fits("**F*TF***");
    case Relation::touches:
      return fits("FT*******") || fits("F**T*****") || fits("F***T****");
    case Relation::crosses:
      return a < b ? fits("T*T******") : a > b ? fits("T*****T**") : a == 1 && fits("0********");
    case Relation::overlaps:
      return a == b && fits(a == 1 ? "1*T***T**" : "T*T***T**");
    case Relation::equals:
      return fits("T*F**FFF*");
    default:
      return fits("T********");
  }
}

Verdict brute_force_compare(const Layer& first, FeatureIndex a, const Layer& second, FeatureIndex b) {
  Verdict verdict;
  for (const Cell& cell : Slabs(first, a, second, b).cells) {
    int& entry = verdict.matrix[cell.where[0]][cell.where[1]];
    entry = std::max(entry, cell.dimension);
    for (const int side : {0, 1})
      if (cell.where[side] != exterior)
        verdict.dimensions[side] = std::max(verdict.dimensions[side], cell.dimension);
    const bool counts = cell.dimension != 1 || cell.off_area[0] || cell.off_area[1];
    if (counts && cell.where[0] != exterior && cell.where[1] != exterior)
      verdict.shared[cell.dimension] += cell.size;
  }
  return verdict;
}

double brute_force_distance(const Layer& first, FeatureIndex a, const Layer& second, FeatureIndex b) {
  std::array cells{Slabs(first, a, first, a).cells, Slabs(second, b, second, b).cells};
  for (std::vector<Cell>& own : cells)
    std::erase_if(own, [](const Cell& c) {
      return c.where[0] == exterior || (c.where[0] == interior && !c.off_area[0]);
    });
  std::optional<Ratio> least;
  for (const int side : {0, 1}) {
    for (const Cell& node : cells[side]) {
      if (node.dimension > 0) continue;
      for (const Cell& cell : cells[!side])
        if (Ratio square = squared_distance(node.from, cell); !least || square < *least) least = square;
    }
  }
  if (!least) return HUGE_VAL;
  double root = std::sqrt(least->near);
  for (const double way : {0.0, HUGE_VAL}) {
    const double next = std::nextafter(root, way);
    const Ratio middle = (Ratio(root) + next) / 2.0;
    const bool below = middle * middle<*least, above = middle * middle> * least;
    const bool next_is_even = std::bit_cast<std::uint64_t>(next) % 2 == 0;
    if (below == above ? next_is_even : below == (way > 0)) root = next;
  }
  return root;
}

}  // namespace overlace::test
