// Merges small and thin pieces into their neighbours, the smallest first. Areas and lengths are summed
// as integers, so that the order of the input cannot break a tie another way. They are measured on the grid
// and, if a limit asks for that, on the ground too.
#include <map>
#include <numeric>
#include <queue>
#include <tuple>

#include "kernel/union_find.hpp"
#include "overlace/internal/sliver_measure.hpp"
#include "selection/select.hpp"

namespace overlace::detail {
namespace {

// Sizes on the ground count in these parts of a metre, or of a square metre.
constexpr double ground_steps = 0x1p30;

Int128 in_ground_steps(double size) {
  const double whole = std::floor(size);
  return Int128(std::llround(whole)) * std::llround(ground_steps) +
         std::llround((size - whole) * ground_steps);
}

// The size on the ground comes first, as it decides comparisons where it is known.
struct PieceSize {
  Int128 ground = 0, grid = 0;

  void add(const PieceSize& other, int times = 1) {
    ground += other.ground * times;
    grid += other.grid * times;
  }
  friend auto operator<=>(const PieceSize&, const PieceSize&) = default;
};

// A connected set of faces with one key, and the slivers that have joined it.
struct Piece {
  PieceSize twice_area, perimeter;
  std::uint64_t fingerprint = 0;
  u32 key = no<>;  // no<> if it is not selected, or has joined another
  bool gap = false;
  std::map<u32, PieceSize> shared;  // border lengths, by selected neighbour
};

class SliverMerger {
 public:
  SliverMerger(const Subdivision& map, const Selection& selection, Workers& workers)
      : map_(map),
        dcel_(map.dcel),
        workers_(workers),
        measure_(selection.sliver_measure ? *selection.sliver_measure : SliverMeasure{}),
        min_twice_area_(measure_.for_area ? 2 * selection.min_area * ground_steps
                                          : 2 * selection.min_area / map.grid.step() / map.grid.step()),
        min_width_(measure_.for_width ? selection.min_width : selection.min_width / map.grid.step()),
        piece_of_(dcel_.face_count()) {}

  void merge(const Rule& rule, FaceReading& reading) {
    find_pieces(rule, reading.gaps);
    measure_pieces();
    if (measure_.size_of) measure_on_ground();
    const std::vector<std::pair<Int128, u32>> before = areas_and_keys();
    hosts_.resize(pieces_.size());
    std::iota(hosts_.begin(), hosts_.end(), 0);
    for (u32 piece = 0; piece < pieces_.size(); ++piece) enqueue(piece);
    for (std::size_t steps = 0; !queue_.empty();) {
      if (++steps % 4096 == 0) workers_.poll();
      const auto [twice_area, fingerprint, piece] = queue_.top();
      queue_.pop();
      if (pieces_[piece].key != no<> && pieces_[piece].twice_area == twice_area) merge_into_neighbour(piece);
    }

    Int128 moved = 0;
    for (u32 piece = 0; piece < pieces_.size(); ++piece) {
      if (before[host(piece)].second == before[piece].second) continue;
      ++reading.merged_pieces;
      moved += before[piece].first;
    }
    reading.merged_area = static_cast<double>(moved) / 2 * map_.grid.step() * map_.grid.step();
    reading.merged_away = features_merged_away();
    reading.stand_ins.resize(dcel_.face_count());
    for (u32 face = 0; face < dcel_.face_count(); ++face) {
      const FaceId stand_in = reading.stand_ins[FaceId{face}] = first_faces_[host(piece_of_[FaceId{face}])];
      if (!reading.gaps.empty()) reading.gaps[FaceId{face}] = reading.gaps[stand_in];
    }
  }

 private:
  void find_pieces(const Rule& rule, const Array<u32, FaceId>& gaps) {
    KeyBuilder builder;
    Array<u32, FaceId> key_of(dcel_.face_count());
    const auto is_gap = [&](FaceId face) { return !gaps.empty() && gaps[face] != no<>; };
    for (u32 i = 0; i < key_of.size(); ++i) {
      if (i % (1 << 16) == 0) workers_.poll();
      const Term term = term_of(map_, rule, FaceId{i});
      add_covering(map_, term, FaceId{i}, builder);
      key_of[FaceId{i}] = !term.empty() || is_gap(FaceId{i}) ? keys_.intern(builder.flat()) : no<>;
    }
    UnionFind connected(dcel_.face_count());
    for (u32 i = 0; i < dcel_.half_edges.size(); ++i) {
      const FaceId left = dcel_.faces[HalfEdgeId{i}], right = dcel_.faces[dcel_.twin(HalfEdgeId{i})];
      if (key_of[left] == key_of[right]) connected.unite(number(left), number(right));
    }
    for (u32 i = 0; i < key_of.size(); ++i) {
      const FaceId face{i}, first{connected.find(i)};
      piece_of_[face] = face == first ? static_cast<u32>(pieces_.size()) : piece_of_[first];
      if (face != first) continue;
      pieces_.push_back({.key = key_of[face], .gap = is_gap(face)});
      first_faces_.push_back(face);
    }
  }

