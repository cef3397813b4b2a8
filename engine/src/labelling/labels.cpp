#include "labelling/labels.hpp"

#include "kernel/platform.hpp"
#include "labelling/invariants.hpp"

namespace overlace::detail {
namespace {

// Crosses a half-edge into its face: for the first time, or on the way back.
struct TourStep {
  u32 edge : 31;
  u32 first_visit : 1;
};

// A depth-first walk through all faces.
Array<TourStep> tour_faces(const Dcel& dcel, Workers& workers) {
  const Lists<HalfEdgeId, FaceId>& borders = dcel.borders;
  // The face across each edge is looked up beforehand on all threads. The walk runs on one thread, and would
  // wait for memory at every edge.
  Array<FaceId> across(borders.items.size());
  workers.for_each(across.size(), 1 << 14,
                   [&](std::size_t i) { across[i] = dcel.faces[dcel.twin(borders.items[i])]; });
  struct Visit {
    u32 next, end;  // in the borders
    HalfEdgeId way_back;
  };
  const auto visit_of = [&](FaceId face, HalfEdgeId way_back) {
    return Visit{borders.starts[number(face)], borders.starts[number(face) + 1], way_back};
  };
  Array<TourStep> tour;
  tour.reserve(2 * dcel.face_count());
  Array<std::uint8_t, FaceId> seen(dcel.face_count(), 0);
  seen[FaceId::outer] = 1;
  Array<Visit> visits;
  visits.push_back(visit_of(FaceId::outer, no<HalfEdgeId>));
  for (std::size_t unseen = dcel.face_count() - 1; unseen > 0;) {
    Visit& visit = visits.back();
    if (visit.next == visit.end) {
      tour.push_back({number(visit.way_back) & 0x7fffffff, false});
      visits.pop_back();
      continue;
    }
    const u32 place = visit.next++;
    if (std::exchange(seen[across[place]], 1)) continue;
    const HalfEdgeId out = borders.items[place];
    tour.push_back({number(dcel.twin(out)) & 0x7fffffff, true});
    visits.push_back(visit_of(across[place], out));
    if (--unseen % (1 << 16) == 0) workers.poll();
  }
  return tour;
}

class LabelWalker {
 public:
  // The layer's paths are those from first_path up to end_path.
  LabelWalker(const Dcel& dcel, u32 first_path, u32 end_path, LayerSize size, const PartitionExtent& extent)
      : dcel_(dcel),
        extent_(extent),
        everywhere_(extent.is_everything()),
        first_path_(first_path),
        first_use_(dcel.use_starts[first_path]),
        use_count_(dcel.use_starts[end_path] - first_use_),
        rings_(end_path - first_path, {}),
        covering_parts_(size.features, 0),
        key_parts_(size.keys, 0) {
    cover_.face_flags.assign(size.features, 0);
    cover_.of_face.assign(dcel.face_count(), SetId::empty);
  }

  Cover walk(std::span<const TourStep> tour, Workers& workers) {
    SetId here = SetId::empty;
    const bool has_rings = std::ranges::any_of(
        std::span(dcel_.noded.paths.info).subspan(first_path_, rings_.size()), &PathInfo::is_ring);
    for (std::size_t i = 0; i < tour.size() && has_rings; ++i) {
      if (i % (1 << 16) == 0) workers.poll();
      if (i + 4 * lead < tour.size()) fetch_ahead(&tour[i]);
      const HalfEdgeId edge{tour[i].edge};
      crossed_.clear();
      for (const DirectedUse side : dcel_.uses_on[edge])
        if (side.use() - first_use_ < use_count_) cross(dcel_.uses[side.use()].path, side.forward() ? 1 : -1);
      SetId& label = cover_.of_face[dcel_.faces[edge]];
      here = label = tour[i].first_visit ? relabel(here) : label;
      if (!everywhere_ && tour[i].first_visit) flag_rings_around(dcel_.faces[edge]);
    }
    return std::move(cover_);
  }

 private:
  struct RingState {
    int winding = 0, first_winding = 0;
    u32 winding_holes = 0;  // for a shell

    bool covers() const { return winding != 0 && winding_holes == 0; }
  };

