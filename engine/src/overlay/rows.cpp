// The public Rows: turns a row's items into coordinates.
#include <tuple>

#include "dcel/rings.hpp"
#include "overlay/row_set.hpp"
#include "overlay/strands.hpp"

namespace overlace {
namespace detail {
namespace {

class ShapeWriter {
 public:
  ShapeWriter(const Subdivision& map, Key key, Layer& out)
      : map_(map), noded_(map.dcel.noded), key_(key), out_(out) {}

  void write_polygons(std::span<const u32> items) {
    Array<HalfEdgeId> border(items.size());
    std::transform(items.begin(), items.end(), border.begin(), [](u32 item) { return HalfEdgeId{item}; });
    Workers alone(Control{.threads = 1});
    const Rings traced = trace_rings(map_.dcel, border, alone);
    for (const Rings::Ring& ring : traced.rings)
      write(ring.kind, {traced.vertices.data() + ring.begin, traced.vertices.data() + ring.end}, {});
  }

  void write_lines(std::span<const u32> items) {
    const Strands strands = trace_strands(map_, items);
    Array<u32> offsets, vertices;
    for (const Strands::Line& line : strands.lines) {
      offsets.clear();
      offsets.push_back(strands.chains[line.begin].first);
      for (u32 i = line.begin; i < line.end; ++i) {
        const Chain chain = strands.chains[i];
        for (u32 offset = chain.first; offset != chain.last;) offsets.push_back(offset += chain.step());
      }
      vertices.clear();
      for (const u32 offset : offsets) vertices.push_back(noded_.vertices[offset]);
      write(PathKind::line, vertices, line.own_measures ? offsets : std::span<const u32>());
    }
  }

  void write_points(std::span<const u32> items) {
    struct Spot {
      u32 vertex, offset;
    };
    Array<Spot> spots;
    for (const u32 item : items) {
      const u32 offset = item & touch_bit ? no<> : noded_.paths.starts[item];
      spots.push_back(
          {offset == no<> ? map_.dcel.noded_vertex[VertexId{item ^ touch_bit}] : noded_.vertices[offset],
           offset});
    }
    std::sort(spots.begin(), spots.end(), [&](Spot a, Spot b) {
      return std::pair(noded_.positions[a.vertex], a.offset) <
             std::pair(noded_.positions[b.vertex], b.offset);
    });
    for (const Spot& spot : spots)
      write(PathKind::point, {&spot.vertex, 1}, {&spot.offset, spot.offset != no<> ? 1u : 0u});
  }

 private:
  // `offsets`, unless empty, say where the path's own Z and M are.
  void write(PathKind kind, std::span<const u32> vertices, std::span<const u32> offsets) {
    points_.resize(vertices.size());
    for (std::size_t i = 0; i < vertices.size(); ++i) points_[i] = noded_.positions[vertices[i]];
    const auto measure = [&](Heights::Column column, Array<double>& values) {
      const Array<double>& source = noded_.paths.measures.*column;
      if (source.empty()) return;
      values.assign(vertices.size(), std::nan(""));
      for (std::size_t i = 0; i < offsets.size(); ++i) values[i] = source[offsets[i]];
      map_.heights.complete(noded_, column, key_, vertices, values);
    };
    measure(&Measures::z, z_);
    measure(&Measures::m, m_);
    out_.add_path({kind, points_, z_, m_});
  }

  const Subdivision& map_;
  const Noded& noded_;
  Key key_;
  Layer& out_;
  Array<Point> points_;
  Array<double> z_, m_;
};

}  // namespace
}  // namespace detail

std::size_t Rows::size() const { return rows_ ? rows_->rows.size() : 0; }

std::span<const FeatureIndex> Rows::features(std::size_t row, std::size_t layer) const {
  return detail::features_in(rows_->keys[rows_->rows[row].key], layer);
}

void Rows::trace(std::size_t row, Layer& out) const {
  const auto [key, shape] = rows_->rows[row];
  out.add_feature();
  detail::ShapeWriter writer(*rows_->map, rows_->keys[key], out);
  if (const auto items = rows_->items(shape, 2); !items.empty()) writer.write_polygons(items);
  if (const auto items = rows_->items(shape, 1); !items.empty()) writer.write_lines(items);
  if (const auto items = rows_->items(shape, 0); !items.empty()) writer.write_points(items);
}

bool Rows::has_dimension(int dimension) const {
  return rows_ && dimension >= 0 && dimension <= 2 &&
         !rows_->shapes[static_cast<std::size_t>(dimension)].items.empty();
}

std::size_t Rows::merged_pieces() const { return rows_ ? rows_->merged_pieces : 0; }
double Rows::merged_area() const { return rows_ ? rows_->merged_area : 0; }

}  // namespace overlace
