#include "noding/sweep.hpp"

#include <memory_resource>
#include <numeric>
#include <queue>
#include <set>
#include <tuple>

namespace overlace::detail {
namespace {

struct SegmentEnd {
  Pixel at;
  u32 segment;
};

class SweepLine {
 public:
  using Report = std::function<void(const RationalPoint&, std::span<const u32>)>;

  SweepLine(std::span<const GridSegment> segments, Workers& workers)
      : workers_(workers), segments_(segments.size()), ranks_(segments.size(), no<>) {
    for (u32 i = 0; i < segments.size(); ++i) {
      const auto [from, to] = std::minmax(segments[i].from, segments[i].to);
      segments_[i] = {from, to};
      if (from == to) continue;
      ends_.push_back({from, i});
      ends_.push_back({to, i});
    }
    workers.sort(ends_, [](const SegmentEnd& a, const SegmentEnd& b) { return a.at < b.at; });
  }

  // Handles every event left of x.
  void advance_to(std::int64_t x, const Report& report) {
    while (next_end_ < ends_.size()) {
      now_ = {ends_[next_end_].at};
      if (!crossings_.empty() && compare(crossings_.top(), now_) < 0) now_ = crossings_.top();
      if (now_.whole.x >= x) return;
      if (++events_ % 4096 == 0) workers_.poll();
      handle_event(report);
    }
  }

  // The segments that pass between two points on the vertical line that the sweep has reached.
  template <class Visit>
  void for_each_between(Pixel low, Pixel high, const Visit& visit) const {
    for (auto slot = status_.lower_bound(RationalPoint{low});
         slot != status_.end() && side(segments_[slot->segment], high) >= 0; ++slot)
      visit(slot->segment);
  }

 private:
  // Segments through one point trade slots, which is cheaper than erasing and inserting them.
  struct Slot {
    mutable u32 segment;
  };
  struct Below {
    using is_transparent = void;
    const SweepLine* line;

    bool operator()(Slot a, const RationalPoint& p) const { return side(line->segments_[a.segment], p) > 0; }
    // Only a segment through the event point is ever inserted, and those have ranks.
    bool operator()(Slot a, Slot b) const {
      const u32 rank_a = line->ranks_[a.segment], rank_b = line->ranks_[b.segment];
      if (rank_a != no<> && rank_b != no<>) return rank_a < rank_b;
      return rank_a == no<> ? (*this)(a, line->now_) : !(*this)(b, line->now_);
    }
  };
  struct Later {
    bool operator()(const RationalPoint& a, const RationalPoint& b) const { return compare(a, b) > 0; }
  };
  using Status = std::pmr::set<Slot, Below>;

  bool is_now(Pixel p) const { return p == now_.whole && now_.rest_x == 0 && now_.rest_y == 0; }
  // Positive if b is steeper; vertical is steepest.
  int turn(u32 a, u32 b) const {
    return sign(cross(segments_[a].from, segments_[a].to, segments_[b].from, segments_[b].to));
  }

  void handle_event(const Report& report) {
    while (!crossings_.empty() && compare(crossings_.top(), now_) == 0) crossings_.pop();
    through_.clear();
    const auto first = status_.lower_bound(now_);
    auto last = first;
    for (; last != status_.end() && side(segments_[last->segment], now_) == 0; ++last)
      through_.push_back(last->segment);
    for (; next_end_ < ends_.size() && is_now(ends_[next_end_].at); ++next_end_) {
      const u32 segment = ends_[next_end_].segment;
      if (is_now(segments_[segment].from)) through_.push_back(segment);
    }
    if (through_.size() > 1 && report) report(now_, through_);

    through_.truncate(
        std::remove_if(through_.begin(), through_.end(), [&](u32 s) { return is_now(segments_[s].to); }));
    std::sort(through_.begin(), through_.end(), [&](u32 a, u32 b) { return turn(a, b) > 0; });
    const auto under = first == status_.begin() ? status_.end() : std::prev(first);
    replace_with_leaving_segments(first, last);
    if (under != status_.end()) check_neighbours(under, std::next(under));
    if (!through_.empty()) check_neighbours(std::prev(last), last);
  }

