// Call the space between a chord and its arc the chord's lens. Chords can stand for arcs as long as every
// lens is empty. A straight edge can be in a lens only if it crosses the arc or ends in the lens, as it
// cannot cross the chord twice. So an arc gets a vertex at each crossing, and beside each vertex that might
// be in a lens, which puts that vertex between two lenses. Chords are straight edges too, and their vertices
// are treated alike.
#include <algorithm>
#include <unordered_set>

#include "arcs/pieces.hpp"
#include "geometry/arcs.hpp"
#include "geometry/path_buffer.hpp"
#include "kernel/sorted_items.hpp"
#include "overlace/internal/arc_network.hpp"
#include "overlace/internal/boxes.hpp"
#include "overlace/internal/sizes.hpp"

namespace overlace {

using detail::ArcPiece;
using detail::ArcVertex;
using detail::CircularArc;

// A place where a piece needs a vertex.
struct ArcNode {
  // Of nodes in one place, the earliest kind gives its coordinates.
  enum class Kind : std::uint8_t { vertex, via, contact, beside_vertex };
  std::uint32_t piece;
  double along;
  Kind kind;
  Point point;
  friend auto operator<=>(const ArcNode&, const ArcNode&) = default;
};
using ArcNodes = std::vector<ArcNode>;

// What the features that were met ask of the pieces.
struct ArcDemands {
  ArcNodes nodes;
  std::vector<std::uint32_t> tight;
};

namespace {

std::uint64_t feature_fingerprint(const Layer& shapes, FeatureIndex feature) {
  std::uint64_t sum = 0;
  for (std::size_t i = 0; i < shapes.path_count(feature); ++i) sum += fingerprint_of(shapes.path(feature, i));
  return sum;
}

// Z and M change evenly from each of an arc's three points to the next.
void spread_ordinates(std::span<detail::PathVertex> vertices, std::span<const double> along,
                      const detail::PathVertex& via, double via_along) {
  const detail::PathVertex first = vertices.front(), last = vertices.back();
  for (std::size_t i = 1; i + 1 < vertices.size(); ++i) {
    const bool is_early = along[i] < via_along;
    const double share = vertices[i].point == via.point ? double(is_early)
                         : is_early                     ? along[i] / via_along
                                                        : (along[i] - via_along) / (along.back() - via_along);
    vertices[i].z = is_early ? std::lerp(first.z, via.z, share) : std::lerp(via.z, last.z, share);
    vertices[i].m = is_early ? std::lerp(first.m, via.m, share) : std::lerp(via.m, last.m, share);
  }
}

}  // namespace

struct ArcNetwork::State {
  State(std::shared_ptr<const ArcBook> read, const Distances& given)
      : book(std::move(read)),
        pieces(*book, given.tolerance, given.snap),
        tolerance(given.curve_tolerance),
        margin(std::max(given.tolerance, given.snap)) {}

  double longest_chord(const CircularArc& arc) const {
    return std::clamp(chord_angle(2 / arc.curvature, tolerance) / arc.curvature, arc.length / most_chords,
                      arc.length / fewest_chords);
  }

  // Two nodes have at least two chords between them, so that a straight edge from one to the other is no
  // chord.
  void draw_chords(ArcPiece& piece, std::span<const ArcNode> nodes) const {
    const CircularArc& arc = piece.arc;
    ArcNodes stops;
    for (const ArcNode& node : nodes) {
      if (node.along <= pieces.slack || node.along >= arc.length - pieces.slack) continue;
      if (stops.empty() || node.along - stops.back().along > pieces.slack)
        stops.push_back(node);
      else if (node.kind < stops.back().kind)
        stops.back() = node;
    }
    stops.push_back({.along = arc.length, .point = arc.to});
    piece.vertices = {{0, arc.from}};
    for (const ArcNode& stop : stops) {
      const double start = piece.vertices.back().along, gap = stop.along - start;
      const int chords = gap < 16 * pieces.slack
                             ? 1
                             : std::max(2, static_cast<int>(std::ceil(gap / longest_chord(arc) - 1e-9)));
      for (int i = 1; i < chords; ++i)
        piece.vertices.push_back({start + gap * i / chords, arc.at(start + gap * i / chords)});
      piece.vertices.push_back({stop.along, stop.point});
    }
  }

  void meet_vertex(Point vertex, std::uint32_t piece, ArcNodes& nodes) const {
    const CircularArc& arc = pieces.all[piece].arc;
    const double offset = arc.offset(vertex);
    if (offset > margin + pieces.slack || -offset > arc.sagitta(longest_chord(arc)) + margin + pieces.slack)
      return;
    const double along = arc.along(vertex);
    if (along <= 0 || along >= arc.length) return;
    if (std::abs(offset) <= pieces.slack)
      return nodes.push_back({piece, along, ArcNode::Kind::vertex, vertex});
    nodes.push_back({piece, along, ArcNode::Kind::beside_vertex, arc.at(along)});
  }

