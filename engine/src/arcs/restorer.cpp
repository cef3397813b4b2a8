// Whether a chord becomes part of an arc, and where one arc ends and the next begins, is decided once for all
// rows. A stretch's middle point follows from its ends alone. So neighbours get the same arcs.
#include <algorithm>

#include "arcs/pieces.hpp"
#include "geometry/path_buffer.hpp"
#include "overlace/internal/arc_network.hpp"

namespace overlace {

using detail::ChordRange;
using detail::ChordUse;

// Of a piece's vertex, and of the chord that starts there.
struct ChordMarks {
  bool is_break = false;  // arcs end here
  bool is_used = false;   // by a row
  bool stays = false;     // straight
};

// A vertex of a row that lies within the guard zone of one of the row's own arcs.
struct GuardedVertex {
  std::uint32_t piece;
  double depth, along;
  friend auto operator<=>(const GuardedVertex&, const GuardedVertex&) = default;
};

// What some rows show. Chords and vertices have their numbers among all.
struct RowFindings {
  std::vector<std::size_t> used, breaks, blocked, divided;
  std::vector<GuardedVertex> guarded;
  bool has_changes = false;
};

// Consecutive edges of a path that become one arc, or one edge that stays straight.
struct EdgeRun {
  std::size_t first, count;
  std::optional<ChordUse> use;  // of the first edge
};

namespace {

std::uint32_t start_of(const ChordUse& use) { return use.chord + !use.forwards; }
std::uint32_t end_of(const ChordUse& use) { return use.chord + use.forwards; }

bool continues(const std::optional<ChordUse>& before, const std::optional<ChordUse>& after) {
  return before && after && before->piece == after->piece && before->forwards == after->forwards &&
         end_of(*before) == start_of(*after);
}

// A run may go on past the end of a ring.
detail::PathVertex vertex_round(const Path& path, std::size_t at) {
  return detail::vertex_of(path, at < path.points.size() ? at : at + 1 - path.points.size());
}

void add_control_point(const Path& model, const detail::PathVertex& vertex, bool is_via, CurvedPath& out) {
  if (is_via) out.vias.push_back(out.points.size());
  out.points.push_back(vertex.point);
  if (!model.z.empty()) out.z.push_back(vertex.z);
  if (!model.m.empty()) out.m.push_back(vertex.m);
}

CurvedPath with_own_arcs(const Path& path, std::span<const PathArc> arcs) {
  CurvedPath out;
  for (std::size_t i = 0; i < path.points.size(); ++i) {
    add_control_point(path, detail::vertex_of(path, i), false, out);
    if (arcs.empty() || arcs[0].first != i) continue;
    add_control_point(path, {arcs[0].via, arcs[0].z, arcs[0].m}, true, out);
    i = arcs[0].last - 1;
    arcs = arcs.subspan(1);
  }
  return out;
}

}  // namespace

struct ArcRestorer::State {
  explicit State(const detail::ArcPieces& all_pieces) : pieces(all_pieces) {
    for (const detail::ArcPiece& piece : pieces.all) firsts.push_back(firsts.back() + piece.vertices.size());
    marks.resize(firsts.back());
  }

  std::size_t number(std::uint32_t piece, std::size_t vertex) const { return firsts[piece] + vertex; }

  // Whether a path goes on from one half of a whole circle to the other, opposite the circle's start.
  bool joins_halves(const std::optional<ChordUse>& before, const std::optional<ChordUse>& after) const {
    if (!before || !after || before->piece == after->piece) return false;
    const detail::ArcPiece &first = pieces.all[before->piece], &second = pieces.all[after->piece];
    return first.circle_start && first.circle_start == second.circle_start &&
           first.arc.from == second.arc.to && first.arc.to == second.arc.from &&
           first.circle_start != second.vertices[start_of(*after)].point;
  }

