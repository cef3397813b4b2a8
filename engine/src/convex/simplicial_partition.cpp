// After Chan, "Optimal Partition Trees" (2012), which builds on Matousek's reweighting of a test set.
// Each round makes all cells `branching` times smaller, one after another. A cell is cut along test
// lines drawn by weight, which is a cutting of them, and a line's weight grows by a factor with each
// new cell that it crosses. So the lines that fare worst become those that cells avoid.
#include "convex/simplicial_partition.hpp"

#include <algorithm>
#include <numeric>
#include <random>

#include "convex/hull_2d.hpp"
#include "kernel/finite.hpp"
#include "overlace/internal/predicates.hpp"

namespace overlace::detail {
namespace {

class PartitionBuilder {
 public:
  PartitionBuilder(SimplicialPartition& partition, std::span<const Point> input)
      : cells_(partition.cells), input_(input), order_(partition.order) {}

  void build() {
    add_cell(0, order_.size());
    std::size_t target = leaf_size;
    while (target * branching < order_.size()) target *= branching;
    for (; target >= leaf_size; target /= branching) {
      target_ = target;
      draw_test_lines();
      std::vector<std::uint32_t> all(lines_.size());
      std::iota(all.begin(), all.end(), 0);
      refine(0, all);
    }
  }

 private:
  static constexpr std::size_t leaf_size = 64, branching = 8;
  using Lines = std::vector<std::uint32_t>;

  struct TestLine {
    Point from, to;
    int crossings = 0;
    int side(Point p) const { return orient(from, to, p); }
  };

  // About as many as there will be cells, each through two points.
  void draw_test_lines() {
    lines_.clear();
    for (std::size_t i = 0; target_ < order_.size() && i < 24 + order_.size() / target_; ++i) {
      const Point from = input_[random_() % input_.size()], to = input_[random_() % input_.size()];
      if (from != to) lines_.push_back({from, to});
    }
  }

  void add_cell(std::uint32_t begin, std::uint32_t end) {
    std::vector<Point> points(end - begin);
    for (std::uint32_t place = begin; place < end; ++place) points[place - begin] = input_[order_[place]];
    cells_.push_back({begin, end, 0, CellOutline(filtered_hull(points))});
  }

  void refine(std::uint32_t cell, const Lines& candidates) {
    Lines lines;
    for (const std::uint32_t line : candidates) {
      const auto [least, greatest] =
          cells_[cell].outline.sides([&](Point p) { return lines_[line].side(p); });
      if (least < 0 && greatest > 0) lines.push_back(line);
    }
    if (!cells_[cell].halves) {
      if (cells_[cell].end - cells_[cell].begin <= target_) {
        for (const std::uint32_t line : lines) ++lines_[line].crossings;
        return;
      }
      cut(cell, lines);
    }
    const std::uint32_t first = random_() % 2;
    refine(cells_[cell].halves + first, lines);
    refine(cells_[cell].halves + 1 - first, lines);
  }

  void cut(std::uint32_t cell, const Lines& lines) {
    const std::uint32_t begin = cells_[cell].begin, end = cells_[cell].end;
    const std::span<std::uint32_t> members(&order_[begin], end - begin);
    const auto middle =
        static_cast<std::uint32_t>(begin + divide(members, lines.empty() ? across(members) : draw(lines)));
    cells_[cell].halves = cells_.size();
    add_cell(begin, middle);
    add_cell(middle, end);
  }

  TestLine draw(const Lines& lines) {
    int most = 0;
    for (const std::uint32_t line : lines) most = std::max(most, lines_[line].crossings);
    std::vector<double> running;
    double total = 0;
    for (const std::uint32_t line : lines)
      running.push_back(total += std::exp(static_cast<double>(lines_[line].crossings - most) / branching));
    const double drawn = total * 0x1p-32 * static_cast<double>(random_());
    return lines_[lines[std::lower_bound(running.begin(), running.end(), drawn) - running.begin()]];
  }

  // For a cell that no test line crosses.
  TestLine across(std::span<const std::uint32_t> members) const {
    Box box;
    for (const std::uint32_t member : members) box.add(input_[member]);
    return {{0, 0}, box.max.x - box.min.x < box.max.y - box.min.y ? Point{1, 0} : Point{0, 1}};
  }

  // Moves the line sideways as far as it takes to leave a quarter on either side; it then still
  // crosses only one of them. Returns how many members come first.
  std::size_t divide(std::span<std::uint32_t> members, const TestLine& line) const {
    const auto on_right = [&](std::uint32_t member) { return line.side(input_[member]) < 0; };
    const std::size_t right = std::partition(members.begin(), members.end(), on_right) - members.begin();
    const std::size_t quarter = members.size() / 4,
                      first = std::clamp(right, quarter, members.size() - quarter);
    const auto further_right = [&](std::uint32_t a, std::uint32_t b) {
      const int way = cross_sign(line.from, line.to, input_[a], input_[b]);
      return way ? way > 0 : before(input_[a], input_[b]);
    };
    if (first != right)
      std::nth_element(members.begin(), members.begin() + first, members.end(), further_right);
    return first;
  }

  std::vector<SimplicialPartition::Cell>& cells_;
  std::span<const Point> input_;
  std::vector<std::uint32_t>& order_;
  std::size_t target_ = 0;
  std::vector<TestLine> lines_;
  std::mt19937 random_;
};

}  // namespace

SimplicialPartition::SimplicialPartition(std::span<const Point> input) {
  if (input.size() >> 31) throw std::length_error("a partition tree takes fewer than 2^31 points");
  for (const Point p : input) check_finite(p);
  order.resize(input.size());
  std::iota(order.begin(), order.end(), 0);
  PartitionBuilder(*this, input).build();
  cells.shrink_to_fit();
  points.reserve(input.size());
  for (const std::uint32_t position : order) points.push_back(input[position]);
}

}  // namespace overlace::detail
