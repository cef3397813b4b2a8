#include "tools/convex/derived_rows.hpp"

#include <bit>
#include <numeric>

#include "overlace/internal/parallel.hpp"

namespace overlace::processing {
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
  remarks.insert(remarks.end(), other.remarks.begin(), other.remarks.end());
}

WkbType settle_convex_type(DerivedRows& rows, const Context& context) {
  const Kinds kinds = rows.features.empty() ? Kinds::polygons : kinds_in(rows.shapes);
  if (std::has_single_bit(static_cast<unsigned>(kinds)) || !context.destination.is_shapefile)
    return multi_type(kinds);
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
  context.notes.warn(code::format_limit,
                     "{count} of the rows have no shape in the Shapefile, which cannot hold a point or a "
                     "line beside larger results; a GeoPackage can",
                     emptied);
  rows.shapes = std::move(kept);
  return multi_type(kinds_in(rows.shapes));
}

Result derived_result(Table input, DerivedRows rows, GeometryType type, const Arguments& arguments,
                      std::optional<std::vector<std::size_t>> fields) {
  if (!fields) {
    fields.emplace(input.fields.size());
    std::iota(fields->begin(), fields->end(), 0);
  }
  Schema schema{{}, type, input.crs, arguments[option::preserve_fid]};
  for (const std::size_t field : *fields) schema.fields.push_back(input.fields[field]);
  Account account = account_of(rows.remarks, input.ids);
  RowSource source{rows.features.size()};
  source.fill = [table = share(std::move(input)), rows = std::move(rows), kept = *fields](
                    std::size_t begin, std::size_t end, RowBuffer& out) {
    for (std::size_t row = begin; row < end; ++row) {
      out.shapes.add_feature(rows.shapes, static_cast<FeatureIndex>(row));
      out.ids.push_back(table->ids[rows.features[row]]);
      for (const std::size_t field : kept) out.next().append(table->columns[field], rows.features[row]);
    }
  };
  return single_batch(std::move(schema), std::move(source), std::move(account));
}

DerivedRows derive_from_polygons(
    const Layer& shapes, const Control& control,
    const std::function<void(FeatureIndex, const MultiPolygon&, DerivedRows&)>& derive) {
  const std::size_t grain = shapes.size() / 1024 + 1;
  std::vector<DerivedRows> blocks(detail::block_count(shapes.size(), grain));
  detail::Workers workers(control);
  std::atomic<std::size_t> done = 0;
  workers.for_each(shapes.size(), grain, [&](std::size_t i) {
    DerivedRows& rows = blocks[i / grain];
    const auto feature = static_cast<FeatureIndex>(i);
    if (const MultiPolygon polygons = repaired_polygons(shapes, feature, rows.remarks); !polygons.empty())
      derive(feature, polygons, rows);
    workers.report_progress(static_cast<double>(++done) / static_cast<double>(shapes.size()));
  });
  DerivedRows all;
  for (const DerivedRows& rows : blocks) all.append(rows);
  return all;
}

}  // namespace overlace::processing
