#include <algorithm>

#include "convex/simplicial_partition.hpp"
#include "kernel/finite.hpp"
#include "overlace/internal/predicates.hpp"
#include "overlace/mesh.hpp"
#include "overlace/range_counting.hpp"

namespace overlace {

using Verdict = detail::SimplicialPartition::Verdict;

struct PartitionTree::Data {
  // A cell, or a single point.
  struct Group {
    std::uint32_t begin, end;
    double sum;
  };

  Data(std::span<const Point> points, std::span<const double> input_weights)
      : partition(points), sums(partition.cells.size()) {
    for (std::size_t place = 0; place < input_weights.size(); ++place)
      weights.push_back(input_weights[partition.order[place]]);
    for (std::size_t i = sums.size(); i-- > 0;) {
      const detail::SimplicialPartition::Cell& cell = partition.cells[i];
      if (cell.halves) sums[i] = sums[cell.halves] + sums[cell.halves + 1];
      for (std::uint32_t place = cell.begin; !cell.halves && place < cell.end; ++place)
        sums[i] += weight(place);
    }
  }

  double weight(std::uint32_t place) const { return weights.empty() ? 1 : weights[place]; }

  // Collects the points at which none of the functions is negative.
  template <class... Side>
  void collect(std::vector<Group>& groups, const Side&... side) const {
    const auto judge = [&](std::uint32_t cell) {
      Verdict verdict = Verdict::take;
      const auto passes = [&](Verdict next) {
        if (next != Verdict::take) verdict = next;
        return next != Verdict::skip;
      };
      return (passes(partition.against(cell, side)) && ...) ? verdict : Verdict::skip;
    };
    const auto take = [&](std::uint32_t cell) {
      groups.push_back({partition.cells[cell].begin, partition.cells[cell].end, sums[cell]});
    };
    partition.search(judge, take, [&](std::uint32_t place) {
      if (((side(partition.points[place]) >= 0) && ...)) groups.push_back({place, place + 1, weight(place)});
    });
  }

  // The sides of a flat triangle give only its line, so the sides of its box are added to end it.
  void collect_triangle(std::vector<Group>& groups, Point a, Point b, Point c) const {
    Box box;
    for (const Point corner : {a, b, c}) {
      detail::check_finite(corner);
      box.add(corner);
    }
    if (detail::orient(a, b, c) < 0) std::swap(b, c);
    const auto edge = [](Point from, Point to) {
      return [=](Point p) { return detail::orient(from, to, p); };
    };
    const auto beyond = [](double Point::*axis, Point bound, int way) {
      return [=](Point p) { return way * ((p.*axis > bound.*axis) - (p.*axis < bound.*axis)); };
    };
    collect(groups, beyond(&Point::x, box.min, 1), beyond(&Point::x, box.max, -1),
            beyond(&Point::y, box.min, 1), beyond(&Point::y, box.max, -1), edge(a, b), edge(b, c),
            edge(c, a));
  }

  // The groups ascend. Two are apart or nested, and then the outer comes first.
  static PointsFound found(const std::shared_ptr<const Data>& data, const std::vector<Group>& groups) {
    PointsFound found;
    found.order_ = {data, &data->partition.order};
    std::uint32_t reached = 0;
    for (const Group& group : groups) {
      if (group.begin < reached) continue;
      reached = group.end;
      found.groups_.push_back({group.begin, group.end});
      found.count_ += group.end - group.begin;
      found.sum_ += group.sum;
    }
    return found;
  }

  detail::SimplicialPartition partition;
  std::vector<double> weights;  // by place
  std::vector<double> sums;     // by cell
};

std::vector<std::uint32_t> PointsFound::report() const {
  std::vector<std::uint32_t> positions;
  positions.reserve(count_);
  for (const auto& [begin, end] : groups_)
    positions.insert(positions.end(), order_->begin() + begin, order_->begin() + end);
  return positions;
}

PartitionTree::PartitionTree(std::span<const Point> points, std::span<const double> weights) {
  if (!weights.empty() && weights.size() != points.size())
    throw std::invalid_argument("there must be one weight for each point, or none");
  if (!std::all_of(weights.begin(), weights.end(), [](double weight) { return std::isfinite(weight); }))
    throw std::invalid_argument("a weight is not a finite number");
  data_ = std::make_shared<Data>(points, weights);
}

PointsFound PartitionTree::in_half_plane(const DirectedLine& line) const {
  std::vector<Data::Group> groups;
  data_->collect(groups, [&](Point p) { return line.side(p); });
  return Data::found(data_, groups);
}

PointsFound PartitionTree::in_triangle(Point a, Point b, Point c) const {
  std::vector<Data::Group> groups;
  data_->collect_triangle(groups, a, b, c);
  return Data::found(data_, groups);
}

PointsFound PartitionTree::in_polygons(std::span<const Polygon> polygons) const {
  const Mesh mesh = triangulate(polygons);
  std::vector<Data::Group> groups;
  for (const auto& [a, b, c] : mesh.triangles)
    data_->collect_triangle(groups, mesh.points[a], mesh.points[b], mesh.points[c]);
  std::sort(groups.begin(), groups.end(), [](const Data::Group& p, const Data::Group& q) {
    return p.begin != q.begin ? p.begin < q.begin : p.end > q.end;
  });
  return Data::found(data_, groups);
}

}  // namespace overlace
