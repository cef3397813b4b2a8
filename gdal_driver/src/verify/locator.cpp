#include "verify/locator.hpp"

#include <algorithm>

namespace overlace::driver {
namespace {

Geos::Geometry diagonal_of(const Geos& geos, const Box& box, double margin) {
  return geos.line(std::array{Point{box.min.x - margin, box.min.y - margin},
                              Point{box.max.x + margin, box.max.y + margin}});
}

}  // namespace

Locator::Locator(const Geos& geos, const Layer& shapes, std::span<const double> play)
    : geos_(geos),
      shapes_(shapes),
      play_(play),
      features_(shapes.size()),
      tree_(GEOSSTRtree_create_r(geos.context(), 10),
            [&geos](GEOSSTRtree* tree) { GEOSSTRtree_destroy_r(geos.context(), tree); }) {
  for (FeatureIndex i = 0; i < shapes.size(); ++i) {
    const Box box = shapes.bounds(i);
    if (box.empty()) continue;
    diagonals_.push_back(diagonal_of(geos, box, play.empty() ? 0 : play[i]));
    GEOSSTRtree_insert_r(geos.context(), tree_.get(), diagonals_.back().get(), &features_[i]);
  }
}

std::vector<FeatureIndex> Locator::near(const Box& box) const {
  using Slot = const std::unique_ptr<Feature>*;
  std::vector<Slot> slots;
  const auto note = [](void* item, void* list) {
    static_cast<std::vector<Slot>*>(list)->push_back(static_cast<Slot>(item));
  };
  GEOSSTRtree_query_r(geos_.context(), tree_.get(), diagonal_of(geos_, box, 0).get(), note, &slots);
  std::vector<FeatureIndex> positions(slots.size());
  std::ranges::transform(slots, positions.begin(), [&](Slot slot) { return slot - features_.data(); });
  std::ranges::sort(positions);
  return positions;
}

Locator::Prepared Locator::prepare(Geos::Geometry geometry) const {
  if (geos_.is_empty(geometry.get())) return {};
  const GEOSPreparedGeometry* index = GEOSPrepare_r(geos_.context(), geometry.get());
  if (!index) throw GeosFailure("it cannot index a shape");
  const auto destroy = [context = geos_.context()](const GEOSPreparedGeometry* it) {
    GEOSPreparedGeom_destroy_r(context, it);
  };
  return {std::move(geometry), {index, destroy}};
}

const Locator::Feature& Locator::feature(FeatureIndex index) const {
  if (features_[index]) return *features_[index];
  auto made = std::make_unique<Feature>();
  std::vector<Geos::Geometry> edges;
  for (std::size_t i = 0; i < shapes_.path_count(index); ++i) {
    const Path path = shapes_.path(index, i);
    if (path.kind != PathKind::point) edges.push_back(geos_.line(path.points, path.kind != PathKind::line));
  }
  made->edges = prepare(geos_.collect(std::move(edges), GEOS_MULTILINESTRING));
  made->points = prepare(geos_.paths_of(shapes_, index, 0));
  Geos::Geometry area = geos_.paths_of(shapes_, index, 2);
  made->is_valid = geos_.why_invalid(area.get()).empty();
  if (!made->is_valid) {
    const Geos::Geometry noded = geos_.make(GEOSUnaryUnion_r, made->edges.geometry.get());
    made->nested_area = prepare(geos_.make(GEOSBuildArea_r, noded.get()));
    area = geos_.point_set_of(shapes_, index, 2);
  }
  made->area = prepare(std::move(area));
  return *(features_[index] = std::move(made));
}

bool Locator::meets(const Prepared& prepared, Geos::View geometry) const {
  return prepared.index && GEOSPreparedIntersects_r(geos_.context(), prepared.index.get(), geometry) == 1;
}

void Locator::locate(Point centre, double radius, Found& found) const {
  const std::vector<FeatureIndex> candidates =
      near({{centre.x - radius, centre.y - radius}, {centre.x + radius, centre.y + radius}});
  const Geos::Geometry point = geos_.make(GEOSGeom_createPointFromXY_r, centre.x, centre.y);
  for (const FeatureIndex index : candidates) {
    const Feature& it = feature(index);
    const auto is_close = [&](const Prepared& paths) {
      return paths.index && geos_.measure(GEOSPreparedDistance_r, paths.index.get(), point.get()) <=
                                radius + (play_.empty() ? 0 : play_[index]);
    };
    const bool inside = meets(it.area, point.get());
    const bool is_in_doubt = is_close(it.edges) || is_close(it.points) ||
                             (!it.is_valid && inside != meets(it.nested_area, point.get()));
    if (inside || is_in_doubt) found.perhaps.push_back(index);
    if (inside && !is_in_doubt) found.surely.push_back(index);
  }
}

bool Locator::any_meets(const Box& box, Geos::View geometry) const {
  return std::ranges::any_of(near(box), [&](FeatureIndex index) {
    const Feature& it = feature(index);
    return meets(it.area, geometry) || meets(it.edges, geometry) || meets(it.points, geometry);
  });
}

}  // namespace overlace::driver
