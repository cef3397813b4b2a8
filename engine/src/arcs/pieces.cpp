#include "arcs/pieces.hpp"

#include <algorithm>
#include <numbers>

#include "geometry/arcs.hpp"
#include "overlace/internal/boxes.hpp"

namespace overlace::detail {
namespace {

constexpr double guarded_angle = 5 * std::numbers::pi / 180;

}  // namespace

std::size_t ArcPiece::chord_at(double along) const {
  const auto after =
      std::ranges::upper_bound(vertices.begin() + 1, vertices.end() - 1, along, {}, &ArcVertex::along);
  return static_cast<std::size_t>(after - vertices.begin() - 1);
}

// No program draws an arc with fewer than two chords. At a distance d from its end, a chord of length c lies
// curvature * d * (c - d) / 2 deep.
double guard_depth(const CircularArc& arc, double start, double end, double along) {
  const double chord = std::min(guarded_angle / arc.curvature, (end - start) / 2);
  const double from_end = std::clamp(std::min(along - start, end - along), 0.0, chord / 2);
  return arc.curvature * from_end * (chord - from_end) / 2;
}

Box bounds_of(const CircularArc& arc) {
  constexpr int steps = 8;
  Box box = box_around({arc.from, arc.to});
  for (int i = 1; i < steps; ++i) box.add(arc.at(arc.length * i / steps));
  return widened(box, arc.sagitta(arc.length / steps));
}

bool is_anticlockwise(const PathArc& arc) {
  return arc.from == arc.to || turn_between(arc.from, arc.via, arc.via, arc.to) > 0;
}

std::vector<ArcPieces::GivenArc> ArcPieces::given_arcs_of(const PathArc& arc) {
  if (arc.from != arc.to)
    return {is_anticlockwise(arc) ? GivenArc{arc.from, arc.via, arc.to}
                                  : GivenArc{arc.to, arc.via, arc.from}};
  const auto half = [&](Point from, Point to) {
    const CircularArc curve(from, to, std::numbers::pi);
    return GivenArc{from, curve.at(curve.length / 2), to, arc.from};
  };
  return {half(arc.from, arc.via), half(arc.via, arc.from)};
}

void ArcPieces::allow_for(const Box& extent) {
  slack = std::max(slack, 0x1p-42 * std::max({-extent.min.x, -extent.min.y, extent.max.x, extent.max.y}));
}

// The arc's own ends, and between them those of the arcs that run along it.
std::vector<ArcVertex> ArcPieces::divisions_of(const CircularArc& arc, std::span<const CircularArc> arcs,
                                               const BoxIndex& index) const {
  std::vector<ArcVertex> found{{0, arc.from}, {arc.length, arc.to}};
  for (const std::uint32_t i : index.meeting(widened(bounds_of(arc), likeness(arc)))) {
    const CircularArc& other = arcs[i];
    const double near = std::max(likeness(arc), likeness(other));
    for (const bool is_start : {true, false}) {
      const Point end = is_start ? other.from : other.to;
      if (!arc.holds(end, near)) continue;
      const double along = arc.along(end);
      if (along <= slack || along >= arc.length - slack) continue;
      const double common = std::min(other.length, is_start ? arc.length - along : along);
      const auto follows = [&](double way) {
        return arc.holds(other.at(is_start ? way : other.length - way), near);
      };
      if (follows(common / 2) && follows(common)) found.push_back({along, end});
    }
  }
  std::ranges::sort(found, {}, [](const ArcVertex& it) { return std::pair(it.along, it.point); });
  const auto is_same = [&](const ArcVertex& a, const ArcVertex& b) { return b.along - a.along < slack; };
  found.erase(std::unique(found.begin(), found.end() - 1, is_same), found.end() - 1);
  return found;
}

ArcPieces::ArcPieces(const ArcBook& book, double tolerance, double snap) : snap_(snap) {
  for (const auto& [fingerprint, entry] : book.entries()) {
    for (const PathArc& arc : entry.arcs)
      for (const GivenArc& given : given_arcs_of(arc)) given_.emplace_back(given).input = entry.input;
  }
  std::ranges::sort(given_, {},
                    [](const GivenArc& it) { return std::tuple(it.key(), it.input, it.circle_start); });
  const auto is_repeated = [](const GivenArc& a, const GivenArc& b) { return a.key() == b.key(); };
  given_.erase(std::unique(given_.begin(), given_.end(), is_repeated), given_.end());

  std::vector<CircularArc> arcs;
  std::vector<Box> boxes;
  for (const GivenArc& it : given_) {
    arcs.emplace_back(it.from, it.to,
                      it.circle_start ? std::numbers::pi : 2 * turn_between(it.from, it.via, it.via, it.to));
    allow_for(boxes.emplace_back(bounds_of(arcs.back())));
  }

  struct Claim {
    CircularArc arc;
    bool is_part;
    std::size_t input, given, position;
  };
  std::vector<Claim> claims;
  const BoxIndex index(boxes);
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    const std::vector<ArcVertex> ends = divisions_of(arcs[i], arcs, index);
    given_[i].pieces.resize(ends.size() - 1);
    for (std::size_t j = 0; j + 1 < ends.size(); ++j) {
      const double sweep = arcs[i].curvature * (ends[j + 1].along - ends[j].along);
      claims.push_back({{ends[j].point, ends[j + 1].point, sweep}, ends.size() > 2, given_[i].input, i, j});
    }
  }

