// Cleaning gives each face of the layer's subdivision an owner, divides the narrow overlaps and the gaps, and
// makes a new map of the borders between owners. That map is examined just as check_coverage() would examine
// the result, and mended again if need be. So the result has no fault, and cleaning it changes nothing. The
// first round does nearly everything; later ones meet what rounding and the closing of cracks have left.
#include "coverage/division.hpp"
#include "coverage/overlaps.hpp"
#include "coverage/ring_copier.hpp"
#include "dcel/rings.hpp"
#include "overlace/internal/progress.hpp"

namespace overlace {
namespace detail {
namespace {

// Rounding could in principle make new crumbs for ever. An error is then better than a map that has gaps.
constexpr int most_cleaning_rounds = 64;

std::uint64_t fingerprint_of(Point point) {
  const std::uint64_t mixed =
      hash({std::bit_cast<std::int64_t>(point.x + 0.0), std::bit_cast<std::int64_t>(point.y + 0.0)});
  return (mixed ^ mixed >> 32) + 1;
}

class Cleaner {
 public:
  Cleaner(const Layer& layer, const CleanOptions& options, const Box& extent)
      : layer_(layer),
        claims_(layer, extent, options.overlap_rule == OverlapRule::last, share_of(options.control, 0, 0.3)),
        grid_(claims_.map().grid),
        metric_(grid_, options.gap_width, options.ground_scale, extent),
        workers_(share_of(options.control, 0.3, 1)),
        changes_(layer.size()),
        changed_(layer.size()) {
    for (FeatureIndex feature = 0; feature < layer.size(); ++feature) changes_[feature].feature = feature;
  }

  CleanedCoverage run(OverlapRule rule) {
    note_faulty_features();
    Owners owners = claims_.owners();
    award_overlaps(claims_, rule, metric_, owners, workers_);
    note_overlaps(owners);
    const bool faulty = std::find(changed_.begin(), changed_.end(), true) != changed_.end();
    std::optional<OwnedMap> map = mended(claims_.map().dcel, owners, faulty);
    if (!map) return {layer_, {}};
    for (int round = 1;; ++round) {
      std::optional<OwnedMap> next = mended(map->dcel, map->owners, !map->is_settled, map->knots);
      if (!next) break;
      if (round == most_cleaning_rounds)
        throw std::length_error("cleaning does not settle with this gap width; try a slightly different one");
      map = std::move(next);
    }
    return result_from(*map);
  }

 private:
  // What became of some regions.
  struct Mending {
    OwnedBorders borders;
    std::vector<Division::Share> shares;
    std::vector<FaceId> faces;
  };

  // Those that are invalid, or lack a vertex that another feature has on their border.
  void note_faulty_features() {
    for (const Remark& remark : claims_.map().remarks) {
      if (remark.kind == Remark::Kind::empty) continue;
      changed_[remark.feature] = true;
      (remark.kind == Remark::Kind::repaired ? changes_[remark.feature].repaired
                                             : changes_[remark.feature].collapsed) = true;
    }
    const Noded& noded = claims_.map().dcel.noded;
    const Array<Point> given = given_vertices(claims_.map(), claims_.polygons(), workers_);
    const auto for_vertices = [&](const auto& visit) {
      for (u32 path = 0; path < noded.paths.size(); ++path) {
        for (u32 offset = noded.paths.starts[path]; offset + 1 < noded.paths.starts[path + 1]; ++offset)
          visit(noded.paths.info[path].feature, offset);
      }
    };
    Array<Owner> users(noded.positions.size(), nobody);
    for_vertices([&](FeatureIndex feature, u32 offset) {
      Owner& user = users[noded.vertices[offset]];
      user = user == nobody || user == feature ? feature : contested;
    });
    fingerprints_.assign(layer_.size(), 0);
    for_vertices([&](FeatureIndex feature, u32 offset) {
      fingerprints_[feature] += fingerprint_of(noded.at(offset));
      if (given[offset] != noded.at(offset) && users[noded.vertices[offset]] == contested)
        changed_[feature] = true;
    });
  }

  double area_of(FaceId face) const {
    const Dcel& dcel = claims_.map().dcel;
    Box box;
    for (const HalfEdgeId edge : dcel.borders[face])
      for_points_of(dcel, edge, [&](Point point) { box.add(grid_.scaled(point)); });
    const LocalScale scale = metric_.at(between(box.min, box.max, 0.5));
    return metric_.to_area(static_cast<double>(twice_pixel_area(dcel, grid_, face)) / 2 * scale.x * scale.y);
  }

  // All of a contested face counts as ceded, until the shares of it are known.
  void note_overlaps(const Owners& owners) {
    const Subdivision& map = claims_.map();
    for (u32 i = 0; i < owners.size(); ++i) {
      const FaceId face{i};
      if (!FeatureSets::is_branch(map.covers[0].of_face[face])) continue;
      const double area = area_of(face);
      claims_.for_covering(face, [&](FeatureIndex feature) {
        if (feature == owners[face]) return;
        changes_[feature].ceded += area;
        changed_[feature] = true;
      });
    }
  }

  void divide(const Dcel& dcel, const Owners& owners, std::span<const FaceId> faces, Mending& mending) {
    RegionOutline outline = outline_of(dcel, metric_, owners, faces);
    if (outline.sides.empty()) return;
    if (owners[faces[0]] == contested) claim_bare_sides(claims_, outline);
    // A void beside a narrow overlap waits for the next round, when its sides have owners.
    if (std::ranges::count(outline.sides, contested, &OutlineSide::owner) > 0) return;
    const Division division(outline, workers_, owners[faces[0]] == contested);
    if (division.is_empty()) return;
    division.add_borders(mending.borders, mending.shares);
    mending.faces.insert(mending.faces.end(), faces.begin(), faces.end());
  }