  void measure_pieces() {
    for (u32 i = 0; i < dcel_.half_edges.size(); ++i) {
      if (i % (1 << 14) == 0) workers_.poll();
      const HalfEdge& edge = dcel_.half_edges[HalfEdgeId{i}];
      const u32 own = piece_of_[dcel_.faces[HalfEdgeId{i}]], other = piece_of_[dcel_.faces[edge.twin]];
      Piece& piece = pieces_[own];
      if (own == other || piece.key == no<>) continue;
      Int128 length = 0;
      for (u32 offset = edge.chain.first; offset != edge.chain.last; offset += edge.chain.step()) {
        const Pixel a = map_.grid.pixel(dcel_.noded.at(offset)),
                    b = map_.grid.pixel(dcel_.noded.at(offset + edge.chain.step()));
        // Partial sums may wrap around; the total fits.
        piece.twice_area.grid = Int128(Uint128(piece.twice_area.grid) + Uint128(cross({0, 0}, a, {0, 0}, b)));
        length += std::llround(std::sqrt(static_cast<double>(dot(a, b, a, b))));
        piece.fingerprint += hash(a);
      }
      piece.perimeter.grid += length;
      if (pieces_[other].key != no<>) piece.shared[other].grid += length;
    }
  }

  // Without its last point.
  void append_points(HalfEdgeId edge, std::vector<Point>& points) const {
    const Chain chain = dcel_.half_edges[edge].chain;
    for (u32 offset = chain.first; offset != chain.last; offset += chain.step())
      points.push_back(dcel_.noded.at(offset));
  }

  // A ring is measured from its least point, so that its rounding does not depend on the input's order.
  Int128 ground_area(FaceId face, std::vector<Point>& ring) const {
    Int128 area = 0;
    bool is_outer = true;
    HalfEdgeId first{};
    ring.clear();
    for (const HalfEdgeId edge : dcel_.borders[face]) {
      if (ring.empty()) first = edge;
      append_points(edge, ring);
      if (dcel_.next(edge) != first) continue;
      std::rotate(ring.begin(), std::ranges::min_element(ring), ring.end());
      area += in_ground_steps(measure_.size_of({PathKind::shell, ring})) * (is_outer ? 1 : -1);
      is_outer = false;
      ring.clear();
    }
    return area;
  }

  // Both halves of an edge are measured in one direction, for the same reason.
  Int128 ground_length(HalfEdgeId edge, std::vector<Point>& line) const {
    line.clear();
    append_points(edge, line);
    line.push_back(dcel_.position(dcel_.target(edge)));
    if (std::lexicographical_compare(line.rbegin(), line.rend(), line.begin(), line.end()))
      std::ranges::reverse(line);
    return in_ground_steps(measure_.size_of({PathKind::line, line}));
  }

  void measure_on_ground() {
    std::vector<Int128> areas(dcel_.face_count()), lengths(dcel_.half_edges.size());
    workers_.for_blocks(areas.size(), 256, [&](std::size_t begin, std::size_t end) {
      std::vector<Point> points;
      for (auto i = static_cast<u32>(begin); i < end; ++i) {
        const u32 own = piece_of_[FaceId{i}];
        if (pieces_[own].key == no<>) continue;
        areas[i] = ground_area(FaceId{i}, points);
        for (const HalfEdgeId edge : dcel_.borders[FaceId{i}])
          if (piece_of_[dcel_.faces[dcel_.twin(edge)]] != own)
            lengths[number(edge)] = ground_length(edge, points);
      }
    });
    for (u32 i = 0; i < areas.size(); ++i) pieces_[piece_of_[FaceId{i}]].twice_area.ground += areas[i] * 2;
    for (u32 i = 0; i < lengths.size(); ++i) {
      Piece& piece = pieces_[piece_of_[dcel_.faces[HalfEdgeId{i}]]];
      piece.perimeter.ground += lengths[i];
      const auto border = piece.shared.find(piece_of_[dcel_.faces[dcel_.twin(HalfEdgeId{i})]]);
      if (border != piece.shared.end()) border->second.ground += lengths[i];
    }
  }

