#include "coverage/gaps.hpp"

#include "coverage/division.hpp"
#include "overlace/internal/coverage_parts.hpp"

namespace overlace::detail {
namespace {

// Each bounded face that lies left of the lines around it is a gap.
void add_enclosed(const CoverageFaults& borders, double magnitude, const Control& control,
                  FoundFaults& found) {
  if (borders.faults.empty()) return;
  const Subdivision map = subdivide({&borders.shapes, 1}, {.magnitude = magnitude, .control = control});
  const Dcel& dcel = map.dcel;
  for (u32 i = 1; i < dcel.face_count(); ++i) {
    const FaceId face{i};
    std::vector<FeatureIndex> around;
    std::ptrdiff_t votes = 0;
    for (const HalfEdgeId edge : dcel.borders[face]) {
      for (const DirectedUse use : dcel.uses_on[edge]) {
        votes += use.forward() ? 1 : -1;
        const std::vector<FeatureIndex>& features = borders.faults[dcel.info(use).feature].features;
        around.insert(around.end(), features.begin(), features.end());
      }
    }
    if (votes > 0) found.add_area(Problem::gap, std::move(around), dcel, {&face, 1});
  }
}

class GapFinder {
 public:
  GapFinder(const Claims& claims, const Metric& metric, const std::vector<bool>& own, Workers& workers)
      : claims_(claims),
        dcel_(claims.map().dcel),
        metric_(metric),
        own_(own),

        workers_(workers),
        owners_(claims.owners()) {
    for (u32 i = 0; i < owners_.size(); ++i)
      if (owners_[FaceId{i}] == contested) owners_[FaceId{i}] = claims.claimants(FaceId{i})[0];
  }

  void run(bool only_narrow, FoundFaults& found, FoundFaults& borders) {
    found.add_for_each(regions_of(dcel_, owners_, nobody), workers_,
                       [&](std::span<const FaceId> faces, FoundFaults& out) {
                         only_narrow ? add_narrow_parts(faces, out) : add_void(faces, out);
                       });
    add_enclosed(cracks_.unordered(), metric_.grid().step() * 0x1p49, {.threads = workers_.count()}, found);
    borders = std::move(unfinished_);
  }

 private:
  std::vector<FeatureIndex> beyond(HalfEdgeId edge) const {
    return claims_.covering(dcel_.faces[dcel_.twin(edge)]);
  }
  bool are_own(std::span<const FeatureIndex> features) const {
    return own_.empty() || std::ranges::all_of(features, [&](FeatureIndex feature) { return own_[feature]; });
  }

  // What is outside for one part may be enclosed by the whole map.
  void add_void(std::span<const FaceId> faces, FoundFaults& found) {
    const Array<HalfEdgeId> border = border_of(dcel_, faces);
    std::vector<FeatureIndex> around;
    for (const HalfEdgeId edge : border)
      claims_.for_covering(dcel_.faces[dcel_.twin(edge)],
                           [&](FeatureIndex feature) { around.push_back(feature); });
    if (faces[0] != FaceId::outer && are_own(around))
      return found.add_area(Problem::gap, std::move(around), dcel_, faces);
    if (own_.empty()) return;
    const std::lock_guard lock(borders_in_use_);
    for (const HalfEdgeId edge : border) {
      Ring line;
      for_points_of(dcel_, edge, [&](Point point) { line.push_back(point); });
      unfinished_.add(Problem::gap, beyond(edge)).add_path({PathKind::line, line});
    }
  }

  void add_narrow_parts(std::span<const FaceId> faces, FoundFaults& found) {
    const RegionOutline outline = outline_of(dcel_, metric_, owners_, faces);
    if (outline.sides.empty()) return;
    const Division division(outline, workers_);
    if (division.is_empty()) return;
    if (division.is_whole()) return add_void(faces, found);
    const Grid& grid = metric_.grid();
    for (const Division::Patch& patch : division.patches()) {
      const bool is_own =
          std::ranges::all_of(patch, [&](const auto& step) { return are_own(beyond(step.edge)); });
      const std::lock_guard lock(borders_in_use_);
      for (const auto& [segment, edge] : patch) {
        const Point ends[] = {grid.unscaled(segment.from), grid.unscaled(segment.to)};
        (is_own ? cracks_ : unfinished_).add(Problem::gap, beyond(edge)).add_path({PathKind::line, ends});
      }
    }
  }

  const Claims& claims_;
  const Dcel& dcel_;
  const Metric& metric_;
  const std::vector<bool>& own_;

  Workers& workers_;
  Owners owners_;
  std::mutex borders_in_use_;
  FoundFaults cracks_, unfinished_;  // lines
};

}  // namespace

void find_gaps(const Claims& claims, const Metric& metric, bool only_narrow, const std::vector<bool>& own,
               Workers& workers, FoundFaults& found, FoundFaults& borders) {
  GapFinder(claims, metric, own, workers).run(only_narrow, found, borders);
}

CoverageFaults join_gaps(const CoverageFaults& borders, const Box& extent, const Control& control) {
  FoundFaults found;
  add_enclosed(borders, magnitude_of(extent), control, found);
  return found.in_order();
}

}  // namespace overlace::detail
