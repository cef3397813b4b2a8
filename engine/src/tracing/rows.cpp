// The public Rows: turns a row's items into coordinates.
#include "dcel/rings.hpp"
#include "selection/row_set.hpp"
#include "tracing/merged_lines.hpp"

namespace overlace {
namespace detail {
namespace {

void write_polygons(const Subdivision& map, Key key, std::span<const u32> items, ShapeWriter& writer,
                    Layer& out) {
  const Noded& noded = map.dcel.noded;
  Array<HalfEdgeId> border(items.size());
  std::transform(items.begin(), items.end(), border.begin(), [](u32 item) { return HalfEdgeId{item}; });
  Workers alone(Control{.threads = 1});
  const Rings traced = trace_rings(map.dcel, border, alone);
  Array<Point> points;
  Array<Coordinate> coordinates;
  for (const Rings::Ring& ring : traced.rings) {
    const std::span<const u32> vertices(traced.vertices.data() + ring.begin, ring.end - ring.begin);
    if (noded.paths.ordinates.present()) {
      coordinates.resize(vertices.size());
      std::ranges::transform(vertices, coordinates.begin(),
                             [&](u32 vertex) { return map.coordinate(key, vertex); });
      writer.write(ring.kind, coordinates);
    } else {
      points.resize(vertices.size());
      std::ranges::transform(vertices, points.begin(), [&](u32 vertex) { return noded.positions[vertex]; });
      out.add_path({ring.kind, points});
    }
  }
}

}  // namespace

void RowSet::trace(std::size_t row, Layer& out) const {
  if (trace_stored) return trace_stored(row, out);
  const Key key = keys[rows[row].key];
  const u32 shape = rows[row].shape;
  out.add_feature();
  ShapeWriter writer = shape_writer(*map, key, out);
  if (!items(shape, 2).empty()) write_polygons(*map, key, items(shape, 2), writer, out);
  if (items(shape, 1).empty() && items(shape, 0).empty()) return;
  writer.write_lines(merge_lines(*this, row));
  for (const Coordinate& coordinate : trace_points(*this, row))
    writer.write(PathKind::point, {&coordinate, 1});
}

}  // namespace detail

std::size_t Rows::size() const { return rows_ ? rows_->rows.size() : 0; }

std::span<const FeatureIndex> Rows::features(std::size_t row, std::size_t layer) const {
  return detail::features_in(rows_->keys[rows_->rows[row].key], layer);
}

void Rows::trace(std::size_t row, Layer& out) const { rows_->trace(row, out); }

bool Rows::has_dimension(int dimension) const {
  return rows_ && dimension >= 0 && dimension <= 2 && (rows_->dimensions >> dimension & 1);
}

std::size_t Rows::merged_pieces() const { return rows_ ? rows_->merged_pieces : 0; }
double Rows::merged_area() const { return rows_ ? rows_->merged_area : 0; }

std::span<const FeatureIndex> Rows::merged_away(std::size_t layer) const {
  if (!rows_ || rows_->merged_away.empty()) return {};
  return rows_->merged_away[layer];
}

}  // namespace overlace