  // Of the arcs that are one, a whole one of the earliest input gives its middle point to all.
  std::ranges::sort(claims, {}, [](const Claim& it) {
    return std::tuple(it.arc.from, it.arc.to, it.is_part, it.input, it.given);
  });
  std::vector<std::size_t> inputs;
  for (std::size_t first = 0; const Claim& claim : claims) {
    if (first < all.size() && (all[first].arc.from != claim.arc.from || all[first].arc.to != claim.arc.to))
      first = all.size();
    GivenArc& given = given_[claim.given];
    const auto is_same = [&](std::size_t piece) {
      const CircularArc& arc = all[piece].arc;
      return distance_between(arc.at(arc.length / 2), claim.arc.at(claim.arc.length / 2)) <=
             std::max(likeness(arcs[claim.given]), inputs[piece] < claim.input ? tolerance : 0);
    };
    std::size_t piece = first;
    while (piece < all.size() && !is_same(piece)) ++piece;
    given.pieces[claim.position] = static_cast<std::uint32_t>(piece);
    if (piece < all.size()) continue;
    all.push_back(claim.is_part ? ArcPiece{claim.arc} : ArcPiece{claim.arc, given.via, given.circle_start});
    inputs.push_back(claim.input);
  }
}

std::vector<std::uint32_t> ArcPieces::pieces_of(const PathArc& arc) const {
  std::vector<std::uint32_t> found;
  for (const GivenArc& wanted : given_arcs_of(arc)) {
    const GivenArc& given = *std::ranges::lower_bound(given_, wanted.key(), {}, &GivenArc::key);
    found.insert(found.end(), given.pieces.begin(), given.pieces.end());
  }
  return found;
}

void ArcPieces::index_chords(double margin) {
  constexpr std::uint32_t chords_per_range = 8;
  ranges_.clear();
  std::vector<Box> boxes;
  for (std::uint32_t i = 0; i < all.size(); ++i) {
    const ArcPiece& piece = all[i];
    const double guard = guard_depth(piece.arc, 0, piece.arc.length, piece.arc.length / 2);
    const auto chords = static_cast<std::uint32_t>(piece.chord_count());
    for (std::uint32_t first = 0; first < chords; first += chords_per_range) {
      ranges_.push_back({i, first, std::min(first + chords_per_range, chords)});
      Box box;
      double longest = 0;
      for (std::uint32_t chord = first; chord < ranges_.back().end; ++chord) {
        box.add(box_around(piece.chord(chord)));
        longest = std::max(longest, piece.vertices[chord + 1].along - piece.vertices[chord].along);
      }
      boxes.push_back(widened(box, piece.arc.sagitta(longest) + guard + margin + slack));
    }
  }
  index_.emplace(boxes);
}

std::vector<ChordRange> ArcPieces::chords_near(Segment segment) const {
  std::vector<ChordRange> found;
  for (const std::uint32_t i : index_.value().meeting(box_around(segment))) found.push_back(ranges_[i]);
  return found;
}

std::vector<std::uint32_t> ArcPieces::pieces_near(const Box& box) const {
  std::vector<std::uint32_t> found = index_.value().meeting(box);
  for (std::uint32_t& each : found) each = ranges_[each].piece;
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

// Only the first piece that fits counts, so that edges which all but coincide are seen to be one chord.
std::optional<ChordUse> ArcPieces::chord_of(Segment edge, std::span<const ChordRange> near) const {
  const auto apart = [](Point a, Point b) { return std::max(std::abs(a.x - b.x), std::abs(a.y - b.y)); };
  std::optional<ChordUse> best;
  double least = std::min(slack, apart(edge.from, edge.to) / 4);
  for (const ChordRange& range : near) {
    if (best && best->piece != range.piece) break;
    for (std::uint32_t i = range.first; i < range.end; ++i) {
      const auto [from, to] = all[range.piece].chord(i);
      const double ahead = std::max(apart(from, edge.from), apart(to, edge.to)),
                   back = std::max(apart(from, edge.to), apart(to, edge.from));
      if (std::min(ahead, back) >= least) continue;
      least = std::min(ahead, back);
      best = {range.piece, i, ahead < back};
    }
  }
  return best;
}

}  // namespace overlace::detail