  void add_nodes(std::span<const Point> contacts, std::uint32_t piece, ArcNodes& nodes) const {
    for (const Point point : contacts)
      nodes.push_back({piece, pieces.all[piece].arc.along(point), ArcNode::Kind::contact, point});
  }

  void meet_edge(Segment edge, ArcNodes& nodes) const {
    const Box box = detail::box_around(edge);
    // A point on a long edge is no more exact than the edge's ends.
    const double slack =
        std::max(pieces.slack, 0x1p-48 * std::max({-box.min.x, -box.min.y, box.max.x, box.max.y}));
    std::vector<Point> contacts;
    for (const std::uint32_t piece : pieces.pieces_near(box)) {
      meet_vertex(edge.from, piece, nodes);
      meet_vertex(edge.to, piece, nodes);
      contacts.clear();
      pieces.all[piece].arc.add_contacts(edge, slack, contacts);
      add_nodes(contacts, piece, nodes);
    }
  }

  void meet_feature(const Layer& shapes, FeatureIndex feature, ArcDemands& demands) const {
    std::vector<std::uint32_t> own;
    for (std::size_t i = 0; i < shapes.path_count(feature); ++i) {
      const Path path = shapes.path(feature, i);
      std::size_t next = 0;
      const auto meet_up_to = [&](std::size_t last) {
        for (; next < last; ++next) meet_edge({path.points[next], path.points[next + 1]}, demands.nodes);
      };
      for (const PathArc& arc : book->arcs_of(path)) {
        meet_up_to(arc.first);
        next = arc.last;
        if (path.kind != PathKind::line) std::ranges::copy(pieces.pieces_of(arc), std::back_inserter(own));
      }
      meet_up_to(path.points.size() - 1);
      meet_edge({path.points.back(), path.kind == PathKind::line ? path.points.back() : path.points[0]},
                demands.nodes);
    }
    if (!own.empty()) find_tight(shapes, feature, std::move(own), demands.tight);
  }

  void find_tight(const Layer& shapes, FeatureIndex feature, std::vector<std::uint32_t> own,
                  std::vector<std::uint32_t>& tight) const {
    std::ranges::sort(own);
    for (std::size_t i = 0; i < shapes.path_count(feature); ++i) {
      for (const Point vertex : shapes.path(feature, i).points) {
        for (const std::uint32_t piece : pieces.pieces_near({vertex, vertex})) {
          const CircularArc& arc = pieces.all[piece].arc;
          const double depth = -arc.offset(vertex);
          if (depth > pieces.likeness(arc) && std::ranges::binary_search(own, piece) &&
              depth < guard_depth(arc, 0, arc.length, arc.along(vertex)))
            tight.push_back(piece);
        }
      }
    }
  }

  void meet_other_pieces(std::uint32_t piece, ArcNodes& nodes) const {
    const CircularArc& arc = pieces.all[piece].arc;
    if (const auto via = pieces.all[piece].via)
      nodes.push_back({piece, arc.along(*via), ArcNode::Kind::via, *via});
    std::vector<Point> contacts;
    for (const std::uint32_t other : pieces.pieces_near(bounds_of(arc))) {
      if (other == piece) continue;
      meet_vertex(arc.from, other, nodes);
      meet_vertex(arc.to, other, nodes);
      contacts.clear();
      if (piece < other) arc.add_contacts(pieces.all[other].arc, pieces.slack, contacts);
      add_nodes(contacts, piece, nodes);
      add_nodes(contacts, other, nodes);
    }
  }

  // Where the piece's vertices lie in the lens of another's chord, or within `within` of its arc.
  void find_in_lenses(std::uint32_t piece, double within, ArcNodes& nodes) const {
    for (const std::uint32_t other : pieces.pieces_near(bounds_of(pieces.all[piece].arc))) {
      if (other == piece) continue;
      const ArcPiece& outer = pieces.all[other];
      const double deepest = outer.arc.sagitta(longest_chord(outer.arc)) + pieces.slack;
      for (const ArcVertex& vertex : pieces.all[piece].vertices) {
        const double depth = -outer.arc.offset(vertex.point);
        if (depth < -within - pieces.slack || depth > std::max(deepest, within)) continue;
        const double along = outer.arc.along(vertex.point);
        const std::size_t chord = outer.chord_at(along);
        const double before = along - outer.vertices[chord].along,
                     after = outer.vertices[chord + 1].along - along;
        if (std::min(before, after) <= 16 * pieces.slack) continue;
        // Twice the depth of the lens there, to first order.
        if (depth <= std::max(outer.arc.curvature * before * after + pieces.slack, within))
          nodes.push_back({other, along, ArcNode::Kind::beside_vertex, outer.arc.at(along)});
      }
    }
  }

