#include "tools/convex/convex_rows.hpp"

#include <fmt/core.h>

#include <bit>
#include <numeric>

#include "overlace/internal/parallel.hpp"
#include "overlace/overlay.hpp"

namespace overlace::driver {
namespace {

// A feature is overlaid alone, so that those it overlaps put no rounded crossings into its edges.
MultiPolygon repaired_polygons(const Layer& shapes, FeatureIndex feature, std::vector<Remark>& remarks) {
  Layer alone, repaired;
  alone.add_feature(shapes.polygons(feature));
  const Control one_thread{.threads = 1};
  const Overlay overlay(std::span(&alone, 1), {.control = one_thread});
  for (const Remark& remark : overlay.remarks()) remarks.push_back({remark.kind, 0, feature});
  const Rows rows = overlay.dissolve(0, one_thread);
  if (rows.size() == 0) return {};
  rows.trace(0, repaired);
  return repaired.polygons(0);
}

}  // namespace

void add_hull_path(const ConvexHull& hull, Layer& shapes) {
  Ring ring(hull.corners().begin(), hull.corners().end());
  const PathKind kind = ring.size() > 2    ? PathKind::shell
                        : ring.size() == 2 ? PathKind::line
                                           : PathKind::point;
  if (kind == PathKind::shell) ring.push_back(ring.front());
  shapes.add_path({kind, ring});
}

void DerivedRows::append(const DerivedRows& other) {
  for (FeatureIndex row = 0; row < other.shapes.size(); ++row) shapes.add_feature(other.shapes, row);
  features.insert(features.end(), other.features.begin(), other.features.end());
}

OGRwkbGeometryType settle_convex_type(Job& job, DerivedRows& rows, bool has_z) {
  const Kinds kinds = rows.features.empty() ? Kinds::polygons : kinds_in(rows.shapes);
  if (std::has_single_bit(static_cast<unsigned>(kinds)) || !writes_shapefile(job))
    return layer_type(kinds, has_z);
  const PathKind highest = includes(kinds, Kinds::polygons) ? PathKind::shell : PathKind::line;
  Layer kept;
  std::size_t emptied = 0;
  for (FeatureIndex row = 0; row < rows.shapes.size(); ++row) {
    if (rows.shapes.path(row, 0).kind == highest) {
      kept.add_feature(rows.shapes, row);
    } else {
      kept.add_feature();
      ++emptied;
    }
  }
  job.notes.warn(
      fmt::format("{} of the rows have no shape in the Shapefile, which cannot hold a point or a line "
                  "beside larger results; a GeoPackage can",
                  emptied));
  rows.shapes = std::move(kept);
  return layer_type(kinds_in(rows.shapes), has_z);
}

void write_derived(Job& job, const DerivedRows& rows, OGRwkbGeometryType type,
                   std::optional<std::vector<std::size_t>> fields) {
  const Source& source = job.sources[0];
  std::vector<std::size_t> all(source.fields.size());
  std::iota(all.begin(), all.end(), 0);
  const std::vector<std::size_t> kept = std::move(fields).value_or(all);
  Schema schema{{}, type, source.crs};
  for (const std::size_t field : kept) schema.fields.push_back(source.fields[field]);
  job.write(schema, {rows.features.size(), [&](std::size_t begin, std::size_t end, Batch& batch) {
                       for (std::size_t row = begin; row < end; ++row) {
                         batch.shapes.add_feature(rows.shapes, static_cast<FeatureIndex>(row));
                         for (const std::size_t field : kept)
                           batch.values.cells.push_back(source.value(rows.features[row], field));
                       }
                     }});
}

DerivedRows derive_from_polygons(
    Job& job, const std::function<void(FeatureIndex, const MultiPolygon&, DerivedRows&)>& derive) {
  const Layer& shapes = job.sources[0].shapes;
  const std::size_t grain = shapes.size() / 1024 + 1;
  std::vector<std::pair<DerivedRows, std::vector<Remark>>> blocks(detail::block_count(shapes.size(), grain));
  detail::Workers workers(job.control());
  std::atomic<std::size_t> done = 0;
  workers.for_each(shapes.size(), grain, [&](std::size_t i) {
    auto& [rows, remarks] = blocks[i / grain];
    const auto feature = static_cast<FeatureIndex>(i);
    if (const MultiPolygon polygons = repaired_polygons(shapes, feature, remarks); !polygons.empty())
      derive(feature, polygons, rows);
    workers.report_progress(static_cast<double>(++done) / static_cast<double>(shapes.size()));
  });
  DerivedRows all_rows;
  std::vector<Remark> all_remarks;
  for (const auto& [rows, remarks] : blocks) {
    all_rows.append(rows);
    all_remarks.insert(all_remarks.end(), remarks.begin(), remarks.end());
  }
  job.record(all_remarks);
  return all_rows;
}

}  // namespace overlace::driver