  std::vector<std::pair<Int128, u32>> areas_and_keys() const {
    std::vector<std::pair<Int128, u32>> values;
    values.reserve(pieces_.size());
    for (const Piece& piece : pieces_) values.emplace_back(piece.twice_area.grid, piece.key);
    return values;
  }

  // By layer: the features that some piece had before the merging, and that none has now.
  std::vector<std::vector<FeatureIndex>> features_merged_away() const {
    std::vector<bool> key_remains(keys_.size());
    for (const Piece& piece : pieces_)
      if (piece.key != no<>) key_remains[piece.key] = true;
    std::vector<std::vector<FeatureIndex>> lost(map_.layers.size());
    for (std::size_t layer = 0; layer < lost.size(); ++layer) {
      std::vector<bool> had(map_.layers[layer].keys), has(had.size());
      for (u32 key = 0; key < keys_.size(); ++key)
        for (const FeatureIndex feature : features_in(keys_[key], layer))
          (key_remains[key] ? has : had)[feature] = true;
      for (FeatureIndex feature = 0; feature < had.size(); ++feature)
        if (had[feature] && !has[feature]) lost[layer].push_back(feature);
    }
    return lost;
  }

  bool is_sliver(const Piece& piece) const {
    const auto of = [](const PieceSize& size, bool on_ground) {
      return static_cast<double>(on_ground ? size.ground : size.grid);
    };
    return (min_twice_area_ > 0 && of(piece.twice_area, measure_.for_area) < min_twice_area_) ||
           (min_width_ > 0 &&
            of(piece.twice_area, measure_.for_width) < min_width_ * of(piece.perimeter, measure_.for_width));
  }
  void enqueue(u32 piece) {
    if (pieces_[piece].key != no<> && is_sliver(pieces_[piece]))
      queue_.emplace(pieces_[piece].twice_area, pieces_[piece].fingerprint, piece);
  }

  u32 host(u32 piece) {
    while (hosts_[piece] != piece) piece = hosts_[piece] = hosts_[hosts_[piece]];
    return piece;
  }

  void merge_into_neighbour(u32 sliver) {
    if (!is_sliver(pieces_[sliver])) return;
    u32 best = no<>;
    std::tuple<bool, PieceSize, PieceSize, std::uint64_t> best_rank{};
    for (const auto& [neighbour, length] : pieces_[sliver].shared) {
      const Piece& other = pieces_[neighbour];
      // Earlier merges may have made it one with a neighbour of its own key. A sliver never joins
      // a gap, since its area would then vanish from the features.
      const std::tuple rank(other.key == pieces_[sliver].key, length, other.twice_area, other.fingerprint);
      if (other.gap || (best != no<> && rank <= best_rank)) continue;
      best = neighbour;
      best_rank = rank;
    }
    if (best == no<>) return;

    Piece lost = std::exchange(pieces_[sliver], {});
    Piece& grown = pieces_[hosts_[sliver] = best];
    // A long thin tail lowers the mean width, but must not cost a sound piece its place.
    const bool was_sliver = is_sliver(grown);
    grown.twice_area.add(lost.twice_area);
    grown.perimeter.add(lost.perimeter);
    grown.perimeter.add(lost.shared[best], -2);
    grown.fingerprint += lost.fingerprint;
    for (const auto& [neighbour, length] : lost.shared) {
      pieces_[neighbour].shared.erase(sliver);
      if (neighbour == best) continue;
      pieces_[neighbour].shared[best].add(length);
      grown.shared[neighbour].add(length);
    }
    if (was_sliver) enqueue(best);
  }

  const Subdivision& map_;
  const Dcel& dcel_;
  Workers& workers_;
  SliverMeasure measure_;
  double min_twice_area_, min_width_;  // in the units of a PieceSize
  KeyTable keys_;
  Array<u32, FaceId> piece_of_;
  Array<FaceId> first_faces_;
  Array<u32> hosts_;
  std::vector<Piece> pieces_;
  using Entry = std::tuple<PieceSize, std::uint64_t, u32>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
};

}  // namespace

void merge_slivers(const Subdivision& map, const Rule& rule, const Selection& selection, Workers& workers,
                   FaceReading& reading) {
  SliverMerger(map, selection, workers).merge(rule, reading);
}

}  // namespace overlace::detail