  // Sorted, from find(piece, nodes) for each piece.
  template <class Find>
  ArcNodes gather(ArcNodes nodes, detail::Workers& workers, const Find& find) {
    workers.for_blocks(pieces.all.size(), 256, [&](std::size_t begin, std::size_t end) {
      ArcNodes found;
      for (auto piece = static_cast<std::uint32_t>(begin); piece < end; ++piece) find(piece, found);
      const std::lock_guard lock(mutex);
      nodes.insert(nodes.end(), found.begin(), found.end());
    });
    workers.sort(nodes, std::less<>());
    return nodes;
  }

  void insert_vertices(ArcPiece& piece, std::span<const ArcNode> nodes) const {
    std::vector<ArcVertex> merged;
    for (const ArcVertex& vertex : piece.vertices) {
      for (; !nodes.empty() && nodes[0].along < vertex.along; nodes = nodes.subspan(1))
        if (nodes[0].along - merged.back().along > 16 * pieces.slack)
          merged.push_back({nodes[0].along, nodes[0].point});
      merged.push_back(vertex);
    }
    piece.vertices = std::move(merged);
  }

  // Appends the vertices after the arc's first, which is the last of `out`.
  void append_chords(const PathArc& arc, const detail::PathVertex& last,
                     std::vector<detail::PathVertex>& out) const {
    std::vector<Point> points;
    std::vector<double> along;
    double start = 0, via_along = 0, via_apart = HUGE_VAL;
    for (const std::uint32_t id : pieces.pieces_of(arc)) {
      const ArcPiece& piece = pieces.all[id];
      for (const ArcVertex& vertex : std::span(piece.vertices).subspan(points.empty() ? 0 : 1))
        points.push_back(vertex.point), along.push_back(start + vertex.along);
      const double nearest = std::clamp(piece.arc.along(arc.via), 0.0, piece.arc.length);
      if (const double apart = detail::distance_between(piece.arc.at(nearest), arc.via); apart < via_apart)
        via_apart = apart, via_along = start + nearest;
      start += piece.arc.length;
    }
    if (!detail::is_anticlockwise(arc)) {
      std::ranges::reverse(points);
      std::ranges::reverse(along);
      for (double& each : along) each = start - each;
      via_along = start - via_along;
    }
    for (const Point point : std::span(points).subspan(1)) out.push_back({point});
    out.back() = last;
    spread_ordinates(std::span(out).last(points.size()), along, {arc.via, arc.z, arc.m}, via_along);
  }

  std::shared_ptr<const ArcBook> book;
  ArcBook redrawn;
  detail::ArcPieces pieces;
  double tolerance;  // of the chords
  double margin;     // by which the work may move a vertex

