// Reads the faults off two subdivisions: that of the polygons, and that of the lines and points.
#include <map>

#include "coverage/claims.hpp"
#include "coverage/gaps.hpp"
#include "overlace/internal/coverage_parts.hpp"
#include "overlace/internal/progress.hpp"

namespace overlace {
namespace detail {
namespace {

void add_flat_paths(const Layer& layer, FeatureIndex feature, Layer& shape) {
  for (std::size_t i = 0; i < layer.path_count(feature); ++i)
    shape.add_path({layer.path(feature, i).kind, layer.path(feature, i).points});
}

class PolygonChecker {
 public:
  PolygonChecker(const Claims& claims, Workers& workers)
      : claims_(claims), map_(claims.map()), dcel_(map_.dcel), workers_(workers), owners_(claims.owners()) {}

  void find_invalid(FoundFaults& found) const {
    FeatureIndex last = no<>;
    for (const Remark& remark : map_.remarks) {
      if (remark.kind == Remark::Kind::empty || std::exchange(last, remark.feature) == remark.feature)
        continue;
      add_flat_paths(claims_.polygons(), remark.feature, found.add(Problem::invalid, {remark.feature}));
    }
  }

  void find_duplicates(FoundFaults& found) const {
    std::map<FeatureIndex, std::vector<FeatureIndex>> copies;
    for (FeatureIndex feature = 0; feature < claims_.feature_count(); ++feature)
      if (claims_.original_of(feature) != feature) copies[claims_.original_of(feature)].push_back(feature);
    for (auto& [original, features] : copies) {
      features.push_back(original);
      found.add_area(Problem::duplicate, features, dcel_, claims_.faces_of(original));
    }
  }

  void find_overlaps(FoundFaults& found) const {
    const auto alike = [&](FaceId a, FaceId b) { return claims_.covering(a) == claims_.covering(b); };
    const Lists<FaceId> regions = regions_of(dcel_, owners_, contested, alike);
    found.add_for_each(regions, workers_, [&](std::span<const FaceId> faces, FoundFaults& out) {
      out.add_area(Problem::overlap, claims_.covering(faces[0]), dcel_, faces);
    });
  }

  void find_unmatched(FoundFaults& found) const {
    const Array<Point> given = given_vertices(map_, claims_.polygons(), workers_);
    std::map<std::vector<FeatureIndex>, std::vector<Ring>> lines;
    for (u32 i = 0; i < dcel_.half_edges.size(); ++i) {
      const HalfEdgeId edge{i};
      if (edge > dcel_.twin(edge) || dcel_.uses_on.length(edge) < 2) continue;
      const std::vector<FeatureIndex> features = unmatched_on(edge, given);
      if (features.empty()) continue;
      Ring& line = lines[features].emplace_back();
      for_points_of(dcel_, edge, [&](Point point) { line.push_back(point); });
      if (std::ranges::lexicographical_compare(line.rbegin(), line.rend(), line.begin(), line.end()))
        std::reverse(line.begin(), line.end());
    }
    for (auto& [features, parts] : lines) {
      std::sort(parts.begin(), parts.end());
      Layer& shape = found.add(Problem::unmatched, features);
      for (const Ring& line : parts) shape.add_path({PathKind::line, line});
    }
  }

 private:
  // The features that meet along an edge from its two sides, if they were not given the same vertices there.
  std::vector<FeatureIndex> unmatched_on(HalfEdgeId edge, const Array<Point>& given) const {
    const auto differ = [&](DirectedUse a, DirectedUse b) {
      const auto chain_of = [&](DirectedUse use) {
        const Chain chain = dcel_.uses[use.use()].chain;
        return use.forward() ? chain : Chain{chain.last, chain.first};
      };
      const Chain one = chain_of(a), other = chain_of(b);
      for (u32 i = one.first, k = other.first; i != one.last + one.step(); i += one.step(), k += other.step())
        if (given[i] != given[k] && !(std::isnan(given[i].x) && std::isnan(given[k].x))) return true;
      return false;
    };
    const auto lies = [&](DirectedUse use, HalfEdgeId side) {
      const FeatureIndex feature = dcel_.info(use).feature;
      return claims_.covers(feature, dcel_.faces[side]) &&
             !claims_.covers(feature, dcel_.faces[dcel_.twin(side)]);
    };
    std::vector<FeatureIndex> features;
    for (const DirectedUse left : dcel_.uses_on[edge]) {
      if (!lies(left, edge)) continue;
      for (const DirectedUse right : dcel_.uses_on[edge]) {
        if (lies(right, dcel_.twin(edge)) && differ(left, right))
          features.insert(features.end(), {dcel_.info(left).feature, dcel_.info(right).feature});
      }
    }
    std::sort(features.begin(), features.end());
    features.erase(std::unique(features.begin(), features.end()), features.end());
    return features;
  }