  void divide_all(const Dcel& dcel, const Owners& owners, Owner kind, Mending& all) {
    constexpr std::size_t grain = 64;
    const Lists<FaceId> regions = regions_of(dcel, owners, kind);
    const std::size_t count = regions.starts.size() - 1;
    std::vector<Mending> blocks(block_count(count, grain));
    workers_.for_each(count, grain, [&](std::size_t region) {
      divide(dcel, owners, regions[region], blocks[region / grain]);
    });
    for (Mending& block : blocks) {
      all.borders.append(block.borders);
      all.faces.insert(all.faces.end(), block.faces.begin(), block.faces.end());
      for (const auto [owner, area] : block.shares) {
        changed_[owner] = true;
        kind == nobody ? changes_[owner].gained += metric_.to_area(area)
                       : changes_[owner].ceded -= metric_.to_area(area);
      }
      block = {};
    }
  }

  // Nothing if there is nothing to divide, unless a new map is wanted anyway.
  std::optional<OwnedMap> mended(const Dcel& dcel, const Owners& owners, bool anyway,
                                 std::span<const Point> knots = {}) {
    Mending mending;
    divide_all(dcel, owners, contested, mending);
    divide_all(dcel, owners, nobody, mending);
    if (mending.faces.empty() && !anyway) return std::nullopt;
    std::vector<bool> divided(dcel.face_count());
    for (const FaceId face : mending.faces) divided[number(face)] = true;
    for (u32 i = 0; i < dcel.half_edges.size(); ++i) {
      const FaceId left = dcel.faces[HalfEdgeId{i}], right = dcel.faces[dcel.twin(HalfEdgeId{i})];
      if (owners[left] < owners[right] && !divided[number(left)] && !divided[number(right)])
        mending.borders.add_edge(dcel, grid_, HalfEdgeId{i}, owners[left], owners[right]);
    }
    mending.borders.untie(knots);
    return mending.borders.to_map(metric_, workers_);
  }

  void add_feature(const Dcel& dcel, FeatureIndex feature, std::span<const HalfEdgeId> border, Layer& out) {
    if (!changed_[feature]) {
      out.add_feature(layer_, feature);
      return;
    }
    out.add_feature();
    Workers alone({.threads = 1});
    if (!border.empty()) add_rings(trace_polygons(dcel, border, alone), layer_, feature, grid_, out);
    for (std::size_t i = 0; i < layer_.path_count(feature); ++i)
      if (const Path path = layer_.path(feature, i); path.kind < PathKind::shell) out.add_path(path);
  }

  CleanedCoverage result_from(const OwnedMap& map) {
    const Dcel& dcel = map.dcel;
    const Lists<HalfEdgeId> borders(layer_.size(), [&](const auto& add) {
      for (u32 i = 0; i < dcel.half_edges.size(); ++i) {
        const Owner owner = map.owners[dcel.faces[HalfEdgeId{i}]];
        if (owner != nobody && owner != map.owners[dcel.faces[dcel.twin(HalfEdgeId{i})]])
          add(owner, HalfEdgeId{i});
      }
    });
    CleanedCoverage result;
    for (FeatureIndex feature = 0; feature < layer_.size(); ++feature) {
      // A neighbour's new border may have put a vertex on one that was sound, or rounded one.
      std::uint64_t fingerprint = 0;
      for (const HalfEdgeId edge : changed_[feature] ? std::span<const HalfEdgeId>() : borders[feature]) {
        for_points_of(dcel, edge, [&](Point point) { fingerprint += fingerprint_of(point); });
        fingerprint -= fingerprint_of(dcel.position(dcel.origin(edge)));
      }
      if (fingerprint != fingerprints_[feature]) changed_[feature] = true;
      if (!changed_[feature]) continue;
      FeatureChange& change = result.changes.emplace_back(changes_[feature]);
      change.covered = borders[feature].empty() && !change.collapsed;
      // It may have got more of the overlaps around it than it had covered.
      change.ceded = std::max(change.ceded, 0.0);
    }
    constexpr std::size_t grain = 256;
    std::vector<Layer> blocks(block_count(layer_.size(), grain));
    workers_.for_each(layer_.size(), grain, [&](std::size_t feature) {
      add_feature(dcel, static_cast<FeatureIndex>(feature), borders[feature], blocks[feature / grain]);
    });
    for (Layer& block : blocks) {
      for (FeatureIndex feature = 0; feature < block.size(); ++feature)
        result.layer.add_feature(block, feature);
      block = {};
    }
    return result;
  }

  const Layer& layer_;
  Claims claims_;
  const Grid& grid_;
  Metric metric_;
  Workers workers_;
  std::vector<FeatureChange> changes_;
  std::vector<bool> changed_;
  Array<std::uint64_t> fingerprints_;  // of each feature's vertices, once the input is noded
};

}  // namespace
}  // namespace detail

CleanedCoverage clean_coverage(const Layer& layer, const CleanOptions& options) {
  CleanedCoverage result =
      detail::Cleaner(layer, options, detail::whole_extent(layer, options.extent)).run(options.overlap_rule);
  report_progress(options.control, 1);
  return result;
}

}  // namespace overlace
