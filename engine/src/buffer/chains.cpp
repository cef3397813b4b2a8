// A round buffer depends only on the points that are buffered, so lines may be joined in any way. That pays
// in a network: the caps at a junction would be most of the vertices, and their chords would cross each
// other many times. Ends are paired with those opposite, since a straight joint needs no arc. All choices
// go by coordinates, so the order and direction of the lines do not matter.
#include "buffer/chains.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

#include "kernel/array.hpp"

namespace overlace::detail {
namespace {

struct LooseLine {
  double distance;
  Ring points;
  std::size_t source;
};

// Line i has the ends 2i and 2i + 1.
struct LineEnd {
  double distance;
  Point at;
  double angle;
  u32 number;
  auto operator<=>(const LineEnd&) const = default;
};

std::vector<LooseLine> take_lines(std::span<BufferSource> sources, std::span<const double> distances) {
  std::vector<LooseLine> lines;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    if (!sources[i].polygons.empty()) continue;
    for (Ring& line : std::exchange(sources[i].lines, {})) {
      if (line.size() == 1) {
        sources[i].lines.push_back(std::move(line));
        continue;
      }
      if (std::lexicographical_compare(line.rbegin(), line.rend(), line.begin(), line.end()))
        std::ranges::reverse(line);
      lines.push_back({distances[i], std::move(line), i});
    }
  }
  std::ranges::sort(lines, {}, [](const LooseLine& it) { return std::tie(it.distance, it.points); });
  return lines;
}

// The ends come by angle. Where their number is odd, the one opposite the widest gap is left over.
void pair_opposite_ends(std::span<LineEnd> fan, Array<u32>& partners) {
  std::size_t after_gap = 0;
  double widest = fan[0].angle + 2 * std::numbers::pi - fan.back().angle;
  for (std::size_t i = 1; i < fan.size(); ++i)
    if (const double gap = fan[i].angle - fan[i - 1].angle; gap > widest) widest = gap, after_gap = i;
  std::rotate(fan.begin(), fan.begin() + static_cast<std::ptrdiff_t>(after_gap), fan.end());
  for (std::size_t i = 0, other = (fan.size() + 1) / 2; other < fan.size(); ++i, ++other) {
    partners[fan[i].number] = fan[other].number;
    partners[fan[other].number] = fan[i].number;
  }
}

// By end: the end at which its chain goes on, if any.
Array<u32> find_partners(const std::vector<LooseLine>& lines) {
  std::vector<LineEnd> ends;
  ends.reserve(2 * lines.size());
  for (const auto& [distance, points, source] : lines) {
    for (const Segment edge : {Segment{points[0], points[1]}, Segment{points.back(), points.end()[-2]}}) {
      const double angle = std::atan2(edge.to.y - edge.from.y, edge.to.x - edge.from.x);
      ends.push_back({distance, edge.from, angle, static_cast<u32>(ends.size())});
    }
  }
  std::sort(ends.begin(), ends.end());
  Array<u32> partners(ends.size(), no<>);
  for (auto first = ends.begin(), last = first; first != ends.end(); first = last) {
    last = std::find_if(first, ends.end(), [&](const LineEnd& end) {
      return end.at != first->at || end.distance != first->distance;
    });
    pair_opposite_ends({first, last}, partners);
  }
  return partners;
}

}  // namespace

std::vector<std::size_t> chain_lines(std::span<BufferSource> sources, std::span<const double> distances) {
  std::vector<LooseLine> lines = take_lines(sources, distances);
  const Array<u32> partners = find_partners(lines);
  std::vector<std::size_t> holders(sources.size());
  std::iota(holders.begin(), holders.end(), 0);
  double magnitude = 0;
  for (const LooseLine& line : lines) magnitude = std::max(magnitude, sources[line.source].magnitude);
  for (const LooseLine& line : lines) sources[line.source].magnitude = magnitude;
  const auto follow = [&](u32 start) {
    const std::size_t holder = lines[start / 2].source;
    Ring chain;
    for (u32 end = start; end != no<> && !lines[end / 2].points.empty(); end = partners[end ^ 1]) {
      Ring points = std::exchange(lines[end / 2].points, {});
      if (end % 2) std::ranges::reverse(points);
      chain.insert(chain.end(), points.begin() + !chain.empty(), points.end());
      holders[lines[end / 2].source] = holder;
    }
    if (!chain.empty()) sources[holder].lines.push_back(std::move(chain));
  };
  for (u32 end = 0; end < partners.size(); ++end)
    if (partners[end] == no<>) follow(end);
  // What is left are cycles.
  for (u32 end = 0; end < partners.size(); end += 2) follow(end);
  return holders;
}

}  // namespace overlace::detail
