#include "noding/invariants.hpp"

#include <set>

#include "overlace/internal/predicates.hpp"

namespace overlace::detail {
namespace {

// From the smaller point to the larger. A path of one vertex gives a segment without length.
struct NodedSegment {
  u32 from, to;
  friend auto operator<=>(const NodedSegment&, const NodedSegment&) = default;
};

Array<NodedSegment> distinct_segments(const Noded& noded) {
  Array<NodedSegment> segments;
  for (std::size_t path = 0; path < noded.paths.size(); ++path) {
    const u32 first = noded.paths.starts[path], last = noded.paths.starts[path + 1] - 1;
    if (first == last) segments.push_back({noded.vertices[first], noded.vertices[first]});
    for (u32 offset = first; offset < last; ++offset) {
      const u32 a = noded.vertices[offset], b = noded.vertices[offset + 1];
      segments.push_back(before(noded.at(offset), noded.at(offset + 1)) ? NodedSegment{a, b}
                                                                        : NodedSegment{b, a});
    }
  }
  sort_unique(segments);
  return segments;
}

// For two segments on the sweep line. If the later one starts on the other, neither is below.
struct BelowOnSweepLine {
  bool operator()(const Segment& a, const Segment& b) const {
    if (a.from == b.from) return orient(a.from, a.to, b.to) > 0;
    return before(a.from, b.from) ? orient(a.from, a.to, b.from) > 0 : orient(b.from, b.to, a.from) < 0;
  }
};

// Whether two neighbours on the sweep line are still strictly in order where the first of them ends.
bool stay_in_order(const Segment& lower, const Segment& upper) {
  if (lower.to == upper.to) return true;
  return before(lower.to, upper.to) ? orient(upper.from, upper.to, lower.to) < 0
                                    : orient(lower.from, lower.to, upper.to) > 0;
}

}  // namespace

bool paths_are_well_formed(const Noded& noded) {
  for (std::size_t path = 0; path < noded.paths.size(); ++path) {
    const u32 *first = noded.vertices.data() + noded.paths.starts[path],
              *end = noded.vertices.data() + noded.paths.starts[path + 1];
    if (first == end || std::adjacent_find(first, end) != end) return false;
    if (noded.paths.info[path].is_ring() && *first != end[-1]) return false;
  }
  return true;
}

bool junctions_are_marked(const Noded& noded) {
  Array<u32> neighbours(noded.positions.size(), 0);
  for (const auto [from, to] : distinct_segments(noded))
    if (from != to) ++neighbours[from], ++neighbours[to];
  const auto is_junction = [&](u32 offset) { return noded.junctions[noded.vertices[offset]] != 0; };
  for (std::size_t path = 0; path < noded.paths.size(); ++path) {
    const u32 first = noded.paths.starts[path], last = noded.paths.starts[path + 1] - 1;
    if (!noded.paths.info[path].is_ring() && !(is_junction(first) && is_junction(last))) return false;
    for (u32 offset = first; offset <= last; ++offset)
      if (neighbours[noded.vertices[offset]] != 2 && !is_junction(offset)) return false;
  }
  return true;
}

// The sweep of Shamos and Hoey (1976): the first fault lies between two neighbours on the sweep line.
bool segments_meet_only_at_ends(const Noded& noded) {
  const Array<NodedSegment> segments = distinct_segments(noded);
  const auto by = [&](u32 NodedSegment::*end) {
    return Lists<u32>(noded.positions.size(), [&](const auto& add) {
      for (u32 i = 0; i < segments.size(); ++i)
        if (segments[i].from != segments[i].to) add(segments[i].*end, i);
    });
  };
  const Lists<u32> starting = by(&NodedSegment::from), ending = by(&NodedSegment::to);
  Array<u32> vertices;
  vertices.append(noded.vertices);
  sort_unique(vertices);
  std::ranges::sort(vertices, before, [&](u32 vertex) { return noded.positions[vertex]; });

  using SweepLine = std::set<Segment, BelowOnSweepLine>;
  SweepLine line;
  std::vector<SweepLine::iterator> places(segments.size());
  const auto fits_on_lower = [&](SweepLine::iterator upper) {
    return upper == line.begin() || upper == line.end() || stay_in_order(*std::prev(upper), *upper);
  };
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    const Point here = noded.positions[vertices[i]];
    if (i > 0 && here == noded.positions[vertices[i - 1]]) return false;
    for (const u32 segment : ending[vertices[i]])
      if (!fits_on_lower(line.erase(places[segment]))) return false;
    if (line.contains({here, here})) return false;
    for (const u32 segment : starting[vertices[i]]) {
      const auto [place, is_new] = line.insert({here, noded.positions[segments[segment].to]});
      if (!is_new || !fits_on_lower(place) || !fits_on_lower(std::next(place))) return false;
      places[segment] = place;
    }
  }
  return true;
}

}  // namespace overlace::detail