  std::mutex mutex;
  std::unordered_set<std::uint64_t> redrawn_features;
  ArcDemands asked;
  Box extent;
};

ArcNetwork::ArcNetwork(std::shared_ptr<const ArcBook> book, const Distances& distances)
    : state_(std::make_unique<State>(std::move(book), distances)) {
  for (ArcPiece& piece : state_->pieces.all) state_->draw_chords(piece, {});
  state_->pieces.index_chords(state_->margin);
}

ArcNetwork::~ArcNetwork() = default;

const detail::ArcPieces& ArcNetwork::pieces() const { return state_->pieces; }
const ArcBook& ArcNetwork::redrawn() const { return state_->redrawn; }

bool ArcNetwork::is_redrawn(const Layer& shapes, FeatureIndex feature) const {
  return state_->redrawn_features.contains(feature_fingerprint(shapes, feature));
}

void ArcNetwork::meet(const Layer& shapes, detail::Workers& workers) {
  workers.for_blocks(shapes.size(), 256, [&](std::size_t begin, std::size_t end) {
    ArcDemands found;
    Box extent;
    for (auto feature = static_cast<FeatureIndex>(begin); feature < end; ++feature) {
      state_->meet_feature(shapes, feature, found);
      extent.add(shapes.bounds(feature));
    }
    const std::lock_guard lock(state_->mutex);
    std::ranges::copy(found.nodes, std::back_inserter(state_->asked.nodes));
    std::ranges::copy(found.tight, std::back_inserter(state_->asked.tight));
    state_->extent.add(extent);
  });
}

void ArcNetwork::finish(detail::Workers& workers) {
  State& state = *state_;
  std::vector<ArcPiece>& all = state.pieces.all;
  for (const std::uint32_t piece : state.asked.tight) all[piece].is_tight = true;
  ArcNodes nodes =
      state.gather(std::move(state.asked.nodes), workers,
                   [&](std::uint32_t piece, ArcNodes& found) { state.meet_other_pieces(piece, found); });
  state.pieces.allow_for(state.extent);
  const auto nodes_of = [&](std::size_t piece) {
    return detail::items_with(nodes, static_cast<std::uint32_t>(piece), &ArcNode::piece);
  };
  workers.for_each(all.size(), 256,
                   [&](std::size_t piece) { state.draw_chords(all[piece], nodes_of(piece)); });

  // A new vertex may lie in a lens of a third arc. What is left after these rounds keeps its chords.
  constexpr int most_rounds = 8;
  for (int round = 0; round < most_rounds; ++round) {
    nodes = state.gather({}, workers, [&](std::uint32_t piece, ArcNodes& found) {
      state.find_in_lenses(piece, round == 0 ? state.margin : 0, found);
    });
    if (nodes.empty()) break;
    workers.for_each(all.size(), 256,
                     [&](std::size_t piece) { state.insert_vertices(all[piece], nodes_of(piece)); });
  }
  state.pieces.index_chords(0);
}

Layer ArcNetwork::redraw(const Layer& shapes, std::size_t input, std::vector<FeatureIndex>& curved) {
  Layer out;
  std::vector<detail::PathVertex> vertices;
  for (FeatureIndex feature = 0; feature < shapes.size(); ++feature) {
    out.add_feature();
    for (std::size_t i = 0; i < shapes.path_count(feature); ++i) {
      const Path path = shapes.path(feature, i);
      const std::span<const PathArc> read = state_->book->arcs_of(path);
      if (read.empty()) {
        out.add_path(path);
        continue;
      }
      if (curved.empty() || curved.back() != feature) curved.push_back(feature);
      std::vector<PathArc> arcs(read.begin(), read.end());
      vertices.clear();
      std::size_t next = 0;
      const auto copy_up_to = [&](std::size_t last) {
        for (; next <= last; ++next) vertices.push_back(detail::vertex_of(path, next));
      };
      for (PathArc& arc : arcs) {
        copy_up_to(arc.first);
        next = arc.last + 1;
        arc.first = static_cast<std::uint32_t>(vertices.size() - 1);
        state_->append_chords(arc, detail::vertex_of(path, arc.last), vertices);
        arc.last = static_cast<std::uint32_t>(vertices.size() - 1);
      }
      copy_up_to(path.points.size() - 1);
      detail::add_vertices(path.kind, vertices, shapes, out);
      state_->redrawn.add(input, {fingerprint_of(out.path(feature, i)), std::move(arcs)});
    }
  }
  const std::lock_guard lock(state_->mutex);
  for (const FeatureIndex feature : curved)
    state_->redrawn_features.insert(feature_fingerprint(out, feature));
  return out;
}

void ArcNetwork::add_equivalent(const Layer& shapes, FeatureIndex feature, Layer& out, int dimension) const {
  out.add_feature();
  std::vector<Point> points;
  for (std::size_t i = 0; i < shapes.path_count(feature); ++i) {
    const Path path = shapes.path(feature, i);
    points.assign(1, path.points[0]);
    for (const Point to : path.points.subspan(1)) {
      if (const auto use = state_->pieces.chord_of({points.back(), to})) {
        const ArcPiece& piece = state_->pieces.all[use->piece];
        const auto [a, b] = piece.chord(use->chord);
        const double stretch = piece.vertices[use->chord + 1].along - piece.vertices[use->chord].along;
        const double rise =
            piece.arc.equivalent_height(stretch, dimension ? dimension : dimension_of(path.kind)) /
            detail::distance_between(a, b);
        points.push_back(
            {a.x + ((b.x - a.x) / 2 + rise * (b.y - a.y)), a.y + ((b.y - a.y) / 2 - rise * (b.x - a.x))});
      }
      points.push_back(to);
    }
    // Heights tell a vertical line from a mere point.
    out.add_path(points.size() == path.points.size() ? path : Path{path.kind, points});
  }
}

std::size_t ArcNetwork::bytes() const {
  // Two books, the piece and the arc that it is part of; and for each chord its vertex and its marks.
  constexpr std::size_t for_piece = 700, for_chord = 48;
  std::size_t sum = 0;
  for (const ArcPiece& piece : state_->pieces.all) sum += for_piece + for_chord * piece.chord_count();
  return sum;
}

}  // namespace overlace