  // Finds the chords in whose lens a straight edge lies, and those that it is a mere part of.
  void survey_straight(Segment edge, std::span<const ChordRange> near, RowFindings& found) const {
    const double slack = pieces.slack;
    for (const ChordRange& range : near) {
      const detail::ArcPiece& piece = pieces.all[range.piece];
      for (std::uint32_t chord = range.first; chord < range.end; ++chord) {
        const Segment line = piece.chord(chord);
        const Point a = line.from, way{line.to.x - a.x, line.to.y - a.y};
        const double size = detail::distance_between(a, line.to);
        const auto outward = [&](Point p) { return ((p.x - a.x) * way.y - (p.y - a.y) * way.x) / size; };
        const double first = outward(edge.from), second = outward(edge.to);
        if (std::max(std::abs(first), std::abs(second)) <= slack) {
          const Point middle = detail::point_between(edge.from, edge.to, 0.5);
          if (std::max(detail::distance_between(middle, a), detail::distance_between(middle, line.to)) <
              size - 16 * slack)
            found.divided.push_back(number(range.piece, chord));
        } else if (std::max(first, second) > slack) {
          const auto cut = [&] {
            return detail::point_between(edge.from, edge.to, (slack - first) / (second - first));
          };
          if (piece.arc.least_offset({first > slack ? edge.from : cut(), second > slack ? edge.to : cut()}) <
              -slack)
            found.blocked.push_back(number(range.piece, chord));
        }
      }
    }
  }

  // Arcs must end where a ring joins, leaves or touches them. A ring that crosses them belongs to a row that
  // overlaps theirs, and the two need not fit.
  void survey_corner(const std::array<Point, 3>& corner, const std::optional<ChordUse>& before,
                     const std::optional<ChordUse>& after, std::span<const ChordRange> near,
                     RowFindings& found) const {
    for (const ChordRange& range : near) {
      const bool runs_along =
          (before && before->piece == range.piece) || (after && after->piece == range.piece);
      if (runs_along && (continues(before, after) || joins_halves(before, after))) continue;
      const detail::ArcPiece& piece = pieces.all[range.piece];
      const auto side = [&](Point end) {
        return piece.arc.offset(detail::point_between(corner[1], end, 0.5));
      };
      for (std::uint32_t vertex = range.first; vertex <= range.end; ++vertex) {
        if (detail::distance_between(piece.vertices[vertex].point, corner[1]) <= 2 * pieces.slack &&
            (runs_along || side(corner[0]) * side(corner[2]) >= 0))
          found.breaks.push_back(number(range.piece, vertex));
      }
    }
  }

  void survey_guard_zones(Point vertex, std::span<const ChordRange> near,
                          std::vector<GuardedVertex>& found) const {
    for (const ChordRange& range : near) {
      const detail::CircularArc& arc = pieces.all[range.piece].arc;
      const double depth = -arc.offset(vertex);
      if (depth <= pieces.slack || depth > guard_depth(arc, 0, arc.length, arc.length / 2)) continue;
      if (const double along = arc.along(vertex); depth < guard_depth(arc, 0, arc.length, along))
        found.push_back({range.piece, depth, along});
    }
  }

  // Where a circle touches another from within, or all but does, its arc runs into the lens of the outer
  // one's chord. No division helps there: however finely both are drawn, their chords may cross. Adds the
  // pairs of such chords.
  void survey_cusps(ChordUse use, std::span<const ChordRange> near,
                    std::vector<std::pair<std::size_t, std::size_t>>& found) const {
    const detail::ArcPiece& inner = pieces.all[use.piece];
    for (const ChordRange& range : near) {
      const detail::ArcPiece& outer = pieces.all[range.piece];
      if (range.piece == use.piece || outer.is_tight) continue;
      for (const double share : {0.0625, 0.5, 0.9375}) {
        const Point point = inner.arc.at(
            std::lerp(inner.vertices[use.chord].along, inner.vertices[use.chord + 1].along, share));
        const double depth = -outer.arc.offset(point);
        if (depth <= 0) continue;
        const double along = outer.arc.along(point);
        const std::size_t chord = outer.chord_at(along);
        const double start = outer.vertices[chord].along, end = outer.vertices[chord + 1].along;
        if (depth < outer.arc.curvature * (along - start) * (end - along) / 2 &&
            outer.arc.sagitta(end - start) > pieces.slack)
          found.emplace_back(number(use.piece, use.chord), number(range.piece, chord));
      }
    }
  }