  // The tour jumps about in memory, and each step reads a chain of four arrays. Each array of the chain is
  // prefetched this many steps before the next one needs its value.
  static constexpr std::size_t lead = 4;
  void fetch_ahead(const TourStep* step) const {
    const auto edge = [&](std::size_t leads) { return HalfEdgeId{step[leads * lead].edge}; };
    prefetch(&dcel_.uses_on.starts[number(edge(4))]);
    prefetch(&dcel_.faces[edge(4)]);
    prefetch(dcel_.uses_on[edge(3)].data());
    prefetch(&cover_.of_face[dcel_.faces[edge(3)]]);
    prefetch(&dcel_.uses[dcel_.uses_on[edge(2)][0].use()]);
    prefetch(&dcel_.info(dcel_.uses_on[edge(1)][0]));
  }

  void cross(u32 path, int turn) {
    const PathInfo& info = dcel_.noded.paths.info[path];
    if (!info.is_ring()) return;
    crossed_.push_back(path);
    RingState &ring = rings_[path - first_path_], &shell = rings_[info.shell - first_path_];
    const bool covered = shell.covers(), wound = ring.winding != 0;
    ring.winding += turn;
    if (info.kind == PathKind::hole) shell.winding_holes += u32(ring.winding != 0) - u32(wound);
    const u32 change = u32(shell.covers()) - u32(covered);
    covering_parts_[info.feature] += change;
    key_parts_[info.key] += change;
  }

  SetId relabel(SetId set) {
    const Array<PathInfo>& infos = dcel_.noded.paths.info;
    // Features are removed before others are added. A step from one feature into its neighbour then never
    // builds a set of two, which would take memory.
    for (const u32 path : crossed_)
      if (key_parts_[infos[path].key] == 0) set = cover_.sets.without(set, infos[path].key);
    for (const u32 path : crossed_) {
      const PathInfo& info = infos[path];
      if (key_parts_[info.key] != 0) set = cover_.sets.with(set, info.key);
      if (everywhere_) flag(path);
    }
    return set;
  }

  std::uint8_t face_flags_of(u32 path) const {
    const PathInfo& info = dcel_.noded.paths.info[path];
    const RingState &ring = rings_[path - first_path_], &shell = rings_[info.shell - first_path_];
    const bool invalid = (std::abs(ring.winding) > 1) | (ring.winding * ring.first_winding < 0) |
                         (shell.winding_holes > u32(shell.winding != 0)) |
                         (covering_parts_[info.feature] > 1);
    return (covering_parts_[info.feature] ? Cover::covers_a_face : 0) |
           (invalid ? Cover::winds_invalidly : 0);
  }

  void flag(u32 path) {
    RingState& ring = rings_[path - first_path_];
    if (ring.first_winding == 0) ring.first_winding = ring.winding;
    cover_.face_flags[dcel_.noded.paths.info[path].feature] |= face_flags_of(path);
  }

  // Flags the rings that border a face within the partition's extent. The walk may have entered the face by
  // an edge outside the extent, so all its edges are examined.
  void flag_rings_around(FaceId face) {
    for (const HalfEdgeId edge : dcel_.borders[face]) {
      for (const DirectedUse side : dcel_.uses_on[edge]) {
        if (side.use() - first_use_ >= use_count_ || !dcel_.info(side).is_ring()) continue;
        const EdgeUse& use = dcel_.uses[side.use()];
        const bool has_new_flags = face_flags_of(use.path) & ~cover_.face_flags[dcel_.info(side).feature];
        if (has_new_flags && extent_.owns_some(dcel_.noded, use.chain)) flag(use.path);
      }
    }
  }

  const Dcel& dcel_;
  PartitionExtent extent_;
  bool everywhere_;
  u32 first_path_, first_use_, use_count_;
  Array<RingState> rings_;
  Array<u32> covering_parts_, key_parts_, crossed_;
  Cover cover_;
};

}  // namespace

std::vector<Cover> label_faces(const Dcel& dcel, std::span<const LayerSize> layers, Workers& workers,
                               const PartitionExtent& extent) {
  const Array<TourStep> tour = tour_faces(dcel, workers);
  std::vector<Cover> covers(layers.size());
  const Paths& paths = dcel.noded.paths;
  workers.for_each(layers.size(), tour.size() > 4096 ? 1 : layers.size(), [&](std::size_t layer) {
    covers[layer] = LabelWalker(dcel, paths.first_of(layer), paths.first_of(layer + 1), layers[layer], extent)
                        .walk(tour, workers);
  });
  assert(labels_change_only_at_borders(dcel, covers));
  return covers;
}

}  // namespace overlace::detail
