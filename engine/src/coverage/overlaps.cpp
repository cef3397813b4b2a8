#include "coverage/overlaps.hpp"

#include "coverage/gauge.hpp"

namespace overlace::detail {
namespace {

class Arbiter {
 public:
  Arbiter(const Claims& claims, OverlapRule rule, const Metric& metric, Owners& owners, Workers& workers)
      : claims_(claims),
        dcel_(claims.map().dcel),
        rule_(rule),
        metric_(metric),
        owners_(owners),
        workers_(workers),
        areas_(claims.feature_count(), 0),
        contested_areas_(claims.feature_count(), 0) {
    for (u32 i = 1; i < dcel_.face_count(); ++i) {
      const Int128 area = twice_pixel_area(dcel_, metric_.grid(), FaceId{i});
      claims.for_covering(FaceId{i}, [&](FeatureIndex feature) {
        areas_[feature] += area;
        if (owners[FaceId{i}] == contested) contested_areas_[feature] += area;
      });
    }
    const bool by_area = rule == OverlapRule::largest || rule == OverlapRule::smallest;
    for (FeatureIndex feature = 0; by_area && feature < areas_.size(); ++feature) {
      const Box box = claims.polygons().bounds(feature);
      middles_.push_back(box.empty() ? Point{} : metric.grid().scaled(between(box.min, box.max, 0.5)));
    }
  }

  // A division gives ground only to what lies around it, so a narrow feature that is mostly overlapped would
  // shrink to its ends. It keeps its overlaps instead, the smallest feature first.
  void protect_narrow_features() {
    std::vector<FeatureIndex> endangered;
    for (FeatureIndex feature = 0; feature < areas_.size(); ++feature) {
      if (claims_.original_of(feature) != feature || 2 * contested_areas_[feature] <= areas_[feature])
        continue;
      workers_.poll();
      if (is_narrow(claims_.faces_of(feature)) && !yields_to_a_cover(feature)) endangered.push_back(feature);
    }
    std::ranges::stable_sort(endangered, {}, [&](FeatureIndex feature) { return areas_[feature]; });
    for (const FeatureIndex feature : endangered) {
      for (const FaceId face : claims_.faces_of(feature))
        if (owners_[face] == contested) owners_[face] = feature;
    }
  }

  // A face goes whole if it holds the centre of a circle that fits among the contested faces. No such circle
  // is left among the rest.
  void award_wide_faces() {
    const Lists<FaceId> regions = regions_of(dcel_, owners_, contested);
    Owners winners(owners_.size(), contested);
    workers_.for_each(regions.starts.size() - 1, 64, [&](std::size_t region) {
      const RegionOutline outline = outline_of(dcel_, metric_, owners_, regions[region]);
      Gauge gauge(outline, workers_);
      if (gauge.is_surely_narrow()) return;
      const bool several = regions.length(region) > 1;
      for (const FaceId face : regions[region]) {
        const RegionOutline part =
            several ? outline_of(dcel_, metric_, owners_, {&face, 1}) : RegionOutline();
        if (gauge.holds_centre(RegionMesh(several ? part : outline, workers_), several))
          winners[face] = winner_of(face);
      }
    });
    for (const FaceId face : regions.items) owners_[face] = winners[face];
  }

 private:
  bool is_narrow(std::span<const FaceId> faces) const {
    const RegionOutline outline = outline_of(dcel_, metric_, owners_, faces);
    Gauge gauge(outline, workers_);
    return std::ranges::none_of(faces, [&](FaceId face) {
      if (gauge.is_surely_narrow()) return false;
      const RegionOutline part = outline_of(dcel_, metric_, owners_, {&face, 1});
      return gauge.holds_centre(RegionMesh(part, workers_), true);
    });
  }

  // Whether another feature covers all of it and would win by the rule.
  bool yields_to_a_cover(FeatureIndex feature) const {
    const std::span<const FaceId> faces = claims_.faces_of(feature);
    return std::ranges::any_of(claims_.claimants(faces[0]), [&](FeatureIndex other) {
      const bool wins = rule_ == OverlapRule::first  ? other < feature
                        : rule_ == OverlapRule::last ? other > feature
                                                     : rule_ != OverlapRule::smallest && other != feature;
      return wins && std::ranges::all_of(faces, [&](FaceId face) { return claims_.covers(other, face); });
    });
  }