  void survey_row(const Layer& rows, FeatureIndex row, RowFindings& found) const {
    std::vector<std::uint32_t> own;
    std::vector<std::size_t> in_rings;
    std::vector<std::pair<std::size_t, std::size_t>> cusps;
    std::vector<GuardedVertex> guarded;
    for (std::size_t i = 0; i < rows.path_count(row); ++i) {
      const Path path = rows.path(row, i);
      const std::span<const Point> points = path.points;
      if (points.size() < 2) continue;
      const bool is_ring = path.kind != PathKind::line;
      std::optional<ChordUse> before = pieces.chord_of({points[points.size() - 2], points.back()});
      for (std::size_t at = 0; at + 1 < points.size(); ++at) {
        const Segment edge{points[at], points[at + 1]};
        const std::vector<ChordRange> near = pieces.chords_near(edge);
        const std::optional<ChordUse> use = pieces.chord_of(edge, near);
        if (use) {
          (is_ring ? in_rings : found.used).push_back(number(use->piece, use->chord));
          if (own.empty() || own.back() != use->piece) own.push_back(use->piece);
        } else {
          survey_straight(edge, near, found);
        }
        if (is_ring) {
          survey_corner({points[at ? at - 1 : points.size() - 2], edge.from, edge.to}, before, use, near,
                        found);
          survey_guard_zones(edge.from, near, guarded);
          if (use) survey_cusps(*use, near, cusps);
        }
        before = use;
      }
    }
    // Two edges that all but coincide would become one arc, and leave no room for the sliver between them.
    std::ranges::sort(in_rings);
    for (std::size_t i = 1; i < in_rings.size(); ++i)
      if (in_rings[i] == in_rings[i - 1]) found.blocked.push_back(in_rings[i]);
    for (const auto& [inner, outer] : cusps)
      if (std::ranges::binary_search(in_rings, outer)) found.blocked.push_back(inner);
    std::ranges::copy(in_rings, std::back_inserter(found.used));
    std::ranges::sort(own);
    for (const GuardedVertex& vertex : guarded)
      if (std::ranges::binary_search(own, vertex.piece)) found.guarded.push_back(vertex);
  }

  // A chord that stays is a straight edge to the other arcs.
  void block_arcs() {
    for (const std::size_t chord : all.divided) marks[chord].is_used = true, all.blocked.push_back(chord);
    while (!all.blocked.empty()) {
      const std::size_t chord = all.blocked.back();
      all.blocked.pop_back();
      if (!marks[chord].is_used || marks[chord].stays) continue;
      marks[chord].stays = marks[chord].is_break = marks[chord + 1].is_break = true;
      const auto piece =
          static_cast<std::size_t>(std::ranges::upper_bound(firsts, chord) - firsts.begin() - 1);
      const Segment edge = pieces.all[piece].chord(chord - firsts[piece]);
      survey_straight(edge, pieces.chords_near(edge), all);
    }
  }

  // A shorter arc is drawn with shorter chords, so an arc is divided beside what is in its guard zone. A
  // single chord's arc needs no guard, as its lens is empty.
  void clear_guard_zone(const GuardedVertex& vertex) {
    const detail::ArcPiece& piece = pieces.all[vertex.piece];
    const auto is_break = [&](std::size_t at) -> bool& { return marks[number(vertex.piece, at)].is_break; };
    const std::size_t chord = piece.chord_at(vertex.along);
    const bool is_early = 2 * vertex.along < piece.vertices[chord].along + piece.vertices[chord + 1].along;
    for (const std::size_t next : {chord + !is_early, chord + is_early}) {
      std::size_t start = chord, end = chord + 1;
      while (start > 0 && !is_break(start)) --start;
      while (end < piece.chord_count() && !is_break(end)) ++end;
      if (piece.is_tight && end - start == piece.chord_count()) return;
      if (vertex.depth >=
          guard_depth(piece.arc, piece.vertices[start].along, piece.vertices[end].along, vertex.along))
        return;
      is_break(next) = true;
    }
  }

  bool is_whole(const EdgeRun& run) const {
    return run.use && run.count == pieces.all[run.use->piece].chord_count();
  }

  bool form_circle(const EdgeRun& first, const EdgeRun& second) const {
    return is_whole(first) && is_whole(second) && joins_halves(first.use, second.use) &&
           !marks[number(second.use.value().piece, start_of(second.use.value()))].is_break;
  }

  // A ring may have to start at another vertex, where no arc passes through.
  std::vector<EdgeRun> runs_of(const Path& path) const {
    std::vector<EdgeRun> runs;
    std::optional<ChordUse> before;
    const auto joins = [&](const std::optional<ChordUse>& use) {
      return use && continues(before, use) && !marks[number(use->piece, start_of(*use))].is_break;
    };
    for (std::size_t i = 0; i + 1 < path.points.size(); ++i) {
      std::optional<ChordUse> use = pieces.chord_of({path.points[i], path.points[i + 1]});
      if (use && marks[number(use->piece, use->chord)].stays) use.reset();
      if (joins(use))
        ++runs.back().count;
      else
        runs.push_back({i, 1, use});
      before = use;
    }
    if (path.kind == PathKind::line || runs.empty()) return runs;
    if (joins(runs[0].use)) {
      runs.back().count += runs[0].count;
      runs.erase(runs.begin());
    }
    if (runs.size() == 2 && form_circle(runs[1], runs[0])) std::swap(runs[0], runs[1]);
    return runs;
  }