  const Claims& claims_;
  const Subdivision& map_;
  const Dcel& dcel_;
  Workers& workers_;
  Owners owners_;
};

// A line that has a copy dangles no less.
void find_dangles(const Dcel& dcel, FoundFaults& found) {
  for (u32 i = 0; i < dcel.noded_vertex.size(); ++i) {
    const VertexId vertex{i};
    if (dcel.fan_end(vertex) - dcel.fan_begin(vertex) != 1) continue;
    std::vector<FeatureIndex> features;
    for (const DirectedUse use : dcel.uses_on[HalfEdgeId{dcel.fan_begin(vertex)}])
      features.push_back(dcel.info(use).feature);
    const Point end = dcel.position(vertex);
    found.add(Problem::dangle, std::move(features)).add_path({PathKind::point, {&end, 1}});
  }
}

// Features are the same if they use the same edges and vertices of the subdivision.
void find_duplicate_paths(const Dcel& dcel, const Layer& layer, FoundFaults& found) {
  std::vector<Array<u32>> elements(layer.size());
  for (const EdgeUse& use : dcel.uses)
    elements[dcel.noded.paths.info[use.path].feature].push_back(
        2 * number(std::min(use.along, dcel.twin(use.along))));
  for (const auto [vertex, path] : dcel.point_paths)
    elements[dcel.noded.paths.info[path].feature].push_back(2 * number(vertex) + 1);
  std::map<std::vector<u32>, std::vector<FeatureIndex>> alike;
  for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
    sort_unique(elements[feature]);
    if (!elements[feature].empty())
      alike[{elements[feature].begin(), elements[feature].end()}].push_back(feature);
  }
  for (const auto& [used, features] : alike)
    if (features.size() > 1) add_flat_paths(layer, features[0], found.add(Problem::duplicate, features));
}

void check_lines_and_points(const Layer& layer, double magnitude, const Control& control,
                            FoundFaults& found) {
  const Layer paths = paths_of_kind(layer, false);
  if (paths.points().empty()) return;
  const Subdivision map = subdivide({&paths, 1}, {.magnitude = magnitude, .control = control});
  for (const Remark& remark : map.remarks) {
    if (remark.kind == Remark::Kind::collapsed)
      add_flat_paths(paths, remark.feature, found.add(Problem::invalid, {remark.feature}));
  }
  find_dangles(map.dcel, found);
  find_duplicate_paths(map.dcel, paths, found);
}

}  // namespace

PartialFaults check_part(const Layer& layer, const CheckOptions& options, const std::vector<bool>& own) {
  const Box extent = whole_extent(layer, options.extent);
  const Claims claims(layer, extent, false, share_of(options.control, 0, 0.5));
  const Metric metric(claims.map().grid, options.gap_width.value_or(0), options.ground_scale, extent);
  Workers workers(share_of(options.control, 0.5, 0.8));
  FoundFaults found, gap_borders;
  const PolygonChecker checker(claims, workers);
  checker.find_invalid(found);
  checker.find_duplicates(found);
  checker.find_overlaps(found);
  checker.find_unmatched(found);
  if (options.gap_width != 0)
    find_gaps(claims, metric, options.gap_width.has_value(), own, workers, found, gap_borders);
  check_lines_and_points(layer, magnitude_of(extent), share_of(options.control, 0.8, 1), found);
  report_progress(options.control, 1);
  return {found.in_order(own), gap_borders.in_order(own)};
}

}  // namespace detail

CoverageFaults check_coverage(const Layer& layer, const CheckOptions& options) {
  return detail::check_part(layer, options, {}).faults;
}

}  // namespace overlace