  double ground_area(FeatureIndex feature) const {
    const LocalScale scale = metric_.at(middles_[feature]);
    return static_cast<double>(areas_[feature]) * scale.x * scale.y;
  }

  // The highest wins.
  double rank(FeatureIndex feature, FaceId face) const {
    switch (rule_) {
      case OverlapRule::largest:
        return ground_area(feature);
      case OverlapRule::smallest:
        return -ground_area(feature);
      case OverlapRule::first:
        return 0;
      case OverlapRule::last:
        return feature;
      case OverlapRule::longest_border:
        break;
    }
    Int128 length = 0;
    for (const HalfEdgeId edge : dcel_.borders[face]) {
      const FaceId beyond = dcel_.faces[dcel_.twin(edge)];
      if (beyond != face && claims_.covers(feature, beyond)) length += pixel_length(dcel_, metric_, edge);
    }
    return static_cast<double>(length);
  }

  Owner winner_of(FaceId face) const {
    Owner winner = nobody;
    double best = 0;
    for (const FeatureIndex feature : claims_.claimants(face))
      if (const double own = rank(feature, face); winner == nobody || own > best)
        winner = feature, best = own;
    return winner;
  }

  const Claims& claims_;
  const Dcel& dcel_;
  OverlapRule rule_;
  const Metric& metric_;
  Owners& owners_;
  Workers& workers_;
  std::vector<Int128> areas_, contested_areas_;
  std::vector<Point> middles_;  // only if the rule compares areas
};

// Appends sides that follow each other between sides of these two owners.
void add_bare_run(const Claims& claims, std::span<const OutlineSide> run, Owner before, Owner after,
                  std::vector<OutlineSide>& out) {
  const auto length_of = [](const OutlineSide& side) {
    return LocalScale().length(side.segment.from, side.segment.to);
  };
  const auto claimant = [&](HalfEdgeId edge, Owner nearer, Owner further) {
    const FaceId face = claims.map().dcel.faces[edge];
    for (const Owner owner : {nearer, further})
      if (owner != nobody && claims.covers(owner, face)) return owner;
    return claims.claimants(face)[0];
  };
  double to_middle = 0;
  for (const OutlineSide& side : run) to_middle += length_of(side) / 2;
  for (OutlineSide side : run) {
    const double length = length_of(side);
    const Owner first = claimant(side.edge, before, after), second = claimant(side.edge, after, before);
    side.owner = 2 * to_middle > length ? first : second;
    if (first != second && std::min(to_middle, length - to_middle) > 16) {
      const Point middle = between(side.segment.from, side.segment.to, to_middle / length);
      out.push_back({{side.segment.from, middle}, nobody, first, side.edge});
      side = {{middle, side.segment.to}, nobody, second, side.edge};
    }
    out.push_back(side);
    to_middle -= length;
  }
}

}  // namespace

void award_overlaps(const Claims& claims, OverlapRule rule, const Metric& metric, Owners& owners,
                    Workers& workers) {
  if (std::find(owners.begin(), owners.end(), contested) == owners.end()) return;
  Arbiter arbiter(claims, rule, metric, owners, workers);
  arbiter.protect_narrow_features();
  arbiter.award_wide_faces();
}

void claim_bare_sides(const Claims& claims, RegionOutline& outline) {
  const auto is_claimed = [](const OutlineSide& side) { return side.owner != nobody; };
  if (std::ranges::all_of(outline.sides, is_claimed)) return;
  RegionOutline claimed{outline.metric};
  auto begin = outline.sides.begin();
  for (const u32 cycle_end : outline.cycle_ends) {
    const auto end = outline.sides.begin() + cycle_end;
    std::rotate(begin, std::find_if(begin, end, is_claimed), end);
    for (auto side = begin; side != end;) {
      const auto run_end = std::find_if(side, end, is_claimed);
      if (run_end == side) {
        claimed.sides.push_back(*side++);
        continue;
      }
      add_bare_run(claims, {side, run_end}, side == begin ? nobody : side[-1].owner,
                   (run_end == end ? begin : run_end)->owner, claimed.sides);
      side = run_end;
    }
    claimed.cycle_ends.push_back(static_cast<u32>(claimed.sides.size()));
    begin = end;
  }
  outline = std::move(claimed);
}

}  // namespace overlace::detail