  void replace_with_leaving_segments(Status::iterator first, Status::iterator last) {
    for (u32 rank = 0; rank < through_.size(); ++rank) {
      ranks_[through_[rank]] = rank;
      if (first == last) {
        status_.insert(last, Slot{through_[rank]});
      } else {
        (first++)->segment = through_[rank];
      }
    }
    status_.erase(first, last);
    for (const u32 segment : through_) ranks_[segment] = no<>;
  }

  void check_neighbours(Status::iterator lower, Status::iterator upper) {
    if (upper == status_.end() || turn(lower->segment, upper->segment) >= 0) return;
    const GridSegment &a = segments_[lower->segment], &b = segments_[upper->segment];
    if (properly_cross(a, b)) crossings_.push(crossing(a, b));
  }

  Workers& workers_;
  Array<GridSegment> segments_;
  Array<u32> ranks_, through_;
  Array<SegmentEnd> ends_;
  std::size_t next_end_ = 0, events_ = 0;
  RationalPoint now_{};
  std::priority_queue<RationalPoint, std::vector<RationalPoint>, Later> crossings_;
  std::pmr::monotonic_buffer_resource nodes_;
  Status status_{Below{this}, &nodes_};
};

// A segment no steeper than a diagonal that comes within the radius of a point either passes within twice
// that above or below it, or ends within twice that of it. Steep segments are swept transposed.
void report_passing(std::span<const GridSegment> segments, std::span<const Pixel> points, std::int64_t radius,
                    bool steep, Workers& workers, const std::function<void(u32, u32)>& report) {
  const auto turned = [&](Pixel p) { return steep ? Pixel{p.y, p.x} : p; };
  Array<GridSegment> chosen;
  Array<u32> ids, order(points.size());
  for (u32 i = 0; i < segments.size(); ++i) {
    const GridSegment& s = segments[i];
    if ((std::abs(s.to.y - s.from.y) > std::abs(s.to.x - s.from.x)) != steep) continue;
    chosen.push_back({turned(s.from), turned(s.to)});
    ids.push_back(i);
  }
  if (chosen.empty()) return;
  std::iota(order.begin(), order.end(), 0);
  workers.sort(order, [&](u32 a, u32 b) { return turned(points[a]).x < turned(points[b]).x; });
  SweepLine line(chosen, workers);
  for (const u32 point : order) {
    const Pixel p = turned(points[point]);
    line.advance_to(p.x, {});
    line.for_each_between({p.x, p.y - 2 * radius}, {p.x, p.y + 2 * radius},
                          [&](u32 s) { report(point, ids[s]); });
  }
}

void report_ending(std::span<const GridSegment> segments, std::span<const Pixel> points, std::int64_t radius,
                   Workers& workers, const std::function<void(u32, u32)>& report) {
  const auto column_bits = std::bit_width(static_cast<std::uint64_t>(4 * radius));
  Array<SegmentEnd> ends;
  for (u32 i = 0; i < segments.size(); ++i) {
    if (segments[i].from == segments[i].to) continue;
    for (const Pixel end : {segments[i].from, segments[i].to})
      ends.push_back({{end.x >> column_bits, end.y}, i});
  }
  workers.sort(ends, [](const SegmentEnd& a, const SegmentEnd& b) { return a.at < b.at; });
  for (u32 point = 0; point < points.size(); ++point) {
    if (point % 4096 == 0) workers.poll();
    const Pixel p = points[point];
    for (auto column = (p.x - 2 * radius) >> column_bits; column <= (p.x + 2 * radius) >> column_bits;
         ++column) {
      const Pixel low{column, p.y - 2 * radius}, high{column, p.y + 2 * radius};
      auto* end =
          std::partition_point(ends.begin(), ends.end(), [&](const SegmentEnd& e) { return e.at < low; });
      for (; end != ends.end() && end->at <= high; ++end) report(point, end->segment);
    }
  }
}

}  // namespace

void sweep_meetings(std::span<const GridSegment> segments, Workers& workers,
                    const std::function<void(const RationalPoint&, std::span<const u32>)>& report) {
  SweepLine(segments, workers).advance_to(std::numeric_limits<std::int64_t>::max(), report);
}

void sweep_near(std::span<const GridSegment> segments, std::span<const Pixel> points, std::int64_t radius,
                Workers& workers, const std::function<void(u32, u32)>& report) {
  for (const bool steep : {false, true}) report_passing(segments, points, radius, steep, workers, report);
  report_ending(segments, points, radius, workers, report);
}

}  // namespace overlace::detail
