#include "overlace/internal/crowding.hpp"

#include <map>

#include "kernel/packed_tree.hpp"
#include "overlace/internal/boxes.hpp"
#include "overlace/internal/predicates.hpp"
#include "sheets/segments.hpp"

namespace overlace::detail {
namespace {

// The segments with the smallest hashes.
class SegmentSample {
 public:
  void offer(Point a, Point b) {
    const std::uint64_t rank = segment_hash(a, b);
    if (rank <= worst_) keep(rank, {std::min(a, b), std::max(a, b)});
  }
  const std::map<std::uint64_t, Segment>& segments() const { return kept_; }

 private:
  static constexpr std::size_t size = 128;

  void keep(std::uint64_t rank, const Segment& segment) {
    Segment& kept = kept_.try_emplace(rank, segment).first->second;
    kept = std::min(kept, segment);
    if (kept_.size() > size) kept_.erase(std::prev(kept_.end()));
    if (kept_.size() == size) worst_ = kept_.rbegin()->first;
  }

  std::map<std::uint64_t, Segment> kept_;
  std::uint64_t worst_ = ~std::uint64_t{0};
};

// A segment, moved to either side by a thousandth of its length.
struct Probe {
  explicit Probe(const Segment& s) {
    constexpr double most = std::numeric_limits<double>::max();
    const Point step{s.from.y / 1024 - s.to.y / 1024, s.to.x / 1024 - s.from.x / 1024};
    for (const int side : {0, 1}) {
      const auto moved = [&, sign = 2 * side - 1](Point p) {
        return Point{std::clamp(p.x + sign * step.x, -most, most),
                     std::clamp(p.y + sign * step.y, -most, most)};
      };
      sides[side] = {moved(s.from), moved(s.to)};
      middles[side] = moved({s.from.x / 2 + s.to.x / 2, s.from.y / 2 + s.to.y / 2});
      box.add(box_around(sides[side]));
      box.add(middles[side]);
    }
  }

  bool is_crossed_by(Point a, Point b) const {
    const auto crosses = [&](const Segment& s) {
      return orient(s.from, s.to, a) * orient(s.from, s.to, b) < 0 &&
             orient(a, b, s.from) * orient(a, b, s.to) < 0;
    };
    return boxes_meet(box, box_around({a, b})) && crosses(sides[0]) && crosses(sides[1]);
  }
  // Whether the segment crosses the ray that runs east from the middle of one side.
  bool is_ray_crossed_by(std::size_t side, Point a, Point b) const {
    const Point p = middles[side];
    return (a.y > p.y) != (b.y > p.y) && orient(a, b, p) == (b.y > a.y ? 1 : -1);
  }

  Segment sides[2];
  Point middles[2];
  Box box;
};

class ProbeCounter {
 public:
  ProbeCounter(const SegmentSample& sample, Workers& workers)
      : probes_(probes_from(sample)),
        tree_(
            probes_.size(), [&](std::size_t probe) { return probes_[probe].box; }, workers) {}

  // A long path is taken in blocks, so that each segment is tested against few probes.
  void count(const PathStretch& stretch) {
    constexpr std::size_t block = 128;
    const std::span<const Point> points = stretch.points;
    if (points.size() <= block) return count_block(stretch);
    for (std::size_t first = 0; first + 1 < points.size(); first += block)
      count_block({stretch.feature, stretch.kind,
                   points.subspan(first, std::min(block + 1, points.size() - first)), false});
    if (stretch.closed)
      count_block({stretch.feature, stretch.kind, std::array{points.back(), points.front()}, false});
  }

  double mean_crossings() const {
    return static_cast<double>(crossings_) / static_cast<double>(probes_.size());
  }

  // A feature covers a point if its rings cross the point's ray an odd number of times.
  double mean_overlaps() {
    std::sort(odd_crossings_.begin(), odd_crossings_.end());
    std::vector<int> depths(2 * probes_.size());
    bool odd = false;
    for (std::size_t i = 0; i < odd_crossings_.size(); ++i) {
      odd = i == 0 || odd_crossings_[i] != odd_crossings_[i - 1] || !odd;
      depths[odd_crossings_[i] >> 32] += odd ? 1 : -1;
    }
    double sum = 0;
    for (std::size_t i = 0; i < depths.size(); i += 2) sum += std::max({depths[i], depths[i + 1], 1}) - 1;
    return sum / static_cast<double>(probes_.size());
  }

 private:
  static std::vector<Probe> probes_from(const SegmentSample& sample) {
    std::vector<Probe> probes;
    for (const auto& [rank, segment] : sample.segments()) probes.emplace_back(segment);
    return probes;
  }

  void count_block(const PathStretch& stretch) {
    const bool is_ring = stretch.kind >= PathKind::shell;
    Box window;
    for (const Point point : stretch.points) window.add(point);
    // A whole ring crosses the ray from a point outside its box an even number of times, but a stretch may
    // not.
    if (is_ring && !stretch.closed) window.min.x = -std::numeric_limits<double>::infinity();
    tree_.filter([&](const Box& box) { return boxes_meet(window, box); },
                 [&](u32 number) { count_at(number, stretch, is_ring); });
  }

  void count_at(u32 number, const PathStretch& stretch, bool is_ring) {
    const Probe& probe = probes_[number];
    bool odd[2] = {};
    for_each_segment(stretch.points, stretch.closed, [&](Point a, Point b) {
      if ((a.y < probe.box.min.y && b.y < probe.box.min.y) ||
          (a.y > probe.box.max.y && b.y > probe.box.max.y))
        return;
      crossings_ += probe.is_crossed_by(a, b);
      for (const std::size_t side : {0, 1}) odd[side] ^= is_ring && probe.is_ray_crossed_by(side, a, b);
    });
    for (const u32 side : {0, 1})
      if (odd[side]) odd_crossings_.push_back(std::uint64_t{2 * number + side} << 32 | stretch.feature);
  }

  std::vector<Probe> probes_;
  PackedTree tree_;
  std::size_t crossings_ = 0;
  Array<std::uint64_t> odd_crossings_;  // the side of a probe, and a feature
};

}  // namespace

Crowding survey_crowding(std::size_t features, bool grouped, const StretchSource& source) {
  Crowding crowding{.features = features, .grouped = grouped};
  SegmentSample sample;
  source([&](const PathStretch& stretch) {
    (stretch.kind >= PathKind::shell ? crowding.has_polygons : crowding.has_lines_or_points) = true;
    for_each_segment(stretch.points, stretch.closed, [&](Point a, Point b) {
      ++crowding.segments;
      sample.offer(a, b);
    });
  });
  if (crowding.segments == 0) return crowding;
  Workers alone({.threads = 1});
  ProbeCounter counter(sample, alone);
  source([&](const PathStretch& stretch) { counter.count(stretch); });
  crowding.crossings = counter.mean_crossings();
  crowding.overlaps = counter.mean_overlaps();
  return crowding;
}

Crowding survey_crowding(const Layer& layer, bool grouped) {
  return survey_crowding(layer.size(), grouped, [&](const auto& visit) {
    for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
      for (std::size_t i = 0; i < layer.path_count(feature); ++i) {
        const Path path = layer.path(feature, i);
        visit({feature, path.kind, path.points, path.kind >= PathKind::shell});
      }
    }
  });
}

}  // namespace overlace::detail