  // With the Z and M that the path has there.
  detail::PathVertex middle_of(const Path& path, const EdgeRun& run) const {
    const ChordUse use = run.use.value();
    const detail::ArcPiece& piece = pieces.all[use.piece];
    const std::size_t start = start_of(use), end = use.forwards ? start + run.count : start - run.count;
    const double halfway = (piece.vertices[start].along + piece.vertices[end].along) / 2;
    const bool has_own = piece.via && is_whole(run);
    const double along = has_own ? piece.arc.along(*piece.via) : halfway;
    const std::size_t chord =
        std::clamp(piece.chord_at(along), std::min(start, end), std::max(start, end) - 1);
    const auto vertex_at = [&](std::size_t index) {
      return vertex_round(path, run.first + (use.forwards ? index - start : start - index));
    };
    const detail::PathVertex from = vertex_at(chord), to = vertex_at(chord + 1);
    const double share = (along - piece.vertices[chord].along) /
                         (piece.vertices[chord + 1].along - piece.vertices[chord].along);
    return {has_own ? *piece.via : piece.arc.at(along), std::lerp(from.z, to.z, share),
            std::lerp(from.m, to.m, share)};
  }

  const detail::ArcPieces& pieces;
  std::vector<std::size_t> firsts{0};  // by piece, the number of its first vertex
  std::vector<ChordMarks> marks;
  std::mutex mutex;
  RowFindings all;  // without what the marks have
};

ArcRestorer::ArcRestorer(std::shared_ptr<const ArcNetwork> network)
    : network_(std::move(network)), state_(std::make_unique<State>(network_->pieces())) {}

ArcRestorer::~ArcRestorer() = default;

void ArcRestorer::survey(const Layer& rows) {
  RowFindings found;
  for (FeatureIndex row = 0; row < rows.size(); ++row) {
    const std::size_t before = found.used.size();
    state_->survey_row(rows, row, found);
    found.has_changes = found.has_changes || (found.used.size() > before && !network_->is_redrawn(rows, row));
  }
  const std::lock_guard lock(state_->mutex);
  RowFindings& all = state_->all;
  for (const std::size_t chord : found.used) state_->marks[chord].is_used = true;
  for (const std::size_t vertex : found.breaks) state_->marks[vertex].is_break = true;
  std::ranges::copy(found.blocked, std::back_inserter(all.blocked));
  std::ranges::copy(found.divided, std::back_inserter(all.divided));
  std::ranges::copy(found.guarded, std::back_inserter(all.guarded));
  all.has_changes = all.has_changes || found.has_changes;
}

void ArcRestorer::finish() {
  if (!state_->all.has_changes) return;
  state_->block_arcs();
  std::ranges::sort(state_->all.guarded);
  for (const GuardedVertex& vertex : state_->all.guarded) state_->clear_guard_zone(vertex);
}

std::size_t ArcRestorer::places_with_chords() const {
  const std::vector<ChordMarks>& marks = state_->marks;
  std::size_t count = 0;
  for (std::size_t i = 0; i < marks.size(); ++i) count += marks[i].stays && (i == 0 || !marks[i - 1].stays);
  return count;
}

CurvedPath ArcRestorer::curve_of(const Path& path) const {
  // Where all curved rows are features as they were read, as in a join, each gets its very own arcs back.
  if (!state_->all.has_changes) return with_own_arcs(path, network_->redrawn().arcs_of(path));
  const std::vector<EdgeRun> runs = state_->runs_of(path);
  CurvedPath out;
  add_control_point(path, detail::vertex_of(path, runs.empty() ? 0 : runs[0].first), false, out);
  const auto last_of = [&](const EdgeRun& run) { return vertex_round(path, run.first + run.count); };
  for (std::size_t i = 0; i < runs.size(); ++i) {
    if (i + 1 < runs.size() && state_->form_circle(runs[i], runs[i + 1]))
      add_control_point(path, last_of(runs[i++]), true, out);
    else if (runs[i].use)
      add_control_point(path, state_->middle_of(path, runs[i]), true, out);
    add_control_point(path, last_of(runs[i]), false, out);
  }
  return out;
}

}  // namespace overlace
