// A multi-level partition tree (de Berg et al., "Computational Geometry", 2008, section 16.2). Where all
// first ends of a cell lie on one side of the line, its segments meet the line if their second ends do not.
#include "convex/simplicial_partition.hpp"
#include "kernel/finite.hpp"
#include "overlace/range_counting.hpp"

namespace overlace {

struct SegmentPartitionTree::Data {
  using SimplicialPartition = detail::SimplicialPartition;

  explicit Data(std::span<const Point> first_ends) : firsts(first_ends), second_level(firsts.cells.size()) {}

  // Only cells a quarter the size of the last one with a tree get one, so a query opens O(1) more
  // cells for each it would take, and most of the space is saved.
  void add_second_level(std::uint32_t index, std::size_t largest) {
    const SimplicialPartition::Cell& cell = firsts.cells[index];
    if (!cell.halves) return;
    const std::size_t size = cell.end - cell.begin;
    if (size <= largest) {
      second_level[index] = std::make_unique<SimplicialPartition>(std::span(&seconds[cell.begin], size));
      largest = size / 4;
    }
    add_second_level(cell.halves, largest);
    add_second_level(cell.halves + 1, largest);
  }

  // Both call take(count, position) for groups of segments, of which position(i) names each.
  template <class Take>
  void search_seconds(std::uint32_t cell, const DirectedLine& line, int first_side, const Take& take) const {
    const SimplicialPartition& ends = *second_level[cell];
    const std::uint32_t offset = firsts.cells[cell].begin;
    const auto beyond = [&](Point p) { return -first_side * line.side(p); };
    const auto take_places = [&](std::uint32_t begin, std::uint32_t end) {
      take(end - begin, [&](std::uint32_t i) { return firsts.order[offset + ends.order[begin + i]]; });
    };
    ends.search([&](std::uint32_t inner) { return ends.against(inner, beyond); },
                [&](std::uint32_t inner) { take_places(ends.cells[inner].begin, ends.cells[inner].end); },
                [&](std::uint32_t place) {
                  if (beyond(ends.points[place]) >= 0) take_places(place, place + 1);
                });
  }

  template <class Take>
  void search(const DirectedLine& line, const Take& take) const {
    const auto take_places = [&](std::uint32_t begin, std::uint32_t end) {
      take(end - begin, [&](std::uint32_t i) { return firsts.order[begin + i]; });
    };
    const auto judge = [&](std::uint32_t cell) {
      const auto [least, greatest] = firsts.cells[cell].outline.sides([&](Point p) { return line.side(p); });
      if (least == 0 && greatest == 0) return SimplicialPartition::Verdict::take;
      if (least != greatest || !second_level[cell]) return SimplicialPartition::Verdict::open;
      search_seconds(cell, line, least, take);
      return SimplicialPartition::Verdict::skip;
    };
    firsts.search(
        judge, [&](std::uint32_t cell) { take_places(firsts.cells[cell].begin, firsts.cells[cell].end); },
        [&](std::uint32_t place) {
          if (line.side(firsts.points[place]) * line.side(seconds[place]) <= 0) take_places(place, place + 1);
        });
  }

  SimplicialPartition firsts;
  std::vector<Point> seconds;                                      // by place
  std::vector<std::unique_ptr<SimplicialPartition>> second_level;  // by cell
};

SegmentPartitionTree::SegmentPartitionTree(std::span<const Segment> segments) {
  std::vector<Point> firsts;
  for (const Segment& segment : segments) {
    detail::check_finite(segment.to);
    firsts.push_back(segment.from);
  }
  auto data = std::make_shared<Data>(firsts);
  for (const std::uint32_t position : data->firsts.order) data->seconds.push_back(segments[position].to);
  data->add_second_level(0, segments.size() / 4);
  data_ = std::move(data);
}

std::size_t SegmentPartitionTree::count(const DirectedLine& line) const {
  std::size_t total = 0;
  data_->search(line, [&](std::uint32_t count, const auto&) { total += count; });
  return total;
}

std::vector<std::uint32_t> SegmentPartitionTree::report(const DirectedLine& line) const {
  std::vector<std::uint32_t> positions;
  data_->search(line, [&](std::uint32_t count, const auto& position) {
    for (std::uint32_t i = 0; i < count; ++i) positions.push_back(position(i));
  });
  return positions;
}

}  // namespace overlace
